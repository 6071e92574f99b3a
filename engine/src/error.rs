//! The one error type: what went wrong, where, and through which calls.

use std::fmt;

/// The result of anything that can raise a Yacas error.
pub type Result<T> = std::result::Result<T, Error>;

/// Only the innermost calls explain an error; a runaway recursion would list thousands.
const MAX_FRAMES: usize = 24;

/// A hard error. Boxed, so that a `Result` is no larger than the value it carries.
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// The message is a complaint of the innermost call, and still lacks that function's name.
    wants_name: bool,
    location: Option<Location>,
    trace: Vec<Frame>,
}

/// The broad cause of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not an expression.
    Syntax,
    /// The text ends inside an expression, a string or a comment.
    Incomplete,
    /// A function refused its arguments, or a `Check` failed.
    Evaluation,
    /// A limit on size, depth or memory was passed.
    Limit,
    /// The time limit has passed.
    TimeLimit,
    /// The calculation was stopped from outside.
    Interrupted,
    /// `Exit()` was called.
    Exit,
}

/// A place in a source file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name, as it was given.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// In characters, counted from 1. Known for syntax errors.
    pub column: Option<u32>,
}

/// One of the calls that were under way when an error was raised.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The function that was called.
    pub function: String,
    /// The call is written in the library.
    pub in_library: bool,
    /// The function is defined outside the library.
    pub user_defined: bool,
    /// Where the call is written, if it was read from a file.
    pub location: Option<Location>,
}

impl Error {
    /// A native function's complaint. The evaluator puts the function's name before it.
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        let mut error = Self::of_kind(ErrorKind::Evaluation, message);
        error.0.wants_name = true;
        error
    }

    /// The same, about a limit.
    #[cold]
    pub(crate) fn limit(message: impl Into<String>) -> Self {
        let mut error = Self::new(message);
        error.0.kind = ErrorKind::Limit;
        error
    }

    /// An error whose message stands as it is.
    #[cold]
    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            wants_name: false,
            location: None,
            trace: Vec::new(),
        }))
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The innermost place outside the library that led to the error.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The innermost calls, the innermost first.
    pub fn trace(&self) -> &[Frame] {
        &self.0.trace
    }

    /// Whether `TrapError` may catch it. A script must not be able to outlive its limits.
    pub(crate) fn is_trappable(&self) -> bool {
        use ErrorKind::{Evaluation, Incomplete, Limit, Syntax};
        matches!(self.kind(), Syntax | Incomplete | Evaluation | Limit)
    }

    pub(crate) fn or_located(mut self, location: impl FnOnce() -> Option<Location>) -> Self {
        if self.0.location.is_none() {
            self.0.location = location();
        }
        self
    }

    pub(crate) fn within(mut self, frame: impl FnOnce() -> Frame) -> Self {
        if self.0.trace.len() < MAX_FRAMES {
            let frame = frame();
            if std::mem::take(&mut self.0.wants_name) {
                self.0.message = format!("{}: {}", frame.function, self.0.message);
            }
            // Further out, only what the user has written is of interest.
            if self.0.trace.len() < MAX_FRAMES / 2 || frame.user_defined {
                self.0.trace.push(frame);
            }
        }
        self
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)?;
        self.column.map_or(Ok(()), |column| write!(f, ":{column}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}
