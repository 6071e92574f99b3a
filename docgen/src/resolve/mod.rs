//! Fills in what a reader cannot know: anchors, link targets, formulas and `*EVAL` results.

mod anchors;
mod attachments;
mod chunks;
mod evaluate;
mod formulas;
pub(crate) mod index;
mod links;
mod places;
mod tex;
mod typography;

use std::collections::{BTreeMap, HashSet};
use std::mem;
use std::ops::Range;

use rayon::prelude::*;

use self::anchors::Catalogue;
use self::evaluate::Formulas;
use crate::base::source::Span;
use crate::base::{Diagnostic, Output};
use crate::document::book::Book;
use crate::document::tree::{Block, Inline};
use crate::run::Engine;

/// What is known about books that have been resolved, with a member of each list for each book.
pub(crate) struct Resolution {
    catalogues: Vec<Catalogue>,
    findings: Vec<Findings>,
    /// The names of the files that a build writes itself.
    generated: HashSet<String>,
}

#[derive(Default)]
struct Findings {
    formulas: Formulas,
    attachments: attachments::Attachments,
    /// Each with its chapter.
    evals: Vec<(usize, Span)>,
    flaws: Vec<(usize, Diagnostic)>,
    has_chunks: bool,
}

/// All that one book can do without the others. `number` is its position among them.
fn prepare(book: &mut Book, number: usize, engine: &Engine, findings: &mut Findings) -> Catalogue {
    formulas::prepare(book, &mut findings.flaws);
    let mut catalogue = anchors::assign(book);
    // Before `*EVAL`, whose output is inserted as it is.
    book.each_text_mut(&mut |_, text| typography::refine(text, &mut ' '));
    evaluate::evaluate(book, engine, findings);
    findings.has_chunks = chunks::link(book, number, &mut catalogue.pages, &mut findings.flaws);
    catalogue
}

impl Resolution {
    /// No attached file takes a name among `generated`.
    pub(crate) fn of(books: &mut [Book], generated: HashSet<String>, engine: &Engine) -> Self {
        let mut findings: Vec<_> = books.iter().map(|_| Findings::default()).collect();
        let pairs = books.par_iter_mut().zip(&mut findings).enumerate().with_max_len(1);
        let catalogues =
            pairs.map(|(at, (book, findings))| prepare(book, at, engine, findings)).collect();
        let mut resolution = Self { catalogues, findings, generated };
        for (number, book) in books.iter_mut().enumerate() {
            resolution.link(book, number);
            resolution.attach_unlinked(book, number);
        }
        resolution
    }

    /// Resolves some chapters of a new version of a book, and spoils the others. False if what has
    /// changed may reach further.
    pub(crate) fn renew(
        &mut self,
        book: &mut Book,
        number: usize,
        chapters: &Range<usize>,
        engine: &Engine,
    ) -> bool {
        let old = mem::take(&mut self.findings[number]);
        for (at, chapter) in
            book.chapters.iter_mut().enumerate().filter(|(at, _)| !chapters.contains(at))
        {
            let evals = old.evals.iter().filter(|(own, _)| *own == at);
            let evals = evals.map(|(_, source)| Inline::Eval(source.clone())).collect();
            (chapter.heading.title, chapter.blocks) = (Vec::new(), vec![Block::Paragraph(evals)]);
        }
        self.findings[number].formulas = old.formulas;
        let catalogue = prepare(book, number, engine, &mut self.findings[number]);
        self.link(book, number);
        let new = &mut self.findings[number];
        new.flaws.retain(|(at, _)| chapters.contains(at));
        new.flaws.extend(old.flaws.into_iter().filter(|(at, _)| !chapters.contains(at)));
        let attached = mem::replace(&mut new.attachments, old.attachments);
        // Chunks link chapters both ways.
        !(old.has_chunks || new.has_chunks)
            && new.evals == old.evals
            && catalogue.agrees_with(&self.catalogues[number], chapters)
            && attached.iter().all(|(name, contents)| new.attachments.get(name) == Some(contents))
    }

    pub(crate) fn flaws(&self) -> impl Iterator<Item = Diagnostic> {
        self.findings
            .iter()
            .flat_map(|findings| findings.flaws.iter().map(|(_, flaw)| flaw.clone()))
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
