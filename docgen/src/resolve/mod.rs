//! Fills in what a reader cannot know: anchors, link targets, formulas and `*EVAL` results.

mod anchors;
mod evaluate;
mod links;
mod typography;

use std::collections::{BTreeMap, HashSet};

use rayon::prelude::*;

use self::anchors::Catalogue;
use self::evaluate::Formulas;
use crate::tree::Book;
use crate::{Diagnostic, Engine, Output};

/// What is known about books that have been resolved, with a member of each list for each book.
pub(crate) struct Resolution {
    catalogues: Vec<Catalogue>,
    findings: Vec<Findings>,
    /// The names of the site's own files.
    pages: HashSet<String>,
}

#[derive(Default)]
struct Findings {
    formulas: Formulas,
    /// The files beside the sources that the book links to, by their names in the output.
    attachments: BTreeMap<String, Vec<u8>>,
    flaws: Vec<Diagnostic>,
}

/// All that one book can do without the others.
fn prepare(book: &mut Book, engine: &Engine, findings: &mut Findings) -> Catalogue {
    let catalogue = anchors::assign(book);
    // Before `*EVAL`, whose output is inserted as it is.
    book.each_text_mut(&mut |_, text| typography::refine(text, &mut ' '));
    findings.flaws = evaluate::evaluate(book, engine, &mut findings.formulas);
    catalogue
}

impl Resolution {
    pub(crate) fn of(books: &mut [Book], engine: &Engine) -> Self {
        let mut findings: Vec<_> = books.iter().map(|_| Findings::default()).collect();
        let pairs = books.par_iter_mut().zip(&mut findings).with_max_len(1);
        let catalogues = pairs.map(|(book, findings)| prepare(book, engine, findings)).collect();
        let mut resolution = Self { catalogues, findings, pages: crate::html::file_names(books) };
        for (number, book) in books.iter_mut().enumerate() {
            resolution.link(book, number);
        }
        resolution
    }

    /// Resolves a new version of a book. False if that may change other books, or other files.
    pub(crate) fn renew(&mut self, book: &mut Book, number: usize, engine: &Engine) -> bool {
        let attachments = std::mem::take(&mut self.findings[number].attachments);
        let catalogue = prepare(book, engine, &mut self.findings[number]);
        catalogue == self.catalogues[number] && {
            self.link(book, number);
            attachments == self.findings[number].attachments
        }
    }

    pub(crate) fn flaws(&self) -> impl Iterator<Item = Diagnostic> {
        self.findings.iter().flat_map(|findings| findings.flaws.iter().cloned())
    }

    pub(crate) fn attachments(&self) -> Vec<Output> {
        let all: BTreeMap<_, _> = self.findings.iter().flat_map(|book| &book.attachments).collect();
        let output = |(path, contents): (&String, &Vec<u8>)| Output {
            path: path.clone(),
            contents: contents.clone(),
        };
        all.into_iter().map(output).collect()
    }
}
