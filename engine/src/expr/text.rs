//! Strings, indexed by character.

use std::ops::Range;

/// An immutable string that knows its length in characters.
#[derive(Clone, PartialEq, Eq)]
pub struct Text {
    /// The last bytes. They are compared first, and tell most keys apart without a call.
    ending: u64,
    characters: usize,
    text: String,
}

impl Text {
    pub(crate) fn new(text: String) -> Self {
        let last = text.bytes().skip(text.len().saturating_sub(8));
        let ending = last.fold(0, |ending, byte| ending << 8 | u64::from(byte));
        Self { ending, characters: text.chars().count(), text }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn len(&self) -> usize {
        self.characters
    }

    /// The bytes of `count` characters from `first`, which counts from 1.
    pub(crate) fn span(&self, first: usize, count: usize) -> Option<Range<usize>> {
        let start = first.checked_sub(1)?;
        let end = start.checked_add(count).filter(|&end| end <= self.characters)?;
        if self.characters == self.text.len() {
            return Some(start..end);
        }
        let offset = |n| self.text.char_indices().nth(n).map_or(self.text.len(), |(at, _)| at);
        Some(offset(start)..offset(end))
    }
}
