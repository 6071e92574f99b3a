//! Text that is put together from several files, and knows where each part of it comes from.

use std::ops::Range;
use std::sync::Arc;

use crate::base::source::{SourceFile, Span};

#[derive(Default)]
pub(super) struct Spliced {
    pub(super) text: String,
    /// In order.
    pieces: Vec<Piece>,
}

struct Piece {
    /// Where it starts in the text.
    start: usize,
    file: Arc<SourceFile>,
    range: Range<usize>,
}

impl Spliced {
    pub(super) fn copy(&mut self, file: &Arc<SourceFile>, range: Range<usize>) {
        let start = self.text.len();
        self.text += &file.text[range.clone()];
        self.pieces.push(Piece { start, file: file.clone(), range });
    }

    pub(super) fn copy_span(&mut self, span: &Span) {
        self.copy(&span.file, span.range());
    }

    /// What the range starts with, as far as it lies on one line of one file. Something must have
    /// been copied; text that was added otherwise counts as the end of the piece before it.
    pub(super) fn place(&self, range: Range<usize>) -> Span {
        let after = self.pieces.partition_point(|piece| piece.start <= range.start);
        let piece = &self.pieces[after.saturating_sub(1)];
        let in_file =
            |at: usize| (piece.range.start + at.saturating_sub(piece.start)).min(piece.range.end);
        piece.file.span(in_file(range.start)..in_file(range.end))
    }

    /// A span with just the text of the range, which lies on one line.
    pub(super) fn exactly(&self, range: Range<usize>) -> Span {
        let (text, first) = (&self.text[range.clone()], self.place(range.clone()));
        if first.text() == text {
            return first;
        }
        let last = self.text.floor_char_boundary(range.end - 1);
        self.place(last..range.end).standing_for(text.into())
    }
}
