//! Blocks as Typst.

use std::collections::BTreeMap;

use super::book::Writer;
use super::inlines::typed;
use super::quoted;
use crate::document::tree::{
    self, Block, Caption, Cell, Chunk, Code, Command, Definition, Figure, Heading, Inline, Level,
    List, Role, Slot, Table, plain,
};
use crate::write::highlight;

/// Typst refuses what is nested much deeper, so that is set without its indent or style.
pub(super) const MAX_DEPTH: usize = 10;

fn listing(code: &Code) -> String {
    let line = |pieces: Vec<_>| {
        let mut column = 0;
        let piece = |(class, text)| match class {
            "keyword" | "type" => format!("(known(\"{class}\"),{}),", typed(text, &mut column)),
            _ => format!("(\"{class}\",{}),", typed(text, &mut column)),
        };
        format!("({}),\n", pieces.into_iter().map(piece).collect::<String>())
    };
    let shown =
        highlight::lines(code).into_iter().enumerate().filter(|(at, _)| !code.is_folded(*at));
    format!("#listing(\n{})", shown.map(|(_, pieces)| line(pieces)).collect::<String>())
}

impl Writer<'_> {
    pub(super) fn blocks(&mut self, blocks: &[Block]) -> String {
        let (mut source, mut anchors) = (String::new(), String::new());
        self.depth += 1;
        for (position, block) in blocks.iter().enumerate() {
            let next = blocks[position + 1..]
                .iter()
                .take(2)
                .find(|next| !matches!(next, Block::Role(Role::Shown)));
            match (block, next) {
                (Block::Paragraph(text), _) if tree::is_blank(text) => {
                    anchors += &self.asides(text)
                }
                // It stays on the page of the code that it announces.
                (Block::Paragraph(text), Some(Block::Code(_))) if is_short_sentence(text) => {
                    source += &format!("#lead-in[{anchors}{}]\n\n", self.inlines(text));
                    anchors.clear();
                }
                _ => source += &(std::mem::take(&mut anchors) + &self.block(block) + "\n\n"),
            }
        }
        self.depth -= 1;
        source + &anchors
    }

    /// As the argument of a function.
    pub(super) fn content(&mut self, blocks: &[Block]) -> String {
        format!("[{}]", self.blocks(blocks).trim_end())
    }

    fn inside(&mut self, call: &str, blocks: &[Block]) -> String {
        if self.depth > MAX_DEPTH {
            self.blocks(blocks)
        } else {
            format!("#{call}{}", self.content(blocks))
        }
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph(text) => self.inlines(text),
            Block::Intro(text) => format!("#intro[{}]", self.inlines(text)),
            Block::Code(code) => self.code(code),
            Block::List(list) => self.list(list),
            Block::Definitions(all) => all.iter().map(|one| self.definition(one)).collect(),
            Block::Heading(heading) => self.heading(heading),
            Block::Entry(commands) => self.entry(commands),
            Block::Topic(topic, id) => {
                format!("{}#topic({})", self.targets(id), self.word(topic.title))
            }
            Block::Availability(kind) => format!("#availability({})", self.word(kind)),
            Block::SeeAlso(links) => {
                format!("#see-also({})[{}]", self.word("See also"), self.inlines(links))
            }
            Block::PageBreak => "#colbreak(weak: true)".into(),
            Block::Rule => "#rule()".into(),
            Block::Quote(blocks) => self.inside("quotation", blocks),
            Block::Alert(title, blocks) if self.depth > MAX_DEPTH => {
                format!("#topic({})\n{}", self.word(title), self.blocks(blocks))
            }
            Block::Alert(title, blocks) => {
                self.inside(&format!("alert({}, {})", quoted(title), self.word(title)), blocks)
            }
            Block::Table(table) => self.table(table),
            Block::Figure(Figure { picture, caption }) => format!(
                "#captioned({}, \"{}\")[{}{}][{}]",
                self.word("Figure"),
                caption.number,
                self.targets(&caption.id),
                self.inlines(picture),
                self.inlines(&caption.text)
            ),
            Block::Element(element, blocks) if element.is_title() => {
                self.inside("element-title", blocks)
            }
            Block::Element(element, blocks) if element.is_centred() => {
                self.inside("align(center)", blocks)
            }
            Block::Element(_, blocks) => self.blocks(blocks),
            Block::Role(Role::Chunk(Chunk { name, anchor, .. })) => {
                format!("{}#chunk({})", self.inlines(anchor), quoted(name.text()))
            }
            Block::Role(_) | Block::Setup(_) | Block::ScriptFile(_) => String::new(),
        }
    }

    /// The links are rules around the listing, since a book's own template takes only strings.
    fn code(&mut self, code: &Code) -> String {
        let Some(links) = &code.links else { return listing(code) };
        let name =
            |(&line, place): (&usize, _)| (typed(code.lines[line].text().trim(), &mut 0), place);
        let names: BTreeMap<_, _> = links.chunks.iter().map(name).collect();
        let rule = |(name, place)| format!("#show {name}: link.with({})\n", self.label_of(place));
        let rules: String = names.into_iter().map(rule).collect();
        let linked = format!("{}#[{rules}{}]", self.targets(&links.id), listing(code));
        if links.note.is_empty() {
            return linked;
        }
        format!("#with-note[{linked}][{}]", self.inlines(&links.note))
    }

    fn targets<'a>(&mut self, ids: impl IntoIterator<Item = &'a String>) -> String {
        ids.into_iter().map(|id| self.target(id)).collect()
    }

    fn list(&mut self, List { start, is_tight, items }: &List) -> String {
        if self.depth > MAX_DEPTH {
            let item = |(position, item): (u64, &Vec<Block>)| {
                let marker = start.map_or("•".into(), |start| format!("{}.", start + position));
                format!("#\"{marker}\"; {}", self.blocks(item))
            };
            return (0..).zip(items).map(item).collect();
        }
        let kind = start.map_or("list(".into(), |start| format!("enum(start: {start}, "));
        let items: String = items.iter().map(|item| self.content(item) + ",").collect();
        // Fractions in lines that are close would touch.
        let spacing = if *is_tight && !items.contains("frac(") { "spacing: 0.58em, " } else { "" };
        format!("#{kind}tight: false, {spacing}{items})")
    }

    fn definition(&mut self, Definition { term, meanings }: &Definition) -> String {
        let term = format!("#term[{}]\n", self.inlines(term));
        meanings
            .iter()
            .fold(term, |source, meaning| source + &self.inside("meaning", meaning) + "\n")
    }

    fn table(&mut self, table: &Table) -> String {
        let caption = table.caption.as_ref().map(|Caption { text, id, number }| {
            let (kind, target) = (self.word("Table"), self.targets(id));
            format!("#table-caption({kind}, \"{number}\")[{target}{}]\n", self.inlines(text))
        });
        let caption = caption.unwrap_or_default();
        if self.depth > MAX_DEPTH {
            return table
                .rows
                .iter()
                .flatten()
                .fold(caption, |all, cell| all + &self.blocks(&cell.blocks));
        }
        let shares: String =
            table.column_shares().iter().map(|share| format!("{share:.3}fr,")).collect();
        // A head is repeated on each page, but a note or an anchor must stand once.
        let mut has_asides = false;
        for cell in table.rows.iter().take(table.head_rows()).flatten() {
            tree::each_text(&cell.blocks, &mut |text| has_asides |= !tree::asides(text).is_empty());
        }
        if table.is_simple() && !has_asides {
            let cells: String =
                table.rows.iter().flatten().map(|cell| self.cell(cell) + ",").collect();
            return format!("{caption}#tabular(({shares}), {cells})");
        }
        let (grid, mut cells) = (table.grid(), String::new());
        for (y, row) in grid.iter().enumerate() {
            for (x, slot) in row.iter().enumerate() {
                let Slot::Cell(cell) = slot else { continue };
                let (columns, rows) = (cell.columns, cell.rows.min(grid.len() - y));
                let body =
                    format!("{}({})", if cell.is_head { "strong" } else { "" }, self.cell(cell));
                cells += &format!(
                    "table.cell(x: {x}, y: {y}, colspan: {columns}, rowspan: {rows}, {body}),"
                );
            }
        }
        format!("{caption}#spanned(({shares}), {cells})")
    }

    fn cell(&mut self, Cell { blocks, align, .. }: &Cell) -> String {
        let call = align.map(|align| format!("align({})", align.name()));
        call.unwrap_or_default() + &self.content(blocks)
    }

    fn heading(&mut self, heading: &Heading) -> String {
        let call = match heading.level {
            Level::Section if !heading.number.is_empty() => {
                format!("section(\"{}\")", heading.number)
            }
            Level::Chapter | Level::Section => "plain-section".into(),
            Level::Subsection => "subsection".into(),
            Level::Minor => "minor".into(),
            Level::Fifth | Level::Sixth => "least".into(),
        };
        self.titled(&call, heading)
    }

    /// The title is repeated in the contents, so its places and notes come apart.
    pub(super) fn titled(&mut self, call: &str, heading: &Heading) -> String {
        let is_note =
            |aside: &Inline| matches!(aside, Inline::Footnote(_) | Inline::FootnoteAgain(_));
        let (notes, places): (Vec<_>, Vec<_>) =
            tree::asides(&heading.title).into_iter().partition(is_note);
        let targets = self.targets(heading.ids()) + &self.inlines(&places);
        let (title, notes) = (self.label(&heading.title), self.inlines(&notes));
        if notes.is_empty() {
            return format!("#{call}[{title}][{targets}]");
        }
        format!("#with-notes([{notes}], marks => {call}[{title}#marks][{targets}])")
    }

    fn entry(&mut self, commands: &[Command]) -> String {
        let mut groups = String::new();
        for (group, summary) in tree::groups(commands) {
            let (mut names, mut targets) = (String::new(), String::new());
            for Command { name, id, heading_id, .. } in group {
                let code = self.inline(&Inline::Code(name.clone()));
                self.index.add(vec![(name.clone(), code)], Self::name_of(self.chapter, id));
                names += &(quoted(name) + ",");
                targets += &(self.target(id) + &self.targets(heading_id));
            }
            groups += &format!("(({names}), [{targets}{}]),", self.inlines(summary));
        }
        format!("#entry({groups})")
    }
}

fn is_short_sentence(text: &[Inline]) -> bool {
    let is_block =
        |inline: &Inline| matches!(inline, Inline::Formula(formula) if formula.displayed);
    plain(text).len() < 200 && !text.iter().any(is_block)
}
