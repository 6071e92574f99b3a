//! Reads the TAB and asterisk markup: a pass over lines for blocks, then one over each line for
//! inlines. Any text gives a tree; flaws give warnings as well.

mod blocks;
mod inline;
mod line;

pub(crate) use blocks::read;

use crate::source::Span;
use crate::tree::{Block, Inline};

/// What a file consists of, before files are joined into a book.
pub(crate) enum Part {
    Block(Block),
    Title(Vec<Inline>),
    Blurb(Vec<Inline>),
    Chapter(Vec<Inline>),
    Include(Span),
}
