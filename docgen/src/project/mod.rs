//! The books of a project, and all that can be done with them.

mod build;
mod check;
mod convert;
mod preview;
mod settings;
mod test;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use walkdir::WalkDir;

pub use self::build::Format;
pub use self::convert::{Conversion, SourceFormat};
pub use self::preview::Preview;
use crate::base::access::SETTINGS_FILE;
use crate::base::source::{SourceFile, has_suffix, identity};
use crate::base::{Access, Diagnostic, diagnostic};
use crate::document::tree::Book;
use crate::examples::Suite;
use crate::read::assemble::{self, is_book};
use crate::write::{Help, terminal};

const SUITE_SUFFIX: &str = ".yts";

/// Books and test scripts that are built or tested together, and can link to each other.
pub struct Project {
    books: Vec<Book>,
    suites: Vec<Suite>,
    diagnostics: Vec<Diagnostic>,
}

impl Project {
    /// Reads files, and the books and `.yts` files in and below folders. A file that is
    /// not a `.yts` file is a book, whatever it is called.
    pub fn read(sources: &[PathBuf], access: &Access) -> Self {
        let (access, mut diagnostics) = (access.for_sources(sources), Vec::new());
        let mut paths: Vec<_> =
            sources.iter().flat_map(|source| find(source, &mut diagnostics)).collect();
        let mut seen = std::collections::HashSet::new();
        paths.retain(|path| seen.insert(identity(path)));

        let mut files = Vec::new();
        for path in paths {
            match access.read_source(&path) {
                Ok(file) => files.push(file),
                Err(error) => diagnostics.push(Diagnostic::file_error(&path, error)),
            }
        }
        Self::of_files(files, &access, diagnostics)
    }

    /// One book, from text that is taken to stand in a file of this name.
    pub fn of_text(name: &Path, text: String, access: &Access) -> Self {
        let access = access.for_sources(&[name.into()]);
        Self::of_files(vec![SourceFile::new(name.into(), text)], &access, Vec::new())
    }

    fn of_files(
        files: Vec<Arc<SourceFile>>,
        access: &Access,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Self {
        let (suites, books): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| has_suffix(&file.path, SUITE_SUFFIX));
        let (books, flaws): (Vec<_>, Vec<_>) =
            books.par_iter().map(|file| read_book(file, access)).unzip();
        diagnostics.extend(flaws.into_iter().flatten());
        for (position, book) in books.iter().enumerate() {
            if let Some(earlier) =
                books[..position].iter().find(|earlier| earlier.name == book.name)
            {
                let message =
                    format!("its pages would replace those of {}", earlier.path.display());
                diagnostics.push(Diagnostic::file_error(&book.path, message));
            }
        }
        let with_settings = |file: Arc<SourceFile>| {
            let settings = settings::read(file.folder(), access, &mut diagnostics).into();
            (file, settings)
        };
        let suites = suites.into_iter().map(with_settings).collect();
        diagnostic::tidy(&mut diagnostics);
        Self { books, suites, diagnostics }
    }

    /// The names with which the books' files start.
    pub fn book_names(&self) -> Vec<&str> {
        self.books.iter().map(|book| book.name.as_str()).collect()
    }

    /// The files that were read, and the settings files that would be.
    pub fn files(&self) -> Vec<PathBuf> {
        let of_book = |book: &Book| {
            let sources = book.files.iter().map(|(file, _)| file.path.clone());
            let scripts = book.settings.scripts.iter().map(|(name, _)| name.into());
            sources
                .chain(scripts)
                .chain([book.path.with_file_name(SETTINGS_FILE)])
                .collect::<Vec<_>>()
        };
        self.books.iter().flat_map(of_book).collect()
    }

    /// The entries of all books, by function.
    pub fn help(&self) -> BTreeMap<String, Help> {
        terminal::help(&self.books)
    }

    /// Everything found wrong so far, by file and line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

fn read_book(file: &Arc<SourceFile>, access: &Access) -> (Book, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let settings = settings::read(file.folder(), access, &mut diagnostics);
    (assemble::join(file, settings.into(), &mut diagnostics), diagnostics)
}

fn find(source: &Path, diagnostics: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
    if !source.is_dir() {
        return vec![source.into()];
    }
    let is_hidden = |entry: &walkdir::DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut found = Vec::new();
    for entry in
        WalkDir::new(source).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry))
    {
        match entry {
            Ok(entry) => found.push(entry.into_path()),
            Err(error) => diagnostics.push(Diagnostic::file_error(source, error)),
        }
    }
    found.retain(|path| is_book(path) || has_suffix(path, SUITE_SUFFIX));
    if found.is_empty() {
        diagnostics.push(Diagnostic::file_error(
            source,
            "the folder has no NAME.book.txt, SUMMARY.md or .yts file",
        ));
    }
    found
}
