//! What one line is, going by its start.

use crate::source::Span;
use crate::tree::{Examples, Topic};

pub(super) enum Line {
    Blank,
    /// Starts with a TAB: code or, where no code precedes it, perhaps a heading.
    Indented(Option<Rank>),
    /// With its number, if it has one, and its text.
    Item(Option<u32>, Span),
    /// With the rest of the line.
    Label(Label, Span),
    /// With its name.
    UnknownLabel(Span),
    Text,
}

#[derive(Clone, Copy)]
pub(super) enum Rank {
    Book,
    Chapter,
    Section,
    Subsection,
}

#[derive(Clone, Copy)]
pub(super) enum Label {
    Anchor,
    Availability(&'static str),
    Blurb,
    Book,
    Break,
    Chunk,
    Code,
    Command,
    Comment,
    Eval,
    Figure,
    Footnote,
    Heading,
    Image,
    Include,
    Intro,
    NewPage,
    ScriptFile,
    See,
    Topic(Topic),
}

const fn topic(title: &'static str) -> Label {
    Label::Topic(Topic { title, examples: None })
}

const fn examples(title: &'static str) -> Label {
    Label::Topic(Topic { title, examples: Some(Examples::Tested) })
}

const LABELS: &[(&str, Label)] = &[
    ("A", Label::Anchor),
    ("BLURB", Label::Blurb),
    ("BOOK", Label::Book),
    ("BREAK", Label::Break),
    ("CHUNK", Label::Chunk),
    ("CMD", Label::Command),
    ("CODE", Label::Code),
    ("FUNC", Label::Command),
    ("REM", Label::Comment),
    ("EVAL", Label::Eval),
    ("FIGURE", Label::Figure),
    ("FOOT", Label::Footnote),
    ("IMAGE", Label::Image),
    ("HEAD", Label::Heading),
    ("INCLUDE", Label::Include),
    ("INTRO", Label::Intro),
    ("NEWPAGE", Label::NewPage),
    ("YSFILE", Label::ScriptFile),
    ("SEE", Label::See),
    ("STD", Label::Availability("Standard library")),
    ("CORE", Label::Availability("Core function")),
    ("UNIX", Label::Availability("Unix-specific")),
    ("MSWIN", Label::Availability("MS Windows-specific")),
    ("MAC", Label::Availability("Macintosh-specific")),
    ("CALL", topic("Calling format")),
    ("PARMS", topic("Parameters")),
    ("DESC", topic("Description")),
    ("E.G.", examples("Examples")),
    ("EG", examples("Example")),
    ("TEST", examples("Tests")),
];

fn label(name: &str, argument: &str) -> Option<Label> {
    let mut label = LABELS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?.1;
    if let Label::Topic(Topic { examples: Some(mode), .. }) = &mut label
        && argument.split_whitespace().next() == Some("notest")
    {
        *mode = Examples::Untested;
    }
    Some(label)
}

/// The label that makes a generated heading.
pub(crate) fn label_of(heading: &str) -> Option<&'static str> {
    let makes_it = |label: &Label| matches!(label, Label::Availability(title) | Label::Topic(Topic { title, .. }) if *title == heading);
    LABELS.iter().find(|(_, label)| makes_it(label)).map(|(name, _)| *name)
}

pub(crate) fn topic_titled(title: &str) -> Option<Topic> {
    if let Label::Topic(topic) = label(label_of(title)?, "")? { Some(topic) } else { None }
}

/// The label that an unknown one may be a slip for.
pub(super) fn similar_label(name: &str) -> Option<&'static str> {
    let distances = LABELS.iter().map(|(known, _)| (strsim::osa_distance(known, name), *known));
    distances.min().filter(|(distance, _)| *distance <= name.len() / 3).map(|(_, known)| known)
}

pub(super) fn classify(line: &Span) -> Line {
    let text = line.text();
    if text.starts_with('\t') {
        Line::Indented(rank(text))
    } else if text.trim().is_empty() {
        Line::Blank
    } else if let Some(item) = text.strip_prefix("*\t") {
        let item = item.trim_start();
        let numbered = item.split_once('.').and_then(|(number, rest)| {
            // `1.5 litres` is not item 1.
            let is_marker = !rest.starts_with(|c: char| c.is_ascii_digit());
            Some((number.parse().ok().filter(|_| is_marker)?, rest))
        });
        Line::Item(
            numbered.map(|(number, _)| number),
            line.of(numbered.map_or(item, |(_, rest)| rest)).trim(),
        )
    } else if let Some(rest) = text.strip_prefix('*') {
        let (name, argument) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        let looks_like_label = name.starts_with(|c: char| c.is_ascii_uppercase())
            && name.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '.');
        match label(name, argument) {
            Some(label) => Line::Label(label, line.of(argument).trim()),
            None if looks_like_label => Line::UnknownLabel(line.part(0..name.len() + 1)),
            None => Line::Text,
        }
    } else {
        Line::Text
    }
}

/// Of a line that starts with a TAB, and follows no code.
pub(crate) fn is_heading(text: &str) -> bool {
    rank(text).is_some()
}

fn rank(text: &str) -> Option<Rank> {
    let title = text.trim_start();
    let indent = &text[..text.len() - title.len()];
    match indent.bytes().take_while(|&byte| byte == b'\t').count() {
        _ if title.is_empty() => None,
        1 => (indent.replace('\u{a0}', " ") == "\t    ").then_some(Rank::Subsection),
        2 => Some(Rank::Section),
        3 => Some(Rank::Chapter),
        _ => Some(Rank::Book),
    }
}
