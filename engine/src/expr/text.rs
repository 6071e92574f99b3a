//! Strings, indexed by character.

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::rc::Rc;

/// Below this many bytes for each piece, copying is cheaper than remembering the pieces.
const BYTES_PER_PIECE: usize = 128;

/// An immutable string that knows its length in characters. A long concatenation is put off until
/// its text is needed, so that a string can be built up in linear time.
pub struct Text {
    /// The last eight bytes. They tell most keys apart without a look at the text.
    ending: u64,
    bytes: usize,
    characters: usize,
    text: OnceCell<String>,
    /// While there is no text: the two halves, and the number of pieces in all.
    halves: Cell<Option<Box<[Rc<Text>; 2]>>>,
    pieces: Cell<usize>,
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.ending == other.ending && self.bytes == other.bytes && self.as_str() == other.as_str()
    }
}

/// Without recursion, since the halves may be nested deep.
impl Drop for Text {
    fn drop(&mut self) {
        let Some(halves) = self.halves.take() else { return };
        let mut waiting = Vec::from(*halves);
        while let Some(half) = waiting.pop() {
            waiting.extend(
                Rc::into_inner(half)
                    .and_then(|half| half.halves.take())
                    .into_iter()
                    .flat_map(|h| *h),
            );
        }
    }
}

impl Text {
    pub(crate) fn new(text: String) -> Self {
        let last = text.bytes().skip(text.len().saturating_sub(8));
        Self {
            ending: last.fold(0, |ending, byte| ending << 8 | u64::from(byte)),
            bytes: text.len(),
            characters: text.chars().count(),
            text: text.into(),
            halves: Cell::new(None),
            pieces: Cell::new(1),
        }
    }

    pub(crate) fn joined(left: &Rc<Self>, right: &Rc<Self>) -> Self {
        let shifted = left.ending.checked_shl(8 * right.bytes.min(8) as u32).unwrap_or(0);
        let whole = Self {
            ending: shifted | right.ending,
            bytes: left.bytes + right.bytes,
            characters: left.characters + right.characters,
            text: OnceCell::new(),
            halves: Cell::new(Some(Box::new([left.clone(), right.clone()]))),
            pieces: Cell::new(left.pieces.get() + right.pieces.get()),
        };
        if whole.pieces.get() * BYTES_PER_PIECE > whole.bytes {
            whole.as_str();
        }
        whole
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        self.text.get_or_init(|| self.gather())
    }

    fn gather(&self) -> String {
        let mut text = String::with_capacity(self.bytes);
        self.pieces.set(1);
        let mut waiting: Vec<_> = self.halves.take().into_iter().flat_map(|h| *h).rev().collect();
        while let Some(piece) = waiting.pop() {
            let halves = piece.halves.take();
            waiting.extend(halves.iter().flat_map(|halves| halves.iter().rev().cloned()));
            text += piece.text.get().map_or("", String::as_str);
            piece.halves.set(halves);
        }
        text
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn len(&self) -> usize {
        self.characters
    }

    /// The bytes of `count` characters from `first`, which counts from 1.
    pub(crate) fn span(&self, first: usize, count: usize) -> Option<Range<usize>> {
        let start = first.checked_sub(1)?;
        let end = start.checked_add(count).filter(|&end| end <= self.characters)?;
        if self.characters == self.bytes {
            return Some(start..end);
        }
        let offset = |n| self.as_str().char_indices().nth(n).map_or(self.bytes, |(at, _)| at);
        Some(offset(start)..offset(end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_concatenation_equals_its_text_whenever_it_is_gathered() {
        let (mut built, mut model) = (Rc::new(Text::new(String::new())), String::new());
        for step in 0..20_000 {
            let piece = Rc::new(Text::new("é1".repeat(step % 5)));
            let at = if step % 3 == 0 { 0 } else { model.len() };
            model.insert_str(at, piece.as_str());
            built = Rc::new(if at == 0 {
                Text::joined(&piece, &built)
            } else {
                Text::joined(&built, &piece)
            });
            if step % 4999 == 0 {
                assert!(*built == Text::new(model.clone()) && built.len() == model.chars().count());
            }
        }
    }
}
