//! Tables, whose cells may span rows and columns.

use super::{Attributes, Block, Caption, Inline, each_text, plain};

#[derive(Clone, PartialEq)]
pub(crate) struct Table {
    pub(crate) rows: Vec<Vec<Cell>>,
    pub(crate) caption: Option<Caption>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Cell {
    pub(crate) blocks: Vec<Block>,
    pub(crate) is_head: bool,
    pub(crate) align: Option<Align>,
    /// How many it spans.
    pub(crate) columns: usize,
    pub(crate) rows: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Center,
    Right,
}

impl Align {
    pub(crate) const ALL: [Self; 3] = [Self::Left, Self::Center, Self::Right];

    /// As HTML and Typst call it.
    pub(crate) fn name(self) -> &'static str {
        ["left", "center", "right"][self as usize]
    }
}

/// What a table has at one crossing of a row and a column.
#[derive(Clone, Copy)]
pub(crate) enum Slot<'a> {
    Cell(&'a Cell),
    /// Covered by the cell to the left.
    Beside,
    /// Covered by a cell of an earlier row.
    Below,
    Empty,
}

impl Cell {
    /// In HTML.
    pub(crate) fn tag(&self) -> &'static str {
        if self.is_head { "th" } else { "td" }
    }

    /// In HTML.
    pub(crate) fn attributes(&self) -> Attributes {
        let spans = [("colspan", self.columns), ("rowspan", self.rows)]
            .into_iter()
            .filter(|span| span.1 > 1);
        let style = self.align.map(|align| ("style", format!("text-align: {}", align.name())));
        spans.map(|(name, count)| (name, count.to_string())).chain(style).collect()
    }

    /// Its text, if it has no more than a paragraph.
    pub(crate) fn text(&self) -> Option<&[Inline]> {
        match &self.blocks[..] {
            [] => Some(&[]),
            [Block::Paragraph(text)] => Some(text),
            _ => None,
        }
    }
}

impl Table {
    /// The most columns or rows that a cell spans.
    pub(crate) const MAX_SPAN: usize = 32;

    /// How many rows at the top have only heads, if others follow them or there is just one.
    pub(crate) fn head_rows(&self) -> usize {
        let is_head = |row: &&Vec<Cell>| row.iter().all(|cell| cell.is_head);
        let count = self.rows.iter().take_while(is_head).count();
        if count == self.rows.len() { count.min(1) } else { count }
    }

    /// Whether Markdown can say it: one row of heads, and one line of text at each crossing.
    pub(crate) fn is_simple(&self) -> bool {
        let is_plain = |cell: &Cell| (cell.columns, cell.rows) == (1, 1) && cell.text().is_some();
        self.head_rows() == 1
            && self.rows.iter().all(|row| row.len() == self.rows[0].len())
            && self.rows.iter().flatten().all(is_plain)
            && self.rows[1..].iter().flatten().all(|cell| !cell.is_head)
    }

    /// Rows of equal length. A cell starts at the first column from which it finds room.
    pub(crate) fn grid(&self) -> Vec<Vec<Slot<'_>>> {
        let mut grid = vec![Vec::new(); self.rows.len()];
        for (top, cells) in self.rows.iter().enumerate() {
            let mut left = 0;
            for cell in cells {
                let is_taken = |slot: &Slot| !matches!(slot, Slot::Empty);
                while grid[top].iter().skip(left).take(cell.columns).any(is_taken) {
                    left += 1;
                }
                let right = left + cell.columns;
                for (down, row) in grid[top..].iter_mut().take(cell.rows).enumerate() {
                    row.resize(row.len().max(right), Slot::Empty);
                    row[left..right].fill(if down == 0 { Slot::Beside } else { Slot::Below });
                }
                grid[top][left] = Slot::Cell(cell);
                left = right;
            }
        }
        let width = grid.iter().map(Vec::len).max().unwrap_or(0);
        grid.iter_mut().for_each(|row| row.resize(width, Slot::Empty));
        grid
    }

    /// The share of the width for each column, by the square root of its longest cell.
    pub(crate) fn column_shares(&self) -> Vec<f64> {
        let length = |slot: &Slot| {
            let Slot::Cell(cell) = slot else { return 0 };
            let mut length = 0;
            each_text(&cell.blocks, &mut |text| length += plain(text).len());
            length / cell.columns
        };
        let grid = self.grid();
        let longest = |column| grid.iter().filter_map(|row| row.get(column).map(length)).max();
        let weights: Vec<_> =
            (0..).map_while(longest).map(|length| (length as f64 + 4.0).sqrt()).collect();
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    }
}
