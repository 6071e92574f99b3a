//! Reads a file by its kind, and joins files into a book.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::WalkDir;

use super::{chapt, markdown, markup, script};
use crate::base::Diagnostic;
use crate::base::source::{Kind, SourceFile, Span, has_suffix, identity, kind};
use crate::document::settings::Settings;
use crate::document::tree::{Block, Book, Chapter, Extent, Inline, Level, Part};

const MAX_INCLUDE_DEPTH: usize = 64;
/// Ends includes that double at each level.
const MAX_INCLUDES: usize = 10_000;
/// Each page lists them all.
const MAX_CHAPTERS: usize = 1000;
const MAX_BYTES: usize = 64 << 20;

pub(crate) fn is_summary(path: &Path) -> bool {
    path.ends_with("SUMMARY.md")
}

pub(crate) fn is_book(path: &Path) -> bool {
    is_summary(path) || has_suffix(path, ".book.txt") || has_suffix(path, ".book.md")
}

/// Whether a file that is given as a program is a document with the program in it.
pub fn is_literate(path: &Path) -> bool {
    [".chapt.txt", ".book.txt", ".md"].iter().any(|suffix| has_suffix(path, suffix))
}

pub(crate) fn parts(file: &Arc<SourceFile>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Part> {
    let doubt = file.doubt.and_then(|(line, doubt)| Some((file.lines().nth(line - 1)?, doubt)));
    diagnostics.extend(doubt.map(|(line, doubt)| Diagnostic::warning(&line, doubt)));
    match kind(&file.path) {
        Kind::Markdown if is_summary(&file.path) => markdown::read_summary(file, diagnostics),
        Kind::Markdown => markdown::read(file, diagnostics),
        Kind::Script => markup::read(&script::woven(file), diagnostics),
        Kind::Calls => markup::read(&chapt::to_markup(file, diagnostics), diagnostics),
        Kind::Markup => markup::read(&markup::with_tabs(file, diagnostics), diagnostics),
    }
}

/// The start of the addresses of a book's pages.
pub(crate) fn book_name(path: &Path) -> String {
    let whole = identity(path);
    let named = if is_summary(path) { whole.parent().unwrap_or(path) } else { path };
    let name = named.file_name().unwrap_or_default().to_string_lossy();
    let without = |name: &str, suffixes: &[&str]| {
        let suffix = suffixes.iter().find(|suffix| has_suffix(name.as_ref(), suffix));
        name[..name.len() - suffix.map_or(0, |suffix| suffix.len())].to_owned()
    };
    without(&without(&name, &[".txt", ".md", ".ys"]), &[".book", ".chapt"])
}

/// The label may name the file without its `.txt` or `.md`.
pub(crate) fn included(name: &Span) -> Result<PathBuf, String> {
    let own = if name.file.has_suffix(".md") { [".md", ".txt", ""] } else { [".txt", ".md", ""] };
    let candidates = own.map(|suffix| name.file.folder().join(format!("{}{suffix}", name.text())));
    let named = &candidates[if kind(name.text().as_ref()) == Kind::Markdown { 2 } else { 0 }];
    let found = candidates.iter().find(|path| path.exists());
    found.cloned().ok_or_else(|| format!("cannot find {}", named.display()))
}

pub(crate) fn join(
    file: &Arc<SourceFile>,
    settings: Arc<Settings>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Book {
    join_part(file, settings, None, diagnostics)
}

/// Given an earlier version and some of its chapters, includes that add nothing to those are not
/// read again, and so the other chapters are incomplete.
pub(crate) fn join_part(
    file: &Arc<SourceFile>,
    settings: Arc<Settings>,
    earlier: Option<(&Book, &Range<usize>)>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Book {
    let book = Book {
        name: book_name(&file.path),
        path: file.path.clone(),
        title: Vec::new(),
        blurb: Vec::new(),
        chapters: vec![Chapter::default()],
        files: Vec::new(),
        settings,
    };
    let mut assembler = Assembler {
        book,
        earlier,
        open: Vec::new(),
        bytes_read: 0,
        is_refused: false,
        diagnostics,
    };
    assembler.add_file(file);
    let mut book = assembler.book;
    let is_too_long = book.chapters.len() > MAX_CHAPTERS + 1;
    if is_too_long {
        let message = format!("a book has at most {MAX_CHAPTERS} chapters");
        assembler.diagnostics.push(Diagnostic::file_error(&book.path, message));
    }
    if assembler.is_refused || is_too_long {
        book.chapters = vec![Chapter::default()];
        book.files.iter_mut().for_each(|(_, extent)| extent.chapters = 0..1);
    }
    if book.title.is_empty() {
        book.title.push(Inline::Text(book.settings.title.as_ref().unwrap_or(&book.name).clone()));
    }
    if !book.settings.authors.is_empty() {
        book.blurb.extend((!book.blurb.is_empty()).then_some(Inline::Break));
        book.blurb.push(Inline::Text(book.settings.authors.join(", ")));
    }
    book
}

struct Assembler<'a> {
    book: Book,
    earlier: Option<(&'a Book, &'a Range<usize>)>,
    /// The chain of files being read.
    open: Vec<PathBuf>,
    bytes_read: usize,
    /// A limit has been passed.
    is_refused: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Assembler<'_> {
    fn add_file(&mut self, file: &Arc<SourceFile>) {
        self.open.push(file.identity().into());
        self.bytes_read += file.text.len();
        let parts = parts(file, self.diagnostics);
        let opens_chapter = matches!(parts.first(), Some(Part::Chapter(_)));
        let (position, first) =
            (self.book.files.len(), self.book.chapters.len() - usize::from(!opens_chapter));
        self.book.files.push((file.clone(), Extent { chapters: first..first, file_count: 0 }));
        for part in parts {
            let book = &mut self.book;
            match part {
                Part::Title(title) if book.title.is_empty() => book.title = title,
                Part::Blurb(blurb) if book.blurb.is_empty() => book.blurb = blurb,
                // An included book becomes chapters of this one.
                Part::Title(title) | Part::Chapter(title) => self.add_chapter(title),
                Part::Blurb(text) => self.add_block(Block::Paragraph(text)),
                Part::Block(block) => self.add_block(block),
                Part::Include(_) if self.is_refused => {}
                Part::Include(name) => {
                    let add = |path: PathBuf| {
                        if path.is_dir() {
                            self.include_scripts(&path)
                        } else {
                            self.include(&path)
                        }
                    };
                    if let Err(message) = included(&name).and_then(add) {
                        self.diagnostics.push(Diagnostic::error(&name, message));
                    }
                }
            }
        }
        let (chapters, file_count) =
            (first..self.book.chapters.len(), self.book.files.len() - position);
        self.book.files[position].1 = Extent { chapters, file_count };
        self.open.pop();
    }

    /// `None` if the file has to be read.
    fn pass_over(&mut self, path: &Path) -> Option<()> {
        let (earlier, wanted) = self.earlier?;
        let files = earlier.files.get(self.book.files.len()..)?;
        let (_, Extent { chapters, file_count }) =
            files.first().filter(|(file, _)| file.path == path)?;
        (chapters.end <= wanted.start || wanted.end <= chapters.start).then(|| {
            self.book.files.extend_from_slice(&files[..*file_count]);
            self.book.chapters.resize_with(chapters.end, Chapter::default);
        })
    }

    fn add_chapter(&mut self, title: Vec<Inline>) {
        self.book.chapters.push(Chapter { title, blocks: Vec::new() });
    }

    fn add_block(&mut self, block: Block) {
        if let Some(chapter) = self.book.chapters.last_mut() {
            chapter.blocks.push(block);
        }
    }

    fn include(&mut self, path: &Path) -> Result<(), String> {
        if self.pass_over(path).is_some() {
            return Ok(());
        }
        if self.open.contains(&identity(path)) {
            return Err(format!("circular include: {} is already being read", path.display()));
        }
        let is_full = self.book.files.len() > MAX_INCLUDES || self.bytes_read > MAX_BYTES;
        if is_full || self.open.len() > MAX_INCLUDE_DEPTH {
            self.is_refused = true;
            return Err(format!(
                "a book has at most {MAX_INCLUDES} includes, {MAX_INCLUDE_DEPTH} deep, and 64 MiB"
            ));
        }
        let file = self
            .book
            .settings
            .access
            .read_source(path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        self.add_file(&file);
        Ok(())
    }

    /// A chapter for each folder, with a section for each script.
    fn include_scripts(&mut self, folder: &Path) -> Result<(), String> {
        let inside = self.book.settings.access.locate(folder);
        inside.map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
        let walk = WalkDir::new(folder)
            .sort_by_key(|entry| (entry.file_type().is_dir(), entry.file_name().to_owned()));
        let name = |path: &Path| {
            vec![Inline::Text(path.file_name().unwrap_or_default().to_string_lossy().into())]
        };
        let mut current = None;
        for entry in walk {
            let path = entry.map_err(|error| error.to_string())?.into_path();
            if has_suffix(&path, ".ys") {
                let parent = identity(path.parent().unwrap_or(folder));
                if current.replace(parent.clone()).as_ref() != Some(&parent) {
                    self.add_chapter(name(&parent));
                }
                self.add_block(Block::heading(Level::Section, name(&path)));
                self.include(&path)?;
            }
        }
        Ok(())
    }
}
