//! What one line is, going by its start.

use crate::base::source::Span;
use crate::document::labels::{Label, label};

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

/// Whether the text starts with a label, known or not.
pub(crate) fn is_label(text: &Span) -> bool {
    matches!(classify(text), Line::Label(..) | Line::UnknownLabel(_) | Line::Item(..))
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
