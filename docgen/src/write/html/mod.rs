//! The site: a library page, a front page, chapters and an index for each book, and one list of all
//! functions. Text is rendered here; the templates put the pages together.

mod blocks;
mod chapter;
mod code;
mod inlines;
mod listing;
mod moving;
mod outline;
mod pages;
mod plan;
mod search;

use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;
use tera::TeraResult;

use self::chapter::Renderer;
pub(crate) use self::chapter::entries;
use self::code::Entries;
use self::listing::{Function, Mention};
use self::pages::Templates;
pub(crate) use self::pages::file_names;
use self::plan::{Plan, index_page};
use super::escape;
use crate::base::{Diagnostic, Output};
use crate::document::book::Book;
use crate::document::settings::Settings;

/// A line of a table of contents. Like every `title`, `summary` and `body` here, it is HTML.
#[derive(Serialize, Default, Clone, PartialEq)]
struct Entry {
    url: String,
    number: String,
    title: String,
    children: Vec<Entry>,
}

#[derive(Serialize)]
struct ChapterView {
    entry: Entry,
    id: String,
    /// Unlike that of the entry, it has its links and notes.
    title: String,
    edit_url: Option<String>,
    /// Only on the front page.
    blurb: String,
    /// The opening text, after which the chapter's functions are listed.
    intro: String,
    functions: Vec<Function>,
    body: String,
    footnotes: Vec<String>,
    /// The terms of each entry of the index, as plain text and as HTML.
    #[serde(skip)]
    mentions: Vec<(Vec<(String, String)>, Mention)>,
    /// Its part of the search index.
    #[serde(skip)]
    search: String,
    #[serde(skip)]
    flaws: Vec<Diagnostic>,
}

#[derive(Serialize, PartialEq)]
struct BookView {
    url: String,
    index_url: String,
    title: String,
    blurb: String,
    chapters: Vec<Entry>,
    has_index: bool,
    description: Option<String>,
    repository: Option<String>,
    style_sheets: Vec<String>,
    #[serde(skip)]
    outline: Vec<outline::Item>,
}

impl BookView {
    fn of(books: &[Book], book: &Book, chapters: &[ChapterView]) -> Self {
        let (mut renderer, settings) = (Renderer::new(books, book, &[]), &book.settings);
        Self {
            url: escape::path(&book.page(0)),
            index_url: escape::path(&index_page(book)),
            title: renderer.label(&book.title),
            blurb: renderer.label(&book.blurb),
            chapters: chapters[1..].iter().map(|chapter| chapter.entry.clone()).collect(),
            has_index: chapters.iter().any(|chapter| !chapter.mentions.is_empty()),
            description: settings.description.clone(),
            repository: settings.repository.as_deref().map(escape::address),
            style_sheets: book.style_sheets.iter().map(|name| escape::path(name)).collect(),
            outline: outline::items(&book.outline, chapters, &mut renderer),
        }
    }
}

struct RenderedBook {
    view: BookView,
    chapters: Vec<ChapterView>,
}

pub(crate) struct Site {
    /// The site has the look of its first book.
    settings: Arc<Settings>,
    /// For each book, and last for all of them together.
    entries: Vec<Entries>,
    books: Vec<RenderedBook>,
    templates: TeraResult<Templates>,
    /// Those that belong to no chapter.
    flaws: Vec<Diagnostic>,
}

fn render(books: &[Book], entries: &[Entries], book: usize, chapter: usize) -> ChapterView {
    Renderer::new(books, &books[book], &[&entries[book], &entries[books.len()]]).chapter(chapter)
}

impl Site {
    pub(crate) fn new(books: &[Book]) -> Self {
        let settings = books.first().map(|book| book.settings.clone()).unwrap_or_default();
        let mut entries: Vec<_> = books.iter().map(chapter::entries).collect();
        entries.push(entries.iter().rev().flat_map(Entries::clone).collect());
        let one = |(number, book): (usize, &Book)| {
            let chapters = (0..book.chapters.len()).into_par_iter();
            let chapters: Vec<_> =
                chapters.map(|own| render(books, &entries, number, own)).collect();
            RenderedBook { view: BookView::of(books, book, &chapters), chapters }
        };
        let rendered: Vec<_> = books.par_iter().enumerate().map(one).collect();
        let plan = Plan::of(books);
        let (flaws, templates) = (plan.flaws.clone(), Templates::new(&settings, plan, &rendered));
        Self { settings, entries, books: rendered, templates, flaws }
    }

    pub(crate) fn flaws(&self) -> impl Iterator<Item = Diagnostic> {
        let chapters = self.books.iter().flat_map(|book| &book.chapters);
        chapters.flat_map(|chapter| &chapter.flaws).chain(&self.flaws).cloned()
    }

    pub(crate) fn files(&self, books: &[Book], diagnostics: &mut Vec<Diagnostic>) -> Vec<Output> {
        let all = |templates: &Templates| -> TeraResult<Vec<Output>> {
            let pages = books.par_iter().zip(&self.books).flat_map(|(book, rendered)| {
                let chapters = (0..book.chapters.len()).into_par_iter();
                let chapters = chapters.map(|number| templates.chapter(book, rendered, number));
                chapters.chain([templates.index(book, rendered)])
            });
            let mut files: Vec<_> = pages.collect::<TeraResult<_>>()?;
            files.push(templates.functions(&self.settings, &self.books)?);
            files.extend(templates.entrances(books, &self.books)?);
            files.extend(pages::assets(&self.settings));
            files.push(pages::search_index(&self.books));
            Ok(files)
        };
        let templates = self.templates.as_ref().map_err(ToString::to_string);
        let files =
            templates.and_then(|templates| all(templates).map_err(|error| error.to_string()));
        files.unwrap_or_else(|error| {
            diagnostics.push(Diagnostic::file_error("templates".as_ref(), error));
            Vec::new()
        })
    }

    /// The files that change with these chapters, whose anchors are as before; or `None` if any may.
    pub(crate) fn renew(
        &mut self,
        books: &[Book],
        number: usize,
        changed: &[usize],
    ) -> Option<Vec<Output>> {
        let (book, templates) = (&books[number], self.templates.as_ref().ok()?);
        let rendered = &mut self.books[number];
        let (mut functions_changed, mut index_changed) = (false, false);
        for &own in changed {
            let (chapter, new) =
                (&mut rendered.chapters[own], render(books, &self.entries, number, own));
            functions_changed |= new.functions != chapter.functions;
            index_changed |= new.mentions != chapter.mentions;
            *chapter = new;
        }
        if BookView::of(books, book, &rendered.chapters) != rendered.view {
            return None;
        }
        let rendered = &self.books[number];
        let pages = changed.iter().map(|&own| templates.chapter(book, rendered, own));
        let index = index_changed.then(|| templates.index(book, rendered));
        let functions = functions_changed.then(|| templates.functions(&self.settings, &self.books));
        let search = Ok(pages::search_index(&self.books));
        let files = pages.chain(index).chain(functions).chain([search]);
        let mut files: Vec<_> = files.collect::<TeraResult<_>>().ok()?;
        // A start page may show the first chapter again.
        if changed.iter().any(|&own| own <= 1) {
            files.extend(templates.entrances(books, &self.books).ok()?);
        }
        Some(files)
    }
}
