//! The books of a project, and all that can be done with them.

mod build;
mod check;
mod convert;
mod find;
mod preview;
mod settings;
mod stitch;
mod test;
mod update;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

pub use self::build::Format;
pub use self::convert::{Conversion, SourceFormat};
use self::find::{SUITE_SUFFIX, find};
pub use self::preview::Preview;
pub use self::stitch::Tangled;
use crate::base::source::{Kind, SourceFile, has_suffix, identity, kind};
use crate::base::{Access, Diagnostic, diagnostic};
use crate::document::book::Book;
use crate::examples::Suite;
use crate::examples::update::HAS_CHANGED;
use crate::read::assemble;
use crate::write::{Help, terminal};

/// Books and test scripts that are built or tested together, and can link to each other.
pub struct Project {
    books: Vec<Book>,
    suites: Vec<Suite>,
    /// The documents and scripts in the folders that were given, whether a book includes them or not.
    documents: Vec<PathBuf>,
    diagnostics: Vec<Diagnostic>,
    access: Access,
}

impl Project {
    /// Reads files, and the books and `.yts` files in and below folders. A file that is
    /// not a `.yts` file is a book, whatever it is called. A folder with a `book.toml` is one book.
    pub fn read(sources: &[PathBuf], access: &Access) -> Self {
        let (access, mut diagnostics) = (access.for_sources(sources), Vec::new());
        let (mut paths, mut documents) = (Vec::new(), Vec::new());
        for source in sources {
            paths.extend(find(source, &access, &mut documents, &mut diagnostics));
        }
        let mut seen = std::collections::HashSet::new();
        paths.retain(|path| seen.insert(identity(path)));

        let mut files = Vec::new();
        for path in paths {
            match access.read_source(&path) {
                Ok(file) => files.push(file),
                Err(error) => diagnostics.push(Diagnostic::file_error(&path, error)),
            }
        }
        Self { documents, ..Self::of_files(files, &access, diagnostics) }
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
        let (mut books, flaws): (Vec<_>, Vec<_>) =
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
        // Only a book that is alone has the top of the site for its pages.
        let is_alone = books.len() == 1;
        for book in
            books.iter_mut().filter(|book| !is_alone && book.settings.names_pages_after_files())
        {
            book.page_folder = format!("{}/", book.name);
        }
        let with_settings = |file: Arc<SourceFile>| {
            let settings = settings::read(&file.path, access, &mut diagnostics).into();
            (file, settings)
        };
        let suites = suites.into_iter().map(with_settings).collect();
        diagnostic::tidy(&mut diagnostics);
        Self { books, suites, documents: Vec::new(), diagnostics, access: access.clone() }
    }

    /// The project as it would be read if these files had these contents.
    fn with_drafts(&self, drafts: &BTreeMap<PathBuf, Vec<u8>>) -> Self {
        let access = self.access.with_drafts(drafts);
        let books = self.books.iter().filter_map(|book| book.files.first()).map(|(file, _)| file);
        let again = |file: &Arc<SourceFile>| access.read_source(&file.path).unwrap_or(file.clone());
        let files = books.map(again).chain(self.suites.iter().map(|(file, _)| file.clone()));
        let documents = self.documents.clone();
        Self { documents, ..Self::of_files(files.collect(), &access, Vec::new()) }
    }

    /// The bytes of a file that a book was read from, if it can be edited.
    fn bytes_to_edit(&self, path: &Path) -> Result<Vec<u8>, String> {
        if kind(path) == Kind::Calls {
            return Err("it is generated; change its source".into());
        }
        let bytes = self.access.read(path).map_err(|error| error.to_string())?;
        let read = self.books.iter().flat_map(Book::sources).find(|file| file.path == path);
        let is_same = read.is_some_and(|file| file.text == yacas_engine::decode(&bytes));
        if is_same { Ok(bytes) } else { Err(HAS_CHANGED.into()) }
    }

    /// The names with which the books' files start.
    pub fn book_names(&self) -> Vec<&str> {
        self.books.iter().map(|book| book.name.as_str()).collect()
    }

    /// The files that have been read, and those that would have been if they were there.
    pub fn files(&self) -> Vec<PathBuf> {
        self.access.wanted()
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
    let settings = settings::read(&file.path, access, &mut diagnostics);
    (assemble::join(file, settings.into(), &mut diagnostics), diagnostics)
}
