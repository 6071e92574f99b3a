//! Writes a file's parts as Markdown.

mod blocks;
mod inlines;
mod table;

use std::collections::HashMap;

use super::{Losses, escape};
use crate::base::source::Span;
use crate::document::tree::{Attributes, Examples, Part, Role};

pub(crate) fn write(parts: &[Part], losses: &mut Losses) -> String {
    let mut writer = Writer {
        losses,
        notes: Vec::new(),
        note_numbers: HashMap::new(),
        mode: None,
        role: None,
        file: None,
        after_list: false,
    };
    let part = |(position, part): (usize, &Part)| match part {
        Part::Title(title) => format!("{}\n{}", comment("*BOOK"), writer.titled("#", title)),
        Part::Chapter(heading) => writer.heading(heading),
        Part::Blurb(text) => format!("{}\n{}", comment("*BLURB"), writer.paragraph(text)),
        Part::Include(name) => {
            comment(&format!("*INCLUDE {}", name.text().trim_end_matches(".txt")))
        }
        Part::Comment(text) if position == 0 && is_front_matter(text) => text.clone(),
        Part::Comment(text) => writer.remark(text),
        Part::Block(block) => writer.block(block),
    };
    let mut pieces: Vec<_> = parts.iter().enumerate().map(part).collect();
    let note = |(number, note): (usize, &String)| indented(note, &format!("[^{number}]: "), "    ");
    pieces.extend((1..).zip(&writer.notes).map(note));
    separated(pieces) + "\n"
}

fn is_front_matter(text: &str) -> bool {
    let has_marks = |mark: &&str| text.starts_with(&format!("{mark}\n")) && text.ends_with(mark);
    ["---", "+++"].iter().any(has_marks)
        && text.lines().nth(1).is_some_and(|line| line.contains([':', '=']))
}

fn separated(mut pieces: Vec<String>) -> String {
    pieces.retain(|piece| !piece.is_empty());
    pieces.join("\n\n")
}

fn comment(label: &str) -> String {
    format!("<!-- {label} -->")
}

/// With `first` before its first line, and `other` before each other that is not empty.
fn indented(text: &str, first: &str, other: &str) -> String {
    let line = |(position, line): (usize, &str)| match position {
        0 => format!("{first}{line}"),
        _ if line.is_empty() => other.trim_end().into(),
        _ => format!("{other}{line}"),
    };
    text.split('\n').enumerate().map(line).collect::<Vec<_>>().join("\n")
}

/// More backticks than any run in the text.
fn backticks(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(least - 1) + 1)
}

fn start_tag(tag: &str, attributes: &Attributes) -> String {
    format!("<{tag}{}>", escape::attributes(attributes))
}

/// What follows a heading, a caption or a formula that has an id.
fn named(id: &Option<String>) -> String {
    id.as_ref().map(|id| format!(" {{#{id}}}")).unwrap_or_default()
}

struct Writer<'a> {
    losses: &'a mut Losses,
    notes: Vec<String>,
    /// By their labels.
    note_numbers: HashMap<String, usize>,
    /// What the last heading says about examples.
    mode: Option<Examples>,
    role: Option<Role>,
    /// Where code goes.
    file: Option<Span>,
    after_list: bool,
}

impl Writer<'_> {
    /// A comment that is no label.
    fn remark(&mut self, text: &str) -> String {
        self.losses.note_if(text.contains("-->"), "an arrow in a comment was given a space");
        let text = text.replace("-->", "-- >");
        comment(&if text.trim_start().starts_with('*') {
            indented(&text, "*REM ", "*REM ")
        } else {
            text
        })
    }
}
