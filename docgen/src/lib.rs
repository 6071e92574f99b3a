//! Yacas books: reads them, typesets them as HTML, LaTeX and PDF, and runs their examples.
//!
//! ```text
//! bytes → markup | Markdown | .ys | .chapt → one tree with spans → resolve → HTML | LaTeX | PDF
//!                                                                → examples | code | sources
//! ```
//!
//! This crate prints nothing and writes no files: it gives back contents and [`Diagnostic`]s.

mod access;
mod assemble;
mod chapt;
mod check;
mod convert;
mod diagnostic;
mod examples;
mod highlight;
mod html;
mod index;
mod latex;
mod literate;
mod markdown;
mod markup;
mod mathml;
#[cfg(feature = "pdf")]
mod pdf;
mod plot;
mod preview;
mod project;
mod resolve;
mod sandbox;
mod settings;
mod source;
mod terminal;
mod tree;
mod worker;

use std::sync::Arc;

pub use access::Access;
pub use assemble::is_literate;
pub use convert::{Conversion, SourceFormat};
pub use diagnostic::{Diagnostic, Severity};
pub use examples::{Failure, Outcome, TestOptions, TestReport};
pub use literate::{Script, weave};
pub use preview::Preview;
pub use project::Project;
pub use terminal::{Help, in_colour};
use yacas_engine::{Host, Interpreter};

/// Makes an interpreter, with a library loaded, on the given host.
pub type Engine = Arc<dyn Fn(Box<dyn Host>) -> yacas_engine::Result<Interpreter> + Send + Sync>;

/// An output format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A site that needs no server, and can be read without JavaScript.
    Html,
    /// A `.tex` file for each book.
    Latex,
    /// A `.pdf` file for each book.
    #[cfg(feature = "pdf")]
    Pdf,
}

/// A generated file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    /// Relative to the output folder.
    pub path: String,
    /// The file's bytes.
    pub contents: Vec<u8>,
}

impl Output {
    fn text(path: impl Into<String>, text: impl Into<String>) -> Self {
        Self { path: path.into(), contents: text.into().into_bytes() }
    }
}

impl Project {
    /// Typesets every book. Flaws in the documents are added to [`Project::diagnostics`]; after an
    /// error among those, the output is incomplete.
    pub fn build(&mut self, formats: &[Format], engine: &Engine) -> Vec<Output> {
        let resolution = resolve::Resolution::of(&mut self.books, engine);
        self.diagnostics.extend(resolution.flaws());
        let mut outputs = resolution.attachments();
        for format in formats {
            match format {
                Format::Html => {
                    let site = html::Site::new(&self.books);
                    outputs.extend(site.files(&self.books, &mut self.diagnostics));
                    self.diagnostics.extend(site.flaws());
                }
                Format::Latex => {
                    let books = self.books.iter().enumerate();
                    outputs.extend(
                        books.map(|(at, book)| latex::write(book, at, &mut self.diagnostics)),
                    );
                }
                #[cfg(feature = "pdf")]
                Format::Pdf => {
                    outputs.extend(pdf::write(&self.books, &outputs, &mut self.diagnostics))
                }
            }
        }
        diagnostic::tidy(&mut self.diagnostics);
        outputs
    }

    /// The address of a function's entry in the site that has been built.
    pub fn address_of(&self, function: &str) -> Option<String> {
        self.books.iter().find_map(|book| html::entries(book).remove(function))
    }

    /// The code of the books, by the files that they name. With `strip`, transcripts are left out
    /// and do not become comments.
    pub fn tangle(&mut self, strip: bool) -> Vec<Script> {
        self.books
            .iter()
            .flat_map(|book| literate::scripts(book, strip, &mut self.diagnostics))
            .collect()
    }

    /// All the code of each book, in reading order, to be run.
    pub fn programs(&mut self) -> Vec<Script> {
        self.books.iter().map(|book| literate::program(book, &mut self.diagnostics)).collect()
    }
}
