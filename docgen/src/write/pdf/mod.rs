//! One PDF for each book: the tree becomes Typst source, which is compiled in this process.

mod array;
mod blocks;
mod book;
mod fonts;
mod inlines;
mod math;
mod world;

use rayon::prelude::*;
use typst::diag::SourceDiagnostic;
use typst_layout::PagedDocument;
use typst_pdf::PdfOptions;

use self::fonts::Fonts;
use self::world::World;
use crate::base::{Diagnostic, Output};
use crate::document::book::Book;

/// `attachments` holds the books' images.
pub(crate) fn write(
    books: &[Book],
    attachments: &[Output],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Output> {
    let one = |(number, book): (usize, &Book)| {
        let mut flaws = Vec::new();
        let pdf = typeset(book, number, attachments, &mut flaws);
        (pdf.map(|contents| Output { path: format!("{}.pdf", book.name), contents }), flaws)
    };
    let (outputs, flaws): (Vec<_>, Vec<_>) = books.par_iter().enumerate().map(one).unzip();
    diagnostics.extend(flaws.into_iter().flatten());
    outputs.into_iter().flatten().collect()
}

fn typeset(
    book: &Book,
    number: usize,
    attachments: &[Output],
    flaws: &mut Vec<Diagnostic>,
) -> Option<Vec<u8>> {
    let fonts = Fonts::load(book, flaws);
    // An image that cannot be read would end the whole book, so each is tried alone.
    let try_image = |path: &str| {
        let source = format!("#image({})", quoted(path));
        let trial =
            typst::compile::<PagedDocument>(&World::new(source, fonts.faces(), attachments));
        trial.output.map(drop).map_err(|errors| errors.iter().map(|e| e.message.as_str()).collect())
    };
    let source = book::source(book, number, &try_image, flaws);
    fonts.report_gaps(&source, book, flaws);
    let world = World::new(source, fonts.faces(), attachments);
    let options = PdfOptions { tagged: false, ..PdfOptions::default() };
    let document = typst::compile::<PagedDocument>(&world).output;
    let pdf = document.and_then(|document| typst_pdf::pdf(&document, &options));
    let flaw = |error: &SourceDiagnostic| {
        let place = world.excerpt(error).map(|text| format!(", at {text}")).unwrap_or_default();
        Diagnostic::file_error(&book.path, format!("cannot make the PDF: {}{place}", error.message))
    };
    pdf.map_err(|errors| flaws.extend(errors.iter().map(flaw))).ok()
}

/// A Typst string. Every piece of a book reaches Typst as one, so that none can be taken for code.
fn quoted(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            c if c.is_control() || c == '\u{2028}' || c == '\u{2029}' => quoted.push(' '),
            c => quoted.push(c),
        }
    }
    quoted + "\""
}
