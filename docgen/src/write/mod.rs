//! Turns the document tree into the output formats, into the source formats, and into code.

pub(crate) mod chapt;
pub(crate) mod code;
mod escape;
mod highlight;
pub(crate) mod html;
pub(crate) mod latex;
mod losses;
pub(crate) mod markdown;
pub(crate) mod markup;
mod mathml;
#[cfg(feature = "pdf")]
pub(crate) mod pdf;
mod plainer;
mod svg;
mod template;
pub(crate) mod terminal;

use std::collections::HashSet;

pub(crate) use losses::Losses;
pub use terminal::{Help, in_colour};

use crate::document::book::Book;

/// The names of the files that a build writes itself.
pub(crate) fn file_names(books: &[Book]) -> HashSet<String> {
    let printed = |book: &Book| ["tex", "pdf"].map(|kind| format!("{}.{kind}", book.name));
    html::file_names(books).into_iter().chain(books.iter().flat_map(printed)).collect()
}
