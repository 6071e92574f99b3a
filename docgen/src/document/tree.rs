//! The document tree, where readers and writers meet.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::base::source::{SourceFile, Span};
use crate::document::plot::Drawing;
use crate::document::settings::Settings;

/// What a file consists of, before files are joined into a book.
pub(crate) enum Part {
    Block(Block),
    Title(Vec<Inline>),
    Blurb(Vec<Inline>),
    Chapter(Vec<Inline>),
    Include(Span),
}

pub(crate) struct Book {
    /// The start of its page addresses, as in `NAMEchapter1.html`.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) title: Vec<Inline>,
    pub(crate) blurb: Vec<Inline>,
    /// By number. Chapter 0 has no title; it holds whatever precedes the first chapter.
    pub(crate) chapters: Vec<Chapter>,
    /// Each file that was read, before those that it includes.
    pub(crate) files: Vec<(Arc<SourceFile>, Extent)>,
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
    pub(crate) title: Vec<Inline>,
    pub(crate) blocks: Vec<Block>,
}

#[derive(PartialEq)]
pub(crate) enum Block {
    Paragraph(Vec<Inline>),
    /// The paragraph that opens a reference chapter.
    Intro(Vec<Inline>),
    /// Lines without their leading TAB.
    Code(Vec<Span>),
    List {
        ordered: bool,
        items: Vec<Vec<Block>>,
    },
    Heading(Heading),
    /// The start of a reference entry, which documents these commands.
    Entry(Vec<Command>),
    /// The heading of a part of an entry.
    Topic(Topic),
    /// Where an entry's commands are defined or available.
    Availability(&'static str),
    SeeAlso(Vec<Inline>),
    PageBreak,
    Quote(Vec<Block>),
    /// Rows of cells; the first is the head.
    Table(Vec<Vec<Vec<Inline>>>),
    Figure(Figure),
    /// What the next block of code is.
    Role(Role),
    /// The file for the code that follows; `-` is the default one.
    ScriptFile(Span),
}

#[derive(PartialEq)]
pub(crate) struct Figure {
    /// One image or plot.
    pub(crate) picture: Vec<Inline>,
    pub(crate) caption: Vec<Inline>,
    /// Such as `2.1`. Filled in by resolving.
    pub(crate) number: String,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Role {
    /// Part of the program, even if it looks like a transcript.
    Program,
    /// Part of the program wherever its name is used.
    Chunk(Span),
    /// Only for reading.
    Shown,
    Transcript(Examples),
}

pub(crate) fn is_transcript(lines: &[Span]) -> bool {
    lines.iter().any(|line| has_prompt(line.text()))
}

pub(crate) fn has_prompt(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("In>") || line.starts_with("Out>")
}

/// Visits blocks in reading order, those inside lists and quotes too.
pub(crate) fn each_block<'a>(blocks: &'a [Block], visit: &mut impl FnMut(&'a Block)) {
    for block in blocks {
        visit(block);
        match block {
            Block::List { items, .. } => items.iter().for_each(|item| each_block(item, visit)),
            Block::Quote(inner) => each_block(inner, visit),
            _ => {}
        }
    }
}

#[derive(PartialEq)]
pub(crate) struct Heading {
    pub(crate) level: Level,
    pub(crate) title: Vec<Inline>,
    /// Such as `2.1`; only sections have one.
    pub(crate) number: String,
    pub(crate) id: String,
    /// An id made from the title, which stays when sections move. Only a section has another.
    pub(crate) permalink: String,
}

impl Block {
    /// Whether the examples from here on get a fresh interpreter.
    pub(crate) fn starts_session(&self) -> bool {
        match self {
            Self::Heading(heading) => heading.level != Level::Minor,
            other => matches!(other, Self::Entry(_)),
        }
    }
    pub(crate) fn heading(level: Level, title: Vec<Inline>) -> Self {
        Self::Heading(Heading {
            level,
            title,
            number: String::new(),
            id: String::new(),
            permalink: String::new(),
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    Section,
    Subsection,
    Minor,
}

#[derive(PartialEq)]
pub(crate) struct Command {
    pub(crate) name: String,
    /// Empty when it shares the summary of the next command.
    pub(crate) summary: Vec<Inline>,
    pub(crate) id: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Topic {
    pub(crate) title: &'static str,
    pub(crate) examples: Option<Examples>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Examples {
    Tested,
    Untested,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Inline {
    Text(String),
    Code(String),
    Emphasis(Vec<Inline>),
    Strong(Vec<Inline>),
    /// The text describes it.
    Image(Link),
    Formula(Formula),
    Link(Link),
    Footnote(Vec<Inline>),
    Anchor(Anchor),
    /// An expression whose output belongs here. Resolving replaces it with text.
    Eval(Span),
    /// An expression that gives curves. Resolving draws them.
    Plot(Span, Option<Arc<Drawing>>),
    Break,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Formula {
    pub(crate) source: Span,
    pub(crate) displayed: bool,
    /// What follows a displayed formula on its line.
    pub(crate) punctuation: String,
    /// Without dollar signs. Filled in by resolving.
    pub(crate) tex: String,
}

impl Formula {
    pub(crate) fn flaw(&self, reason: &str) -> crate::base::Diagnostic {
        crate::base::Diagnostic::warning(
            &self.source,
            format!("cannot typeset {:.200}: {reason}", self.tex),
        )
    }
    pub(crate) fn as_written(&self) -> String {
        let mark = if self.displayed { "$$" } else { "$" };
        format!("{mark}{}{mark}{}", self.source.text(), self.punctuation)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Link {
    /// If empty, resolving supplies it.
    pub(crate) text: Vec<Inline>,
    pub(crate) target: Target,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    /// An address as it is written.
    Written(Span),
    /// The entry of the function with this name.
    Function(Span),
    Url(String),
    /// A file in the output folder, and the query or fragment after its name.
    File {
        name: String,
        rest: String,
    },
    Place(Place),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Place {
    pub(crate) book: usize,
    pub(crate) chapter: usize,
    pub(crate) id: String,
}

/// A place that links can name, and an entry of the index.
#[derive(Clone, PartialEq)]
pub(crate) struct Anchor {
    /// The topic, then subtopics.
    pub(crate) terms: Vec<Vec<Inline>>,
    pub(crate) id: String,
}

impl Book {
    /// The file name of a chapter's page. Chapter 0 is the book's front page.
    pub(crate) fn page(&self, chapter: usize) -> String {
        match chapter {
            0 => format!("{}manual.html", self.name),
            _ => format!("{}chapter{chapter}.html", self.name),
        }
    }

    /// Visits every run of inlines that is not inside another, with its chapter's number.
    pub(crate) fn each_text_mut(&mut self, visit: &mut impl FnMut(usize, &mut Vec<Inline>)) {
        visit(0, &mut self.title);
        visit(0, &mut self.blurb);
        for (number, chapter) in self.chapters.iter_mut().enumerate() {
            visit(number, &mut chapter.title);
            each_text_mut(&mut chapter.blocks, &mut |text| visit(number, text));
        }
    }

    /// Visits every inline in reading order, outer ones first.
    pub(crate) fn each_inline_mut(&mut self, visit: &mut impl FnMut(usize, &mut Inline)) {
        fn walk(inlines: &mut [Inline], visit: &mut impl FnMut(&mut Inline)) {
            for inline in inlines {
                visit(inline);
                inline.children_mut().iter_mut().for_each(|children| walk(children, visit));
            }
        }
        self.each_text_mut(&mut |chapter, text| walk(text, &mut |inline| visit(chapter, inline)));
    }
}

fn each_text_mut(blocks: &mut [Block], visit: &mut dyn FnMut(&mut Vec<Inline>)) {
    for block in blocks {
        match block {
            Block::Paragraph(text) | Block::Intro(text) | Block::SeeAlso(text) => visit(text),
            Block::Heading(heading) => visit(&mut heading.title),
            Block::List { items, .. } => {
                items.iter_mut().for_each(|item| each_text_mut(item, visit))
            }
            Block::Entry(commands) => {
                commands.iter_mut().for_each(|command| visit(&mut command.summary))
            }
            Block::Figure(figure) => {
                visit(&mut figure.picture);
                visit(&mut figure.caption);
            }
            Block::Quote(blocks) => each_text_mut(blocks, visit),
            Block::Table(rows) => rows.iter_mut().flatten().for_each(&mut *visit),
            Block::Code(_) | Block::Topic(_) | Block::Availability(_) | Block::PageBreak => {}
            Block::Role(_) | Block::ScriptFile(_) => {}
        }
    }
}

impl Chapter {
    pub(crate) fn commands(&self) -> impl Iterator<Item = (&Command, &[Inline])> {
        self.blocks
            .iter()
            .flat_map(|block| match block {
                Block::Entry(commands) => groups(commands).collect(),
                _ => Vec::new(),
            })
            .flat_map(|(names, summary)| names.iter().map(move |command| (command, summary)))
    }
}

/// The runs of commands that share a summary.
pub(crate) fn groups(commands: &[Command]) -> impl Iterator<Item = (&[Command], &[Inline])> {
    let runs = commands.split_inclusive(|command| !command.summary.is_empty());
    runs.map(|run| (run, run.last().map_or(&[][..], |last| &last.summary)))
}

impl Inline {
    pub(crate) fn children_mut(&mut self) -> &mut [Vec<Self>] {
        match self {
            Self::Emphasis(text)
            | Self::Strong(text)
            | Self::Footnote(text)
            | Self::Link(Link { text, .. })
            | Self::Image(Link { text, .. }) => std::slice::from_mut(text),
            Self::Anchor(anchor) => &mut anchor.terms,
            _ => &mut [],
        }
    }
}

/// Text that is repeated elsewhere, often as a link: without anchors, notes or links of its own.
pub(crate) fn label(inlines: &[Inline]) -> Vec<Inline> {
    let part = |inline: &Inline| match inline {
        Inline::Anchor(_) | Inline::Footnote(_) => Vec::new(),
        Inline::Link(link) => label(&link.text),
        Inline::Emphasis(text) => vec![Inline::Emphasis(label(text))],
        Inline::Strong(text) => vec![Inline::Strong(label(text))],
        Inline::Formula(formula) => {
            vec![Inline::Formula(Formula { displayed: false, ..formula.clone() })]
        }
        other => vec![other.clone()],
    };
    inlines.iter().flat_map(part).collect()
}

/// The share of a table's width for each column, by the square root of its longest cell.
pub(crate) fn column_shares(rows: &[Vec<Vec<Inline>>]) -> Vec<f64> {
    let longest = |column| {
        rows.iter()
            .filter_map(|row: &Vec<_>| row.get(column).map(|cell: &Vec<_>| plain(cell).len()))
            .max()
    };
    let weights: Vec<_> =
        (0..).map_while(longest).map(|length| (length as f64 + 4.0).sqrt()).collect();
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// Whether nothing of this would show.
pub(crate) fn is_blank(inlines: &[Inline]) -> bool {
    inlines.iter().all(|inline| match inline {
        Inline::Text(text) => text.trim().is_empty(),
        other => matches!(other, Inline::Anchor(_)),
    })
}

/// The text without formatting, for titles, bookmarks and sorting.
pub(crate) fn plain(inlines: &[Inline]) -> String {
    let part = |inline: &Inline| match inline {
        Inline::Text(text) | Inline::Code(text) => text.clone(),
        Inline::Emphasis(text) | Inline::Strong(text) => plain(text),
        Inline::Link(link) | Inline::Image(link) => plain(&link.text),
        Inline::Formula(formula) => formula.source.text().to_owned(),
        Inline::Break => " ".to_owned(),
        Inline::Footnote(_) | Inline::Anchor(_) | Inline::Eval(_) | Inline::Plot(..) => {
            String::new()
        }
    };
    inlines.iter().map(part).collect()
}
