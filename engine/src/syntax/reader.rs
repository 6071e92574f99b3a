//! A position in a text that is being read.

use std::borrow::Cow;
use std::rc::Rc;

use crate::{Error, ErrorKind, Location};

pub(crate) struct Reader {
    pub(super) text: Cow<'static, str>,
    pub(super) position: usize,
    pub(crate) line: u32,
    /// For messages; text typed at the console has no name.
    pub(crate) name: Option<Rc<str>>,
    /// The loader's number for the file, or 0.
    pub(crate) file: u32,
}

impl Reader {
    pub(crate) fn new(text: impl Into<Cow<'static, str>>) -> Self {
        Self { text: text.into(), position: 0, line: 1, name: None, file: 0 }
    }

    pub(crate) fn of_file(text: impl Into<Cow<'static, str>>, name: Rc<str>, file: u32) -> Self {
        let mut reader = Self { name: Some(name), file, ..Self::new(text) };
        if reader.text.starts_with("#!") {
            reader.position = reader.text.find('\n').unwrap_or(reader.text.len());
        }
        reader
    }

    pub(super) fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    /// Moves on by `length` bytes that may hold line ends.
    pub(super) fn skip(&mut self, length: usize) {
        self.line += self.rest().bytes().take(length).filter(|&byte| byte == b'\n').count() as u32;
        self.position += length;
    }

    pub(super) fn error(&self, kind: ErrorKind, at: usize, line: u32, message: String) -> Error {
        Error::of_kind(kind, message).or_located(|| {
            let column =
                self.text[..at].chars().rev().take_while(|&c| c != '\n').count() as u32 + 1;
            let file = self.name.as_deref()?.to_owned();
            Some(Location { file, line, column: Some(column) })
        })
    }
}
