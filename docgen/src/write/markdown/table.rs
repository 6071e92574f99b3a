//! Tables as Markdown, or as HTML where Markdown cannot say them.

use super::{Writer, named, separated, start_tag};
use crate::document::markdown::CAPTION_MARK;
use crate::document::tree::{Align, Cell, Table};

impl Writer<'_> {
    pub(super) fn table(&mut self, table: &Table) -> String {
        if !table.is_simple() {
            return self.html_table(table);
        }
        let row = |cells: &Vec<Cell>| {
            let cell = |cell: &Cell| {
                self.one_line(cell.text().unwrap_or_default())
                    .replace("\\|", "|")
                    .replace('|', "\\|")
            };
            format!("| {} |", cells.iter().map(cell).collect::<Vec<_>>().join(" | "))
        };
        let mut lines: Vec<_> = table.rows.iter().map(row).collect();
        let rule = |cell: &Cell| match cell.align {
            None => "|---",
            Some(Align::Left) => "|:--",
            Some(Align::Center) => "|:-:",
            Some(Align::Right) => "|--:",
        };
        lines.insert(1, table.rows[0].iter().map(rule).collect::<String>() + "|");
        if let Some(caption) = &table.caption {
            lines.push(format!(
                "\n{CAPTION_MARK}{}{}",
                self.one_line(&caption.text),
                named(&caption.id)
            ));
        }
        lines.join("\n")
    }

    fn html_table(&mut self, table: &Table) -> String {
        let mut pieces = vec!["<table>".to_owned()];
        if let Some(caption) = &table.caption {
            let start =
                start_tag("caption", &caption.id.iter().map(|id| ("id", id.clone())).collect());
            pieces.extend([start, self.paragraph(&caption.text), "</caption>".into()]);
        }
        for row in &table.rows {
            let cells =
                row.iter().map(|cell| self.element(cell.tag(), &cell.attributes(), &cell.blocks));
            pieces.push(format!("<tr>\n{}\n</tr>", cells.collect::<Vec<_>>().join("\n")));
        }
        separated(pieces) + "\n</table>"
    }
}
