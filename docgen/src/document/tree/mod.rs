//! The document tree, where readers and writers meet.

mod code;
mod table;
mod text;
mod walk;

use std::sync::Arc;

pub(crate) use self::code::{
    Chunk, Code, CodeLinks, Examples, Role, Setup, has_prompt, is_transcript,
};
pub(crate) use self::table::{Align, Cell, Slot, Table};
pub(crate) use self::text::{asides, is_blank, label, plain, push_text};
pub(crate) use self::walk::{
    each_block, each_block_mut, each_inline_mut, each_text, each_text_mut, stretches, unwrapped,
};
use super::plot::Drawing;
use crate::base::Diagnostic;
use crate::base::source::Span;

/// What a file consists of, before files are joined into a book.
pub(crate) enum Part {
    Block(Block),
    Title(Vec<Inline>),
    Blurb(Vec<Inline>),
    Chapter(Heading),
    Include(Span),
    /// For the author alone, so only the source formats have it.
    Comment(String),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Block {
    Paragraph(Vec<Inline>),
    /// The paragraph that opens a reference chapter.
    Intro(Vec<Inline>),
    Code(Code),
    List(List),
    Definitions(Vec<Definition>),
    Heading(Heading),
    /// The start of a reference entry, which documents these commands.
    Entry(Vec<Command>),
    /// The heading of a part of an entry. In Markdown it has an id, like any heading.
    Topic(Topic, Option<String>),
    /// Where an entry's commands are defined or available.
    Availability(&'static str),
    SeeAlso(Vec<Inline>),
    PageBreak,
    Rule,
    Quote(Vec<Block>),
    /// With its title, such as `Note`.
    Alert(&'static str, Vec<Block>),
    Table(Table),
    Figure(Figure),
    Element(Element, Vec<Block>),
    /// What the next block of code is.
    Role(Role),
    Setup(Setup),
    /// The file for the code that follows; `-` is the default one.
    ScriptFile(Span),
}

#[derive(Clone, PartialEq)]
pub(crate) struct List {
    /// The number of the first item, if they have numbers.
    pub(crate) start: Option<u64>,
    /// No space stands between the items.
    pub(crate) is_tight: bool,
    pub(crate) items: Vec<Vec<Block>>,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Definition {
    pub(crate) term: Vec<Inline>,
    pub(crate) meanings: Vec<Vec<Block>>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Figure {
    /// One image or plot.
    pub(crate) picture: Vec<Inline>,
    pub(crate) caption: Caption,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Caption {
    pub(crate) text: Vec<Inline>,
    /// By which links refer to it.
    pub(crate) id: Option<String>,
    /// Such as `2.1`. Filled in by resolving.
    pub(crate) number: String,
}

impl Caption {
    pub(crate) fn new(text: Vec<Inline>, id: Option<String>) -> Self {
        Self { text, id, number: String::new() }
    }
}

/// An element of HTML that the tree has no node of its own for. It is known to be harmless.
#[derive(Clone, PartialEq)]
pub(crate) struct Element {
    pub(crate) tag: &'static str,
    pub(crate) attributes: Attributes,
}

/// How print sets the text of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Look {
    Plain,
    Bold,
    Italic,
    Typed,
    Struck,
    Underlined,
    Quoted,
    Small,
    Lowered,
    Raised,
}

/// Each is known to be harmless.
pub(crate) type Attributes = Vec<(&'static str, String)>;

impl Element {
    pub(crate) fn bare(tag: &'static str) -> Self {
        Self { tag, attributes: Vec::new() }
    }

    pub(crate) fn is_centred(&self) -> bool {
        self.tag == "center"
            || self.attributes.iter().any(|(name, value)| *name == "align" && value == "center")
    }

    pub(crate) fn look(&self) -> Look {
        match self.tag {
            "b" | "strong" => Look::Bold,
            "cite" | "dfn" | "em" | "i" | "var" => Look::Italic,
            "code" | "kbd" | "samp" => Look::Typed,
            "del" => Look::Struck,
            "ins" | "mark" | "u" => Look::Underlined,
            "q" => Look::Quoted,
            "small" | "rt" => Look::Small,
            "sub" => Look::Lowered,
            "sup" => Look::Raised,
            _ => Look::Plain,
        }
    }

    /// Whether it is the title of the element around it.
    pub(crate) fn is_title(&self) -> bool {
        matches!(self.tag, "summary" | "figcaption")
    }
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Heading {
    pub(crate) level: Level,
    pub(crate) title: Vec<Inline>,
    /// The id that its author gave it.
    pub(crate) name: Option<String>,
    /// Its text together with any HTML, `~~` or `{#id}` in it. Numbered pages have an id from that.
    pub(crate) spelling: Option<String>,
    /// It was written as HTML, and so is not counted among the sections.
    pub(crate) is_html: bool,
    /// Such as `2.1`, or empty. Resolving fills in this and all that follows.
    pub(crate) number: String,
    pub(crate) id: String,
    /// An id that stays when sections move. It may be the same as `id`.
    pub(crate) permalink: String,
    /// Further ids.
    pub(crate) aliases: Vec<String>,
}

impl Heading {
    pub(crate) fn new(level: Level, title: Vec<Inline>) -> Self {
        Self { level, title, ..Self::default() }
    }

    /// Each of its ids once.
    pub(crate) fn ids(&self) -> impl Iterator<Item = &String> {
        let permalink = Some(&self.permalink).filter(|own| **own != self.id && !own.is_empty());
        [&self.id].into_iter().chain(permalink).chain(&self.aliases)
    }
}

/// The number is that of the `#` marks in Markdown.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    #[default]
    Chapter = 1,
    Section,
    Subsection,
    Minor,
    Fifth,
    Sixth,
}

impl Level {
    pub(crate) fn with_marks(count: usize) -> Self {
        use Level::{Chapter, Fifth, Minor, Section, Sixth, Subsection};
        [Chapter, Section, Subsection, Minor, Fifth, Sixth][count.clamp(1, 6) - 1]
    }
}

impl Block {
    /// Whether the examples from here on get a fresh interpreter.
    pub(crate) fn starts_session(&self) -> bool {
        match self {
            Self::Heading(heading) => heading.level < Level::Minor && !heading.is_html,
            other => matches!(other, Self::Entry(_)),
        }
    }

    pub(crate) fn heading(level: Level, title: Vec<Inline>) -> Self {
        Self::Heading(Heading::new(level, title))
    }
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Command {
    pub(crate) name: String,
    /// Empty when it shares the summary of the next command.
    pub(crate) summary: Vec<Inline>,
    pub(crate) id: String,
    /// The id of the Markdown heading that ends with it.
    pub(crate) heading_id: Option<String>,
}

/// The runs of commands that share a summary.
pub(crate) fn groups(commands: &[Command]) -> impl Iterator<Item = (&[Command], &[Inline])> {
    let runs = commands.split_inclusive(|command| !command.summary.is_empty());
    runs.map(|run| (run, run.last().map_or(&[][..], |last| &last.summary)))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Topic {
    pub(crate) title: &'static str,
    pub(crate) examples: Option<Examples>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Inline {
    Text(String),
    Code(String),
    Emphasis(Vec<Inline>),
    Strong(Vec<Inline>),
    Element(Element, Vec<Inline>),
    /// The text describes it.
    Image(Link),
    Formula(Box<Formula>),
    Link(Link),
    Footnote(Note),
    /// A further mark for a note of this chapter; it has no blocks.
    FootnoteAgain(Note),
    Anchor(Anchor),
    /// A place that links can name, with its id.
    Mark(String),
    /// Whether a task is done.
    Checkbox(bool),
    /// An expression whose output belongs here. Resolving replaces it with text.
    Eval(Span),
    /// An expression that gives curves. Resolving draws them.
    Plot(Span, Option<Arc<Drawing>>),
    Break,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Note {
    /// What its marks have in common; it may be empty if there is only one.
    pub(crate) label: String,
    pub(crate) blocks: Vec<Block>,
    /// From 1 in each chapter. Filled in by resolving.
    pub(crate) number: usize,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Formula {
    pub(crate) source: Span,
    pub(crate) displayed: bool,
    /// The source is TeX. Resolving sets this too, where the settings or a backslash say so.
    pub(crate) is_tex: bool,
    /// What follows a displayed formula on its line.
    pub(crate) punctuation: String,
    /// The id that follows it in braces.
    pub(crate) name: Option<String>,
    /// Without dollar signs and macros. Resolving fills in this and all that follows.
    pub(crate) tex: String,
    /// What stands beside it, such as `(2.1)`, or nothing.
    pub(crate) tag: String,
    /// The id and the number of the formula, or of those rows that have both.
    pub(crate) labels: Vec<(String, String)>,
}

impl Formula {
    pub(crate) fn new(source: Span, displayed: bool) -> Box<Self> {
        Box::new(Self {
            source,
            displayed,
            is_tex: false,
            punctuation: String::new(),
            name: None,
            tex: String::new(),
            tag: String::new(),
            labels: Vec::new(),
        })
    }

    pub(crate) fn flaw(&self, reason: &str) -> Diagnostic {
        Diagnostic::warning(&self.source, format!("cannot typeset {:.200}: {reason}", self.tex))
    }

    pub(crate) fn as_written(&self) -> String {
        self.written_with(self.source.text())
    }

    /// Between its dollar signs, and with its punctuation.
    pub(crate) fn written_with(&self, source: &str) -> String {
        let mark = if self.displayed { "$$" } else { "$" };
        format!("{mark}{source}{mark}{}", self.punctuation)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Link {
    /// If that of a link is empty, resolving supplies it.
    pub(crate) text: Vec<Inline>,
    pub(crate) target: Target,
    /// Such as a title, or the width of an image.
    pub(crate) attributes: Attributes,
}

impl Link {
    pub(crate) fn new(text: Vec<Inline>, target: Target) -> Self {
        Self { text, target, attributes: Vec::new() }
    }

    /// Whether its text is just its address.
    pub(crate) fn is_bare(&self) -> bool {
        let (Target::Written(address), [Inline::Text(text)]) = (&self.target, &self.text[..])
        else {
            return false;
        };
        let scheme = address.text().strip_suffix(text.as_str());
        address.text().contains(':') && matches!(scheme, Some("" | "http://" | "mailto:"))
    }

    /// The width that an image is given in pixels, in points.
    pub(crate) fn width(&self) -> Option<f64> {
        let (_, written) = self.attributes.iter().find(|(name, _)| *name == "width")?;
        let pixels: u16 = written.trim_end_matches("px").parse().ok()?;
        (pixels > 0).then(|| 0.75 * f64::from(pixels))
    }

    /// What print says of an image that it cannot show.
    pub(crate) fn description(&self) -> Vec<Inline> {
        match &self.target {
            Target::Url(name) | Target::File { name, .. } if self.text.is_empty() => {
                vec![Inline::Code(name.clone())]
            }
            _ => self.text.clone(),
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    /// An address as it is written.
    Written(Span),
    /// The entry of the function with this name.
    Function(Span),
    /// If it is relative, it leads from the top of the output folder.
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
    /// If `id` has white space, which HTML forbids, an id without any. Filled in by resolving.
    pub(crate) alias: Option<String>,
}
