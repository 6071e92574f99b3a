//! What is wrong with a document, and where.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::source::Span;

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
        let parts = [lead, start(span.text()), start(after)].map(|part| part.replace('\t', "    "));
        let excerpt = Excerpt { line: span.line(), column: before.chars().count() + 1, parts };
        let path = span.file.path.clone();
        Self {
            path,
            excerpt: Some(excerpt.into()),
            severity: Severity::Warning,
            message: message.into(),
        }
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
        }
    }

    pub(crate) fn file_warning(path: &Path, message: impl fmt::Display) -> Self {
        Self { severity: Severity::Warning, ..Self::file_error(path, message) }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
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
        let Self { path, message, .. } = self;
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        let Some(Excerpt { line, column, parts: [before, marked, after] }) =
            self.excerpt.as_deref()
        else {
            return write!(f, "{severity}: {}: {message}", path.display());
        };
        let (indent, marks) = (before.chars().count(), marked.chars().count().max(1));
        writeln!(f, "{severity}: {}:{line}:{column}: {message}", path.display())?;
        write!(f, "  | {before}{marked}{after}\n  | {:indent$}{}", "", "^".repeat(marks))
    }
}
