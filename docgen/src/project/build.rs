//! Makes pages, print and code from books.

use super::Project;
use crate::base::{Output, diagnostic};
use crate::document::code::Script;
use crate::resolve::Resolution;
use crate::run::Engine;
#[cfg(feature = "pdf")]
use crate::write::pdf;
use crate::write::{self, code, html, latex};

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

impl Project {
    /// Typesets every book. Flaws in the documents are added to [`Project::diagnostics`]; after an
    /// error among those, the output is incomplete.
    pub fn build(&mut self, formats: &[Format], engine: &Engine) -> Vec<Output> {
        let generated = write::file_names(&self.books);
        let resolution = Resolution::of(&mut self.books, generated, engine);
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
        let scripts = |book| code::scripts(book, strip, &mut self.diagnostics);
        let scripts = self.books.iter().flat_map(scripts).collect();
        diagnostic::tidy(&mut self.diagnostics);
        scripts
    }

    /// All the code of each book, in reading order, to be run.
    pub fn programs(&mut self) -> Vec<Script> {
        self.books.iter().map(|book| code::program(book, &mut self.diagnostics)).collect()
    }
}
