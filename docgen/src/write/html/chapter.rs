//! What the templates are told about a chapter.

use std::collections::BTreeMap;

use super::code::Entries;
use super::listing::{Function, Mention};
use super::{ChapterView, Entry, search};
use crate::base::Diagnostic;
use crate::document::address::with_slashes;
use crate::document::book::Book;
use crate::document::tree::{self, Block, Command, Level, plain};
use crate::write::escape;
use crate::write::mathml::Typesetter;

/// The first entry of each function in the book.
pub(crate) fn entries(book: &Book) -> Entries {
    let mut entries = Entries::new();
    for (number, chapter) in book.chapters.iter().enumerate() {
        let page = escape::path(&book.page(number));
        for (Command { name, id, .. }, _) in chapter.commands() {
            entries.entry(name.clone()).or_insert_with(|| format!("{page}#{}", escape::url(id)));
        }
    }
    entries
}

/// Writes the text of one page. Every address in it leads from the top of the site.
pub(super) struct Renderer<'a> {
    pub(super) books: &'a [Book],
    pub(super) book: &'a Book,
    /// A call links to the first of these that has its name.
    pub(super) entries: &'a [&'a Entries],
    pub(super) math: Typesetter,
    page: String,
    /// What the index calls the current section.
    pub(super) number: String,
    /// The text being written is that of a link, or stands in several places.
    pub(super) is_repeated: bool,
    pub(super) footnotes: BTreeMap<usize, String>,
    mentions: Vec<(Vec<(String, String)>, Mention)>,
    pub(super) flaws: Vec<Diagnostic>,
}

impl<'a> Renderer<'a> {
    pub(super) fn new(books: &'a [Book], book: &'a Book, entries: &'a [&'a Entries]) -> Self {
        Self {
            books,
            book,
            entries,
            math: Typesetter::new(),
            page: String::new(),
            number: String::new(),
            is_repeated: false,
            footnotes: BTreeMap::new(),
            mentions: Vec::new(),
            flaws: Vec::new(),
        }
    }

    pub(super) fn chapter(mut self, position: usize) -> ChapterView {
        let (book, is_front) = (self.book, position == 0);
        let (chapter, heading) = (&book.chapters[position], &book.chapters[position].heading);
        self.page = escape::path(&book.page(position));
        self.number = match &*heading.number {
            _ if is_front => "front page".into(),
            "" => plain(&heading.title),
            number => number.into(),
        };
        let is_opening = |block: &&Block| matches!(block, Block::Intro(_) | Block::Paragraph(_));
        let (opening, rest) =
            chapter.blocks.split_at(chapter.blocks.iter().take_while(is_opening).count());
        // The blurb stands on several pages, but its anchors and notes belong to the front page.
        let blurb = if is_front { self.inlines(&book.blurb_with_asides()) } else { String::new() };
        let title = if is_front { self.label(&book.title) } else { self.inlines(&heading.title) };
        let top = |id: &String| format!("<span class=\"top\" id=\"{}\"></span>", escape::text(id));
        let intro = heading.ids().skip(1).map(top).collect::<String>() + &self.blocks(opening);
        let body = self.blocks(rest);
        let function = |(command, summary): (&Command, _)| Function {
            name: command.name.clone(),
            url: self.address(&command.id),
            summary: self.label(summary),
        };
        let functions = chapter.commands().map(function).collect();
        let entry = Entry {
            url: self.page.clone(),
            number: heading.number.clone(),
            title: self.label(if is_front { &book.title } else { &heading.title }),
            children: self.sections(&chapter.blocks),
        };
        let last_note = self.footnotes.keys().last().copied().unwrap_or(0);
        let note = |number| self.footnotes.remove(&number).unwrap_or_default();
        ChapterView {
            footnotes: (1..=last_note).map(note).collect(),
            id: format!("c{position}"),
            edit_url: edit_url(book, position),
            search: search::entries(book, position),
            mentions: self.mentions,
            flaws: self.flaws,
            entry,
            title,
            blurb,
            intro,
            functions,
            body,
        }
    }

    fn sections(&mut self, blocks: &[Block]) -> Vec<Entry> {
        let section = |block: &Block| match block {
            Block::Heading(heading) if heading.level == Level::Section && !heading.is_html => {
                Some(Entry {
                    url: self.address(&heading.id),
                    number: heading.number.clone(),
                    title: self.label(&heading.title),
                    children: Vec::new(),
                })
            }
            _ => None,
        };
        tree::unwrapped(blocks).into_iter().filter_map(section).collect()
    }

    fn address(&self, id: &str) -> String {
        format!("{}#{}", self.page, escape::url(id))
    }

    /// Puts a place of this page into the index.
    pub(super) fn mention(&mut self, terms: Vec<(String, String)>, id: &str) {
        self.mentions.push((terms, Mention { url: self.address(id), number: self.number.clone() }));
    }

    pub(super) fn word(&self, english: &str) -> String {
        escape::text(self.book.settings.heading(english))
    }
}

fn edit_url(book: &Book, position: usize) -> Option<String> {
    let file = if position == 0 { &book.path } else { &book.chapters[position].origin.file };
    let path = with_slashes(file.strip_prefix(&book.settings.folder).ok()?);
    let url = book.settings.edit_url.as_ref()?.replace("{path}", &escape::path(&path));
    Some(escape::address(&url))
}
