//! Tables as LaTeX.

use super::{Around, Writer};
use crate::document::settings::Columns;
use crate::document::tree::{self, Align, Block, Cell, Slot, Table};

fn column(share: f64) -> String {
    format!(">{{\\raggedright\\arraybackslash}}p{{\\dimexpr{share:.3}\\linewidth-2\\tabcolsep}}")
}

/// In its cells and in their notes.
fn has_only_text(table: &Table) -> bool {
    let mut is_text = true;
    for cell in table.rows.iter().flatten() {
        tree::each_block(&cell.blocks, &mut |block| {
            is_text &= matches!(block, Block::Paragraph(_))
        });
    }
    is_text
}

impl Writer<'_> {
    pub(super) fn table(&mut self, table: &Table) -> String {
        let mut tex = String::from("\n");
        if let Some(caption) = &table.caption {
            let (kind, target) = (self.word("Table"), self.targets(&caption.id));
            let (number, text) = (&caption.number, self.inlines(&caption.text));
            tex += &format!("\\ydCaption{{{target}{kind} {number}}}{{{text}}}\n");
        }
        let (shares, grid) = (table.column_shares(), table.grid());
        let (head, body) = grid.split_at(table.head_rows());
        let is_long = !self.around.is_boxed;
        let head = self.rows(head, &shares, true);
        tex += &self.deferred_notes();
        // A long table keeps the short notes of its body, but in two columns it is an ordinary one.
        let loses_notes =
            !is_long || self.book.settings.pdf.columns == Columns::Two || !has_only_text(table);
        let body = self.rows(body, &shares, loses_notes);
        let (kind, rule) =
            if is_long { ("longtable", "\\hline\\endhead\n") } else { ("tabular", "\\hline\n") };
        let rule = if head.is_empty() { "" } else { rule };
        let columns: String = shares.iter().copied().map(column).collect();
        tex += &format!(
            "\\begin{{{kind}}}{{{columns}}}\n{}{rule}{body}\\end{{{kind}}}",
            head.trim_end()
        );
        tex + &self.deferred_notes()
    }

    fn rows(&mut self, rows: &[Vec<Slot>], shares: &[f64], defers_notes: bool) -> String {
        let defers_notes = defers_notes || self.around.defers_notes;
        self.within(Around { is_boxed: true, defers_notes, ..self.around }, |writer| {
            let row = |row: &Vec<Slot>| {
                let cell = |(at, slot): (usize, &Slot)| match slot {
                    Slot::Cell(cell) => Some(writer.cell(cell, &shares[at..at + cell.columns])),
                    Slot::Beside => None,
                    Slot::Below | Slot::Empty => Some(String::new()),
                };
                let cells = row.iter().enumerate().filter_map(cell).collect::<Vec<_>>().join(" & ");
                // Nothing may precede `\multicolumn`, and a bracket must not follow the last row's end.
                let start = if cells.starts_with("\\multicolumn") { "" } else { "\\relax " };
                format!("{start}{cells}\\\\\n")
            };
            rows.iter().map(row).collect()
        })
    }

    fn cell(&mut self, cell: &Cell, shares: &[f64]) -> String {
        let text = match cell.text() {
            Some(text) => self.inlines(text),
            None => format!("\\leavevmode {}", self.blocks(&cell.blocks).trim()),
        };
        let text = match cell.align {
            Some(Align::Center) => format!("\\centering\\arraybackslash {text}"),
            Some(Align::Right) => format!("\\raggedleft\\arraybackslash {text}"),
            Some(Align::Left) | None => text,
        };
        match shares.len() {
            1 => text,
            count => {
                format!("\\multicolumn{{{count}}}{{{}}}{{{text}}}", column(shares.iter().sum()))
            }
        }
    }
}
