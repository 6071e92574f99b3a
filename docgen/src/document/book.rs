//! A book: its chapters, their outline, and the files that they come from.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::settings::Settings;
use super::tree::{self, Block, Command, Heading, Inline};
use crate::base::source::SourceFile;

pub(crate) struct Book {
    /// The start of the names of its files, as in `NAMEchapter1.html` and `NAME.pdf`.
    pub(crate) name: String,
    /// The name that it would have without a `book.toml`. Addresses with that name work too.
    pub(crate) name_of_file: String,
    pub(crate) path: PathBuf,
    pub(crate) title: Vec<Inline>,
    pub(crate) blurb: Vec<Inline>,
    /// In reading order. Chapter 0 has no title; it holds whatever precedes the first chapter.
    pub(crate) chapters: Vec<Chapter>,
    /// It has a line for each chapter but chapter 0.
    pub(crate) outline: Vec<Line>,
    /// Each document that was read, before those that it includes.
    pub(crate) files: Vec<(Arc<SourceFile>, Extent)>,
    /// The files from which `{{#include}}` has taken lines.
    pub(crate) excerpted: Vec<Arc<SourceFile>>,
    /// Empty, or a folder and a slash: where in the site the pages lie that are named after files.
    pub(crate) page_folder: String,
    /// The names in the site of those that the settings add. Filled in by resolving.
    pub(crate) style_sheets: Vec<String>,
    pub(crate) settings: Arc<Settings>,
}

/// What a file adds to a book, together with the files that it includes.
#[derive(Clone, PartialEq)]
pub(crate) struct Extent {
    pub(crate) chapters: Range<usize>,
    pub(crate) file_count: usize,
}

#[derive(Default, PartialEq)]
pub(crate) struct Chapter {
    /// Its number is the one that the outline gives it.
    pub(crate) heading: Heading,
    pub(crate) blocks: Vec<Block>,
    pub(crate) origin: Origin,
}

/// Where a chapter comes from.
#[derive(Default, Clone, PartialEq)]
pub(crate) struct Origin {
    /// The file in which it starts.
    pub(crate) file: PathBuf,
    /// The address of its page, if that is named after the file.
    pub(crate) page: Option<String>,
    /// How many chapters its text makes in a book whose pages are numbered.
    pub(crate) numbered_pages: usize,
    /// Its title is not from a heading, but from the link to it.
    pub(crate) lacks_heading: bool,
    /// The title of its page, if the file gives one.
    pub(crate) page_title: Option<String>,
}

/// A line of the outline.
#[derive(Clone, PartialEq)]
pub(crate) struct Line {
    pub(crate) kind: LineKind,
    /// If a chapter's is empty, the chapter's own title stands here.
    pub(crate) title: Vec<Inline>,
    pub(crate) depth: usize,
    /// Such as `2.1`; `None` if it has none.
    pub(crate) number: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineKind {
    /// With its position in the book.
    Chapter(usize),
    /// A chapter that is not written yet.
    Draft,
    /// The title of the chapters that follow.
    Part,
    /// Its title is a link: to a heading, or out of the book.
    Link,
    Separator,
}

impl Book {
    /// The path of a chapter's page in the site. Chapter 0 is the book's front page.
    pub(crate) fn page(&self, chapter: usize) -> String {
        match &self.chapters[chapter].origin.page {
            Some(page) => format!("{}{page}", self.page_folder),
            None => super::address::numbered_page(&self.name, chapter),
        }
    }

    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Whether its chapters are just numbered from 1, with no part, draft or nesting.
    pub(crate) fn is_flat(&self) -> bool {
        let is_plain = |line: &Line| match line.kind {
            LineKind::Chapter(position) => line.number == Some(position.to_string()),
            LineKind::Draft | LineKind::Part => false,
            LineKind::Link | LineKind::Separator => true,
        };
        self.outline.iter().all(is_plain)
    }

    pub(crate) fn is_nested(&self) -> bool {
        self.outline.iter().any(|line| line.depth > 0)
    }

    /// The title and the outline stand in many places, so the blurb shows their anchors and notes.
    pub(crate) fn blurb_with_asides(&self) -> Vec<Inline> {
        let repeated = [&self.title].into_iter().chain(self.outline.iter().map(|line| &line.title));
        self.blurb.iter().cloned().chain(repeated.flat_map(|text| tree::asides(text))).collect()
    }

    /// The files that it takes text from.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.files.iter().map(|(file, _)| file).chain(&self.excerpted)
    }

    /// Visits every run of inlines that is not inside another, with its chapter's position.
    pub(crate) fn each_text_mut(&mut self, visit: &mut dyn FnMut(usize, &mut Vec<Inline>)) {
        visit(0, &mut self.title);
        visit(0, &mut self.blurb);
        self.outline.iter_mut().for_each(|line| visit(0, &mut line.title));
        for (position, chapter) in self.chapters.iter_mut().enumerate() {
            visit(position, &mut chapter.heading.title);
            tree::each_text_mut(&mut chapter.blocks, &mut |text| visit(position, text));
        }
    }

    /// Visits every inline in reading order, outer ones first.
    pub(crate) fn each_inline_mut(&mut self, visit: &mut dyn FnMut(usize, &mut Inline)) {
        self.each_text_mut(&mut |chapter, text| {
            tree::each_inline_mut(text, &mut |inline| visit(chapter, inline))
        });
    }
}

impl Chapter {
    /// Each with the summary that it may share with the next.
    pub(crate) fn commands(&self) -> impl Iterator<Item = (&Command, &[Inline])> {
        let entries = tree::unwrapped(&self.blocks).into_iter().filter_map(|block| match block {
            Block::Entry(commands) => Some(commands),
            _ => None,
        });
        entries
            .flat_map(|commands| tree::groups(commands))
            .flat_map(|(names, summary)| names.iter().map(move |command| (command, summary)))
    }

    /// The number of its `nth` section, figure, table or formula.
    pub(crate) fn numbering(&self) -> impl Fn(usize) -> String + use<> {
        let own = self.heading.number.clone();
        move |nth| if own.is_empty() { nth.to_string() } else { format!("{own}.{nth}") }
    }
}
