//! Fills in what a reader cannot know: anchors, link targets, formulas and `*EVAL` results.

mod anchors;
mod evaluate;
mod links;
mod typography;

use rayon::prelude::*;

use crate::tree::Book;
use crate::{Diagnostic, Engine, Output};

/// Gives the files beside the sources that the books link to.
pub(crate) fn resolve(
    books: &mut [Book],
    engine: &Engine,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Output> {
    let prepare = |book: &mut Book| {
        let catalogue = anchors::assign(book);
        // Before `*EVAL`, whose output is inserted as it is.
        book.each_text_mut(&mut |_, text| typography::refine(text, &mut ' '));
        (catalogue, evaluate::evaluate(book, engine))
    };
    let (catalogues, flaws): (Vec<_>, Vec<_>) = books.par_iter_mut().map(prepare).unzip();
    diagnostics.extend(flaws.into_iter().flatten());
    links::resolve(books, &catalogues, diagnostics)
}
