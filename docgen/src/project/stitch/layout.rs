//! Where each line of a tangled file comes from, and where a new line could go.

use std::ops::Range;

use crate::document::code::{Event, Listings, whole_line};

/// One appearance of a block of code in a file.
pub(super) struct Use {
    /// Its position among the book's listings.
    pub(super) listing: usize,
    pub(super) indent: String,
    /// Of the tangled file.
    pub(super) lines: Range<usize>,
}

/// A line of a block in one of its uses, or the gap before that line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Spot {
    /// The position of the use.
    pub(super) owner: usize,
    pub(super) position: usize,
}

impl Spot {
    pub(super) fn next(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

pub(super) struct Layout<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) uses: Vec<Use>,
    pub(super) lines: Vec<(String, Spot)>,
    /// Before each line and after the last: the gaps in blocks that lie there, in reading order.
    pub(super) gaps: Vec<Vec<Spot>>,
}

impl<'a> Layout<'a> {
    pub(super) fn of(listings: &Listings<'a>, name: Option<&'a str>, roots: &[usize]) -> Self {
        let mut layout = Self { name, uses: Vec::new(), lines: Vec::new(), gaps: vec![Vec::new()] };
        let mut open = Vec::new();
        for &root in roots {
            listings.expand(root, &mut Vec::new(), &mut |event| layout.add(event, &mut open));
        }
        // An empty block has no line to tell where it stands, and a transcript is no code.
        let takes_code = |gap: &Spot| {
            let listing = &listings.all[layout.uses[gap.owner].listing];
            !listing.is_transcript && !listing.code.lines.is_empty()
        };
        layout.gaps.iter_mut().for_each(|gaps| gaps.retain(takes_code));
        layout
    }

    /// `open` is the chain of uses being expanded.
    fn add(&mut self, event: Event, open: &mut Vec<usize>) {
        let (count, owner) = (self.lines.len(), open.last().copied().unwrap_or(0));
        let gap = match event {
            Event::Enter(listing, indent) => {
                open.push(self.uses.len());
                self.uses.push(Use { listing, indent: indent.into(), lines: count..count });
                Spot { owner: self.uses.len() - 1, position: 0 }
            }
            Event::Line(position, indent, line) => {
                self.lines.push((indent.to_owned() + &whole_line(line), Spot { owner, position }));
                self.gaps.push(Vec::new());
                Spot { owner, position }.next()
            }
            Event::Expanded(position) => Spot { owner, position }.next(),
            Event::Leave => {
                self.uses[owner].lines.end = count;
                open.pop();
                return;
            }
        };
        self.gaps[self.lines.len()].push(gap);
    }
}
