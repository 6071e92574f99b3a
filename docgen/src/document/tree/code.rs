//! Blocks of code, and what they are for.

use std::collections::BTreeMap;

use super::{Inline, Place};
use crate::base::source::Span;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Code {
    /// Without their indent.
    pub(crate) lines: Vec<Span>,
    /// What follows the fence of code that is not Yacas, such as `rust,ignore`.
    pub(crate) info: String,
    /// The positions of the lines that the author has folded away, in order.
    pub(crate) folded: Vec<usize>,
    /// If it is a chunk or uses one. Filled in by resolving.
    pub(crate) links: Option<Box<CodeLinks>>,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct CodeLinks {
    /// Of a block that is no chunk.
    pub(crate) id: Option<String>,
    /// The chunk that a line names, by the line's position.
    pub(crate) chunks: BTreeMap<usize, Place>,
    /// Says where a chunk is used and continued.
    pub(crate) note: Vec<Inline>,
}

impl Code {
    /// `None` for Yacas.
    pub(crate) fn language(&self) -> Option<&str> {
        self.info.split([' ', '\t', ',', '{', '}', '.']).find(|word| !word.is_empty())
    }

    pub(crate) fn is_yacas(&self) -> bool {
        self.language().is_none_or(|name| name.eq_ignore_ascii_case("yacas"))
    }

    pub(crate) fn chunk_at(&self, line: usize) -> Option<&Place> {
        self.links.as_ref()?.chunks.get(&line)
    }

    pub(crate) fn shown_lines(&self) -> impl Iterator<Item = &Span> {
        self.lines.iter().enumerate().filter(|(at, _)| !self.is_folded(*at)).map(|(_, line)| line)
    }

    pub(crate) fn is_folded(&self, line: usize) -> bool {
        self.folded.binary_search(&line).is_ok()
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Role {
    /// Part of the program, even if it looks like a transcript.
    Program,
    Chunk(Chunk),
    /// Only for reading.
    Shown,
    Transcript(Examples),
    /// A tested transcript, which shares its interpreter with all others of this name.
    Session(Span),
}

/// Code that is part of the program wherever its name is used.
#[derive(Clone, PartialEq)]
pub(crate) struct Chunk {
    pub(crate) name: Span,
    /// A file that the whole chunk goes to.
    pub(crate) file: Option<Span>,
    /// Its entry in the index, which links lead to. Filled in by resolving.
    pub(crate) anchor: Vec<Inline>,
}

/// Code that runs before examples, and is not shown.
#[derive(Clone, PartialEq)]
pub(crate) struct Setup {
    pub(crate) session: Option<Span>,
    pub(crate) lines: Vec<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Examples {
    Tested,
    Untested,
}

pub(crate) fn is_transcript(lines: &[Span]) -> bool {
    lines.iter().any(|line| has_prompt(line.text()))
}

pub(crate) fn has_prompt(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("In>") || line.starts_with("Out>")
}
