//! What became of the examples.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use super::RuleCoverage;
use super::update::Edit;
use crate::base::Diagnostic;
use crate::base::source::Span;

/// The outcome of a run.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct TestReport {
    /// Of each input that was run, in the order of the sources.
    pub outcomes: Vec<Outcome>,
    /// How many `skips` there are.
    pub skipped: usize,
    /// What looks like an example, and was not run.
    pub skips: Vec<Input>,
    /// Such as that a book has no examples, or why a file cannot be updated.
    pub diagnostics: Vec<Diagnostic>,
    /// Each rule of the books' own scripts, by file and line.
    pub coverage: Vec<RuleCoverage>,
    /// The old and the new bytes of each file that is to be updated.
    pub(crate) updates: BTreeMap<PathBuf, (Vec<u8>, Vec<u8>)>,
}

/// Something that looks like an example, or a `.yts` script.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Input {
    /// The file in which it stands.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// The name of its entry, section or session.
    pub group: String,
    /// Its first line.
    pub text: String,
    /// Why it is not run; `None` if it is.
    pub reason: Option<String>,
}

/// What became of one input.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// The file in which it stands.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// The name of its entry, section or session.
    pub group: String,
    /// As it was typed.
    pub input: String,
    /// `None` if it passed.
    pub failure: Option<Failure>,
    /// It passed because it shows a solver's value in another form.
    pub is_equivalent: bool,
    /// A likely cause of its failure, or why it was not updated.
    pub note: Option<String>,
    /// How long it took.
    pub time: Duration,
    /// It is no example, but a failure of the code that is loaded for some.
    pub(crate) is_code: bool,
    /// Some text stands before its `Out>`.
    pub(crate) shows_lines: bool,
    pub(crate) edit: Option<Edit>,
}

/// How a test failed.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Failure {
    /// What the example shows.
    pub expected: Option<String>,
    /// What happened.
    pub actual: String,
}

impl Failure {
    /// The offsets in `expected` and in `actual` at which they first differ in a way that counts.
    pub fn first_difference(&self) -> Option<(usize, usize)> {
        super::compare::first_difference(self.expected.as_ref()?, &self.actual)
    }
}

impl Input {
    pub(super) fn at(place: &Span, group: &str, text: &str, reason: Option<&str>) -> Self {
        let (path, line) = (place.file.path.clone(), place.line());
        Self {
            path,
            line,
            group: group.into(),
            text: text.into(),
            reason: reason.map(String::from),
        }
    }
}

impl Outcome {
    pub(super) fn at(place: &Span, input: &str) -> Self {
        let (path, line) = (place.file.path.clone(), place.line());
        Self { path, line, input: input.into(), ..Self::default() }
    }

    pub(super) fn failed(self, actual: String) -> Self {
        Self { failure: Some(Failure { expected: None, actual }), ..self }
    }

    /// Whether its output is to be rewritten.
    pub fn is_updated(&self) -> bool {
        self.edit.is_some()
    }
}

impl TestReport {
    /// The new bytes of each file that has outputs to be rewritten.
    pub fn updated_files(&self) -> Vec<(&Path, io::Result<Vec<u8>>)> {
        let updated = |path: &Path, (old, new): &(Vec<u8>, Vec<u8>)| {
            if fs::read(path)? != *old {
                return Err(io::Error::other(super::update::HAS_CHANGED));
            }
            Ok(new.clone())
        };
        self.updates.iter().map(|(path, bytes)| (path.as_path(), updated(path, bytes))).collect()
    }
}
