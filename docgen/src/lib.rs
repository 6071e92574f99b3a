//! Yacas books: reads them, typesets them as HTML and LaTeX, and runs their examples.
//!
//! ```text
//! bytes → markup reader → one tree with spans → resolve → HTML | LaTeX
//!                                             → examples
//! ```
//!
//! This crate prints nothing and writes no files: it gives back contents and [`Diagnostic`]s.

mod diagnostic;
mod examples;
mod html;
mod latex;
mod markup;
mod project;
mod resolve;
mod sandbox;
mod source;
mod tree;

use std::sync::Arc;

pub use diagnostic::{Diagnostic, Severity};
pub use examples::{Failure, TestOptions, TestReport};
pub use project::Project;
use yacas_engine::{Host, Interpreter};

/// Makes an interpreter, with a library loaded, on the given host.
pub type Engine = Arc<dyn Fn(Box<dyn Host>) -> yacas_engine::Result<Interpreter> + Send + Sync>;

/// An output format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A site that needs no server and no JavaScript.
    Html,
    /// A `.tex` file for each book.
    Latex,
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
        let mut outputs = resolve::resolve(&mut self.books, engine, &mut self.diagnostics);
        if !formats.contains(&Format::Html) {
            outputs.clear();
        }
        for format in formats {
            match format {
                Format::Html => outputs.extend(html::write(&self.books, &mut self.diagnostics)),
                Format::Latex => outputs.extend(self.books.iter().enumerate().map(latex::write)),
            }
        }
        diagnostic::tidy(&mut self.diagnostics);
        outputs
    }
}
