//! The current input and output, which scripts redirect.

use std::mem;

use crate::syntax::{Printer, Reader, Style};
use crate::{Error, ErrorKind, Expr, Interpreter, Result};

const MAX_COLLECTED: usize = 1 << 30;

#[derive(Default)]
pub(crate) struct Streams {
    /// Output on its way to a string or a file, or with `None` to the console. The last is current.
    redirected: Vec<Option<String>>,
    pub(crate) lines_typed: u64,
    /// Console output that the embedding program collects.
    captured: Option<String>,
    /// The last character sent to the console.
    last: Option<char>,
    /// The file or string being read; the console if there is none.
    pub(crate) input: Option<Reader>,
    /// `ReadToken` reads XML tags and text; with `true`, the white space before them too.
    pub(crate) reads_xml: Option<bool>,
}

impl Streams {
    pub(crate) fn redirections(&self) -> usize {
        self.redirected.len()
    }

    pub(crate) fn start_line(&mut self) {
        self.last = None;
    }
}

impl Interpreter {
    /// Runs `body` and gives what it printed, which the host does not see.
    pub fn capture<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (T, String) {
        self.streams.start_line();
        let outer = self.streams.captured.replace(String::new());
        let result = body(self);
        (result, mem::replace(&mut self.streams.captured, outer).unwrap_or_default())
    }

    /// Runs `body` with its output going to the end of `text`, or with `None` to the console.
    pub(crate) fn writing_to<T>(
        &mut self,
        text: Option<String>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (T, String) {
        self.streams.redirected.push(text);
        let result = body(self);
        (result, self.streams.redirected.pop().flatten().unwrap_or_default())
    }

    /// Runs `body` with only the first `kept` redirections.
    pub(crate) fn writing_past<T>(&mut self, kept: usize, body: impl FnOnce(&mut Self) -> T) -> T {
        let later = self.streams.redirected.split_off(kept);
        let result = body(self);
        self.streams.redirected.extend(later);
        result
    }

    /// Prints to the current output.
    pub fn write(&mut self, text: &str) -> Result<()> {
        let streams = &mut self.streams;
        let redirected = streams.redirected.last_mut().and_then(Option::as_mut);
        if redirected.is_none() {
            streams.last = text.chars().next_back().or(streams.last);
        }
        match redirected.or(streams.captured.as_mut()) {
            Some(collected) if collected.len() > MAX_COLLECTED => {
                Err(Error::limit("the output is over 1 GiB"))
            }
            Some(collected) => {
                collected.push_str(text);
                Ok(())
            }
            None => self.host.write(text).map_err(|error| match error.kind() {
                // Whoever was reading has seen enough.
                std::io::ErrorKind::BrokenPipe => {
                    Error::of_kind(ErrorKind::Exit, "the output was closed")
                }
                _ => Error::new(format!("cannot write the output: {error}")),
            }),
        }
    }

    /// Prints an expression, after a space if it would run into what was printed last.
    pub(crate) fn write_expr(&mut self, expr: &Expr, style: Style) -> Result<()> {
        let last = match self.streams.redirected.last() {
            Some(Some(text)) => text.chars().next_back(),
            _ => self.streams.last,
        };
        let text = Printer::new(&self.symbols, style).after(last.unwrap_or(' ')).print(expr)?;
        self.write(&text)
    }

    /// Runs `body` with `reader` as the current input.
    pub(crate) fn reading<T>(&mut self, reader: Reader, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.streams.input.replace(reader);
        let result = body(self);
        self.streams.input = outer;
        result
    }

    /// Reads from the current input, which at the console is the next line typed.
    pub(crate) fn read_with<T>(
        &mut self,
        read: impl FnOnce(&mut Reader, &mut crate::symbols::Symbols) -> T,
    ) -> T {
        match &mut self.streams.input {
            Some(reader) => read(reader, &mut self.symbols),
            None => read(
                &mut Reader::new(self.host.read_line("").unwrap_or_default()),
                &mut self.symbols,
            ),
        }
    }
}
