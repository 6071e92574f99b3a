//! Finds the sources, and joins files into books.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use walkdir::WalkDir;

use crate::markup::{self, Part};
use crate::source::{SourceFile, Span};
use crate::tree::{Block, Book, Chapter, Inline};
use crate::{Diagnostic, diagnostic};

const BOOK_SUFFIX: &str = ".book.txt";
const SUITE_SUFFIX: &str = ".yts";
const MAX_INCLUDE_DEPTH: usize = 64;
/// Ends includes that double at each level.
const MAX_INCLUDES: usize = 10_000;

/// Books and test scripts that are built or tested together, and can link to each other.
pub struct Project {
    pub(crate) books: Vec<Book>,
    pub(crate) suites: Vec<Arc<SourceFile>>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Project {
    /// Reads files, and the `NAME.book.txt` and `.yts` files in and below folders. A file that is
    /// not a `.yts` file is a book, whatever it is called.
    pub fn read(sources: &[PathBuf]) -> Self {
        let mut diagnostics = Vec::new();
        let mut paths: Vec<_> =
            sources.iter().flat_map(|source| find(source, &mut diagnostics)).collect();
        let mut seen = std::collections::HashSet::new();
        paths.retain(|path| seen.insert(identity(path)));

        let mut files = Vec::new();
        for path in paths {
            match SourceFile::read(&path) {
                Ok(file) => files.push(file),
                Err(error) => diagnostics.push(Diagnostic::file_error(&path, error)),
            }
        }
        let (suites, books): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| has_suffix(&file.path, SUITE_SUFFIX));
        let (books, flaws): (Vec<_>, Vec<_>) = books.par_iter().map(assemble).unzip();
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
        diagnostic::tidy(&mut diagnostics);
        Self { books, suites, diagnostics }
    }

    /// How many books there are.
    pub fn book_count(&self) -> usize {
        self.books.len()
    }

    /// Everything found wrong so far, by file and line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(suffix.as_bytes())
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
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
    found.retain(|path| has_suffix(path, BOOK_SUFFIX) || has_suffix(path, SUITE_SUFFIX));
    if found.is_empty() {
        diagnostics
            .push(Diagnostic::file_error(source, "the folder has no NAME.book.txt or .yts file"));
    }
    found
}

fn assemble(file: &Arc<SourceFile>) -> (Book, Vec<Diagnostic>) {
    let file_name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let name = [BOOK_SUFFIX, ".chapt.txt", ".txt"]
        .iter()
        .find_map(|suffix| file_name.strip_suffix(suffix));
    let name = name.unwrap_or(&file_name).to_owned();
    let book = Book {
        name,
        path: file.path.clone(),
        title: Vec::new(),
        blurb: Vec::new(),
        chapters: vec![Chapter::default()],
    };
    let mut assembler = Assembler { book, open: Vec::new(), includes: 0, diagnostics: Vec::new() };
    assembler.add_file(file);
    let Assembler { mut book, diagnostics, .. } = assembler;
    if book.title.is_empty() {
        book.title.push(Inline::Text(book.name.clone()));
    }
    (book, diagnostics)
}

struct Assembler {
    book: Book,
    /// The chain of files being read.
    open: Vec<PathBuf>,
    includes: usize,
    diagnostics: Vec<Diagnostic>,
}

impl Assembler {
    fn add_file(&mut self, file: &Arc<SourceFile>) {
        self.open.push(identity(&file.path));
        for part in markup::read(file, &mut self.diagnostics) {
            let book = &mut self.book;
            match part {
                Part::Title(title) if book.title.is_empty() => book.title = title,
                Part::Blurb(blurb) if book.blurb.is_empty() => book.blurb = blurb,
                // An included book becomes chapters of this one.
                Part::Title(title) | Part::Chapter(title) => {
                    book.chapters.push(Chapter { title, blocks: Vec::new() })
                }
                Part::Blurb(text) => self.add_block(Block::Paragraph(text)),
                Part::Block(block) => self.add_block(block),
                Part::Include(name) => {
                    if let Err(message) = self.include(&name) {
                        self.diagnostics.push(Diagnostic::error(&name, message));
                    }
                }
            }
        }
        self.open.pop();
    }

    fn add_block(&mut self, block: Block) {
        if let Some(chapter) = self.book.chapters.last_mut() {
            chapter.blocks.push(block);
        }
    }

    /// The label names the file without its `.txt`.
    fn include(&mut self, name: &Span) -> Result<(), String> {
        let candidates =
            [".txt", ""].map(|suffix| name.file.folder().join(format!("{}{suffix}", name.text())));
        let path = candidates.iter().find(|path| path.is_file());
        let path = path.ok_or_else(|| format!("cannot find {}", candidates[0].display()))?;
        if self.open.contains(&identity(path)) {
            return Err(format!("circular include: {} is already being read", path.display()));
        }
        self.includes += 1;
        if self.open.len() > MAX_INCLUDE_DEPTH || self.includes > MAX_INCLUDES {
            return Err(format!(
                "a book has at most {MAX_INCLUDES} includes, {MAX_INCLUDE_DEPTH} deep"
            ));
        }
        let file = SourceFile::read(path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        self.add_file(&file);
        Ok(())
    }
}
