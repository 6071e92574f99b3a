//! What is wrong with a document, and where.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::base::source::Span;

/// How much a [`Diagnostic`] matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The build goes on, and shows the text as it is written.
    Warning,
    /// Part of a book is missing.
    Error,
}

/// A message about a source. It displays with its file, line, column and the line's text.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Diagnostic {
    path: PathBuf,
    excerpt: Option<Box<Excerpt>>,
    severity: Severity,
    message: String,
    may_hide_examples: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Excerpt {
    line: usize,
    column: usize,
    /// The marked text, with what stands before and after it.
    parts: [String; 3],
}

impl Diagnostic {
    pub(crate) fn warning(span: &Span, message: impl Into<String>) -> Self {
        /// A paragraph is often one long line, so only this many characters of each part are shown.
        const SHOWN: usize = 60;
        let start = |text: &str| match text.char_indices().nth(SHOWN) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        let (before, after) = span.surroundings();
        let lead = match before.char_indices().nth_back(SHOWN) {
            Some((from, _)) => format!("…{}", &before[from..]),
            None => before.to_owned(),
        };
        let parts = [lead, start(span.text()), start(after)]
            .map(|part| part.replace('\t', "    ").replace('\n', " "));
        // Counting would take quadratic time on one long line with many flaws.
        let column = if before.len() < 1 << 12 { before.chars().count() } else { before.len() } + 1;
        let excerpt = Excerpt { line: span.line(), column, parts };
        let path = span.file.path.clone();
        Self {
            path,
            excerpt: Some(excerpt.into()),
            severity: Severity::Warning,
            message: message.into(),
            may_hide_examples: false,
        }
    }

    pub(crate) fn hiding_examples(self) -> Self {
        Self { may_hide_examples: true, ..self }
    }

    /// Whether examples may be missing from a test because of it.
    pub fn concerns_tests(&self) -> bool {
        self.severity == Severity::Error || self.may_hide_examples
    }

    pub(crate) fn error(span: &Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, ..Self::warning(span, message) }
    }

    pub(crate) fn file_error(path: &Path, message: impl fmt::Display) -> Self {
        Self {
            path: path.into(),
            excerpt: None,
            severity: Severity::Error,
            message: message.to_string(),
            may_hide_examples: false,
        }
    }

    pub(crate) fn file_warning(path: &Path, message: impl fmt::Display) -> Self {
        Self { severity: Severity::Warning, ..Self::file_error(path, message) }
    }

    /// The file that it is about.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line and the column, counted from 1, unless it is about the whole file.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.excerpt.as_ref().map(|excerpt| (excerpt.line, excerpt.column))
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }
}

/// Sorts by place, and keeps one copy of what a file shared by several books gave in each.
pub(crate) fn tidy(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort();
    diagnostics.dedup();
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A book must not send commands to the terminal.
        let harmless = |text: &str| text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
        let (path, message) = (&self.path, harmless(&self.message));
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        let Some(Excerpt { line, column, parts: [before, marked, after] }) =
            self.excerpt.as_deref()
        else {
            return write!(f, "{severity}: {}: {message}", path.display());
        };
        let (indent, marks) = (before.chars().count(), marked.chars().count().max(1));
        writeln!(f, "{severity}: {}:{line}:{column}: {message}", path.display())?;
        let shown = harmless(&format!("{before}{marked}{after}"));
        write!(f, "  | {shown}\n  | {:indent$}{}", "", "^".repeat(marks))
    }
}
