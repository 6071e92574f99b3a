//! Turns the source formats into the document tree, and joins files into books.

pub(crate) mod assemble;
mod chapt;
mod markdown;
pub(crate) mod markup;
pub(crate) mod mdbook;
mod outline;
mod script;
pub(crate) mod settings;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use script::weave;

use self::markdown::Listed;
use crate::base::Diagnostic;
use crate::base::source::{Kind, SourceFile, Span, has_suffix, identity, kind};
use crate::document::address::without_suffix;
use crate::document::book::LineKind;
use crate::document::settings::Settings;
use crate::document::tree::{self, Block, Code, Examples, Part, Role, Setup};

const MAX_INCLUDE_DEPTH: usize = 64;
/// Ends includes that double at each level.
const MAX_INCLUDES: usize = 10_000;
const MAX_BYTES: usize = 64 << 20;

pub(crate) const SUMMARY_FILE: &str = "SUMMARY.md";

pub(crate) fn is_summary(path: &Path) -> bool {
    path.ends_with(SUMMARY_FILE)
}

pub(crate) fn is_book(path: &Path) -> bool {
    is_summary(path) || has_suffix(path, ".book.txt") || has_suffix(path, ".book.md")
}

/// Whether a file that is given as a program is a document with the program in it.
pub fn is_literate(path: &Path) -> bool {
    [".chapt.txt", ".book.txt", ".md"].iter().any(|suffix| has_suffix(path, suffix))
}

/// The name of the book that starts with this file, unless a `book.toml` gives it another.
pub(crate) fn book_name(path: &Path) -> String {
    let whole = identity(path);
    let named = if is_summary(path) { whole.parent().unwrap_or(path) } else { path };
    let name = named.file_name().unwrap_or_default().to_string_lossy();
    without_suffix(without_suffix(&name, &[".txt", ".md", ".ys"]), &[".book", ".chapt"]).into()
}

/// The label may name the file without its `.txt` or `.md`.
pub(crate) fn included(name: &Span) -> Result<PathBuf, String> {
    let own = if name.file.has_suffix(".md") { [".md", ".txt", ""] } else { [".txt", ".md", ""] };
    let candidates = own.map(|suffix| name.file.folder().join(format!("{}{suffix}", name.text())));
    let named = &candidates[if kind(name.text().as_ref()) == Kind::Markdown { 2 } else { 0 }];
    let found = candidates.iter().find(|path| path.exists());
    // Without the `./` with which a `SUMMARY.md` often starts a name.
    found
        .map(|path| path.components().collect())
        .ok_or_else(|| format!("cannot find {}", named.display()))
}

/// What one file says.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) parts: Vec<Part>,
    /// The lines of a `SUMMARY.md`.
    listed: Vec<Listed>,
    /// From its front matter, or from `{{#title}}`.
    page_title: Option<String>,
    /// How many of its chapters start in lines that it includes.
    excerpted_chapters: usize,
}

impl Contents {
    /// With an include for each file that it lists; and whether that is all that its outline says.
    pub(crate) fn without_outline(mut self) -> (Vec<Part>, bool) {
        let is_plain = |listed: &Listed| {
            let line = &listed.line;
            matches!(line.kind, LineKind::Chapter(_)) && line.depth == 0 && line.number.is_some()
        };
        let is_whole = self.listed.iter().all(is_plain);
        self.parts.extend(self.listed.into_iter().filter_map(|one| one.file).map(Part::Include));
        (self.parts, is_whole)
    }
}

/// The reading of one book, whose files share the limits.
pub(crate) struct Reading<'a> {
    settings: Arc<Settings>,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The files from which `{{#include}}` has taken lines.
    pub(crate) excerpted: Vec<Arc<SourceFile>>,
    includes: usize,
    bytes_read: usize,
    /// A limit has been passed.
    is_refused: bool,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(settings: Arc<Settings>, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let excerpted = Vec::new();
        Self { settings, diagnostics, excerpted, includes: 0, bytes_read: 0, is_refused: false }
    }

    pub(crate) fn contents(&mut self, file: &Arc<SourceFile>) -> Contents {
        self.bytes_read += file.text.len();
        self.doubt_encoding(file);
        let markup = match kind(&file.path) {
            Kind::Markdown if is_summary(&file.path) => return markdown::read_summary(file, self),
            Kind::Markdown => return markdown::read(file, self),
            Kind::Script => script::woven(file),
            Kind::Calls => chapt::to_markup(file, self.diagnostics),
            Kind::Markup => markup::with_tabs(file, self.diagnostics),
        };
        Contents { parts: markup::read(&markup, self.diagnostics), ..Contents::default() }
    }

    fn doubt_encoding(&mut self, file: &Arc<SourceFile>) {
        if let Some((line, doubt)) = file.doubt
            && let Some(line) = file.lines().nth(line - 1)
        {
            self.warn(&line, doubt);
        }
    }

    /// Counts an include inside `depth` others.
    fn count_include(&mut self, depth: usize) -> Result<(), String> {
        self.includes += 1;
        if self.includes > MAX_INCLUDES || self.bytes_read > MAX_BYTES || depth > MAX_INCLUDE_DEPTH
        {
            self.is_refused = true;
            return Err(format!(
                "a book has at most {MAX_INCLUDES} includes, {MAX_INCLUDE_DEPTH} deep, and 64 MiB"
            ));
        }
        Ok(())
    }

    fn warn(&mut self, place: &Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(place, message));
    }
}

/// Puts each comment before the part at its position. A reader keeps them apart until then, so that
/// none comes between two blocks that belong together.
fn with_comments(parts: Vec<Part>, comments: Vec<(usize, String)>) -> Vec<Part> {
    let (mut all, mut comments) = (Vec::new(), comments.into_iter().peekable());
    for (position, part) in parts.into_iter().enumerate() {
        let follows_role = matches!(all.last(), Some(Part::Block(Block::Role(_))));
        while let Some((_, text)) = comments.next_if(|(at, _)| *at <= position && !follows_role) {
            all.push(Part::Comment(text));
        }
        all.push(part);
    }
    all.extend(comments.map(|(_, text)| Part::Comment(text)));
    all
}

/// Hidden code for the examples. A transcript must be seen, so it is shown and tested instead.
fn setup(session: Option<Span>, lines: Vec<Span>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Block> {
    let Some(prompt) = lines.iter().find(|line| tree::has_prompt(line.text())) else {
        return vec![Block::Setup(Setup { session, lines })];
    };
    let message = "set-up is code without prompts; this block is shown and tested as a transcript";
    diagnostics.push(Diagnostic::warning(prompt, message));
    let role = session.map_or(Role::Transcript(Examples::Tested), Role::Session);
    vec![Block::Role(role), Block::Code(Code { lines, ..Code::default() })]
}
