//! Tables, in Markdown and in HTML.

use std::mem;

use pulldown_cmark::{Alignment, Tag};

use super::blocks::Reader;
use super::html::HtmlTag;
use super::inline::{take_attributes, trimmed};
use super::nodes::{Kind, Node};
use crate::document::markdown::CAPTION_MARK;
use crate::document::tree::{Align, Block, Caption, Cell, Inline, Table};

/// Each row is filled up to the longest, so one very long row must not make all others as long.
const MAX_COLUMNS: usize = 256;
/// A cell that spans rows pushes others aside, and so makes rows longer too.
const MAX_COVERED: usize = 4096;

impl Table {
    /// Takes the paragraph after the table, if that starts with `Table: ` or `: `.
    pub(super) fn take_caption(&mut self, paragraph: &mut Vec<Inline>) -> bool {
        let Some(Inline::Text(start)) = paragraph.first_mut().filter(|_| self.caption.is_none())
        else {
            return false;
        };
        let Some(mark) = [CAPTION_MARK, ": "].into_iter().find(|mark| start.starts_with(mark))
        else {
            return false;
        };
        start.drain(..mark.len());
        let id = take_attributes(paragraph).flatten();
        self.caption = Some(Caption::new(trimmed(mem::take(paragraph)), id));
        true
    }
}

fn alignment(tag: &HtmlTag) -> Option<Align> {
    let style = tag.attribute("style").unwrap_or("").replace(' ', "");
    Align::ALL.into_iter().find(|align| {
        tag.attribute("align").is_some_and(|own| own.eq_ignore_ascii_case(align.name()))
            || style.contains(&format!("text-align:{}", align.name()))
    })
}

impl Reader<'_, '_> {
    pub(super) fn table(&mut self, alignments: &[Alignment], rows: &[Node]) -> Table {
        let row = |row: &Node| {
            let cell = |(column, cell): (usize, &Node)| {
                let align = match alignments.get(column) {
                    Some(Alignment::Left) => Some(Align::Left),
                    Some(Alignment::Center) => Some(Align::Center),
                    Some(Alignment::Right) => Some(Align::Right),
                    Some(Alignment::None) | None => None,
                };
                let is_head = matches!(row.kind, Kind::Markdown(Tag::TableHead));
                Cell {
                    blocks: self.blocks(std::slice::from_ref(cell)),
                    is_head,
                    align,
                    columns: 1,
                    rows: 1,
                }
            };
            // A table that is flattened has text in place of its cells.
            let cells =
                if row.children.is_empty() { std::slice::from_ref(row) } else { &row.children };
            cells.iter().enumerate().map(cell).collect()
        };
        Table { rows: rows.iter().map(row).collect(), caption: None }
    }

    /// As in a browser, what stands in the table but in no cell comes before it.
    pub(super) fn html_table(&mut self, nodes: &[Node]) -> Vec<Block> {
        let (mut table, mut blocks) = (Table { rows: Vec::new(), caption: None }, Vec::new());
        self.add_rows(nodes, &mut table, &mut blocks);
        table.rows.retain(|row| !row.is_empty());
        let covered = table.rows.iter().flatten().map(|cell| cell.columns * cell.rows - 1);
        if covered.sum::<usize>() > MAX_COVERED {
            let message = format!("its cells span over {MAX_COVERED} others, so none spans any");
            self.reading.warn(&nodes[0].place, message);
            table.rows.iter_mut().flatten().for_each(|cell| (cell.columns, cell.rows) = (1, 1));
        }
        match table.caption.take_if(|_| table.rows.is_empty()) {
            Some(caption) => blocks.push(Block::Paragraph(caption.text)),
            None => blocks.extend((!table.rows.is_empty()).then_some(Block::Table(table))),
        }
        blocks
    }

    fn add_rows(&mut self, nodes: &[Node], table: &mut Table, strays: &mut Vec<Block>) {
        for node in nodes {
            match node.tag().map(|tag| (tag.name, tag)) {
                Some(("thead" | "tbody" | "tfoot" | "tr", _)) => {
                    table.rows.push(Vec::new());
                    self.add_rows(&node.children, table, strays);
                    table.rows.push(Vec::new());
                }
                Some(("td" | "th", tag)) => {
                    let span = |name| {
                        let count = tag.attribute(name).and_then(|count| count.trim().parse().ok());
                        count.unwrap_or(1).clamp(1, Table::MAX_SPAN)
                    };
                    let (is_head, align) = (tag.name == "th", alignment(tag));
                    let (columns, rows) = (span("colspan"), span("rowspan"));
                    let cell =
                        Cell { blocks: self.content_of(node), is_head, align, columns, rows };
                    let width =
                        |row: &Vec<Cell>| row.iter().map(|cell| cell.columns).sum::<usize>();
                    match table.rows.last_mut().filter(|row| width(row) < MAX_COLUMNS) {
                        Some(row) => row.push(cell),
                        None => table.rows.push(vec![cell]),
                    }
                }
                Some(("caption", tag)) if table.caption.is_none() => {
                    let text = trimmed(self.inlines(&node.children));
                    table.caption = Some(Caption::new(text, tag.attribute("id").map(String::from)));
                }
                _ => strays.extend(self.blocks(std::slice::from_ref(node))),
            }
        }
    }
}
