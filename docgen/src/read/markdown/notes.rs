//! Footnotes. The tree has each at its first mark in a chapter.

use std::collections::{HashMap, HashSet};

use super::blocks::Reader;
use super::nodes::Definition;
use crate::base::Diagnostic;
use crate::base::source::Span;
use crate::document::tree::{Inline, Note};

/// Of notes in notes.
const MAX_DEPTH: usize = 4;

pub(super) struct Notes<'a> {
    all: &'a [Definition],
    /// The position of the first with each label, in lower case.
    by_label: HashMap<String, usize>,
    used: HashSet<usize>,
    in_this_chapter: HashSet<usize>,
    /// How many more bytes of notes may be copied to where they are used.
    room: usize,
    depth: usize,
}

impl<'a> Notes<'a> {
    /// `length` is that of the whole text.
    pub(super) fn new(all: &'a [Definition], length: usize) -> Self {
        let labels = all.iter().enumerate().rev().map(|(at, note)| (note.label.to_lowercase(), at));
        Self {
            all,
            by_label: labels.collect(),
            used: HashSet::new(),
            in_this_chapter: HashSet::new(),
            room: 4 * length + (1 << 20),
            depth: 0,
        }
    }

    /// Another page cannot show the notes of the last.
    pub(super) fn start_chapter(&mut self) {
        if self.depth == 0 {
            self.in_this_chapter.clear();
        }
    }
}

impl Reader<'_, '_> {
    pub(super) fn note(&mut self, written: &str, place: &Span) -> Inline {
        let (notes, label) = (&mut self.notes, written.to_lowercase());
        let as_written = Inline::Text(format!("[^{written}]"));
        let Some(&position) = notes.by_label.get(&label) else { return as_written };
        if notes.in_this_chapter.contains(&position) {
            return Inline::FootnoteAgain(Note { label, ..Note::default() });
        }
        let definition = &notes.all[position];
        if notes.depth == MAX_DEPTH || notes.room < definition.length {
            let message =
                format!("a note inside {MAX_DEPTH} others, or in this many chapters, is left out");
            self.reading.warn(place, message);
            return as_written;
        }
        notes.used.insert(position);
        notes.in_this_chapter.insert(position);
        (notes.room, notes.depth) = (notes.room - definition.length, notes.depth + 1);
        let blocks = self.blocks(&definition.node.children);
        self.notes.depth -= 1;
        Inline::Footnote(Note { label, blocks, number: 0 })
    }

    pub(super) fn warn_of_unused_notes(&mut self) {
        let Notes { all, by_label, used, .. } = &self.notes;
        for (position, note) in all.iter().enumerate().filter(|(at, _)| !used.contains(at)) {
            let message = if by_label[&note.label.to_lowercase()] == position {
                "no mark refers to this note, so it is left out"
            } else {
                "an earlier note has this label, so this one is left out"
            };
            self.reading
                .diagnostics
                .push(Diagnostic::warning(&note.node.place, message).hiding_examples());
        }
    }
}
