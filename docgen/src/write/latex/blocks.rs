//! Blocks as LaTeX.

use super::{Around, Writer, escape};
use crate::base::source::Span;
use crate::document::tree::{
    self, Block, Chunk, Code, Command, Definition, Figure, Inline, List, Role,
};

/// LaTeX has no more levels of lists, so deeper ones are set without their indent.
const MAX_LISTS: usize = 4;

impl Writer<'_> {
    pub(super) fn blocks(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block) + "\n").collect()
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph(text) if tree::is_blank(text) => self.inlines(text),
            Block::Paragraph(text) | Block::Intro(text) => format!("\n{}\n", self.inlines(text)),
            Block::Code(code) => self.code(code),
            Block::List(list) => self.list(list),
            Block::Definitions(all) => all.iter().map(|one| self.definition(one)).collect(),
            Block::Heading(heading) => self.heading(heading),
            Block::Entry(commands) => self.entry(commands),
            Block::Topic(topic, id) => {
                format!("\\topic{{{}}}{}", self.word(topic.title), self.target_if_linked(id))
            }
            Block::Availability(kind) => format!("\\availability{{{}}}", self.word(kind)),
            Block::SeeAlso(links) => {
                let title = self.word("See also");
                format!("\\topic{{{title}}}\n{{\\raggedright {}\\par}}", self.inlines(links))
            }
            Block::Rule => "\\ydRule".into(),
            Block::Quote(blocks) => self.indented("quote", "", blocks),
            Block::Alert(title, blocks) => {
                self.indented("quote", &format!("\\ydHeading{{{}}}", self.word(title)), blocks)
            }
            Block::Table(table) => self.table(table),
            Block::Figure(figure) => self.figure(figure),
            Block::Element(element, blocks) if element.is_title() => {
                format!("\n{{\\bfseries {}\\par}}", self.blocks(blocks))
            }
            Block::Element(element, blocks) if element.is_centred() => {
                format!("\n{{\\centering {}\\par}}", self.blocks(blocks))
            }
            Block::Element(_, blocks) => self.blocks(blocks),
            Block::Role(Role::Chunk(Chunk { name, anchor, .. })) => {
                let (anchor, name) = (self.inlines(anchor), escape::text(name.text()));
                format!("\n$\\langle${anchor}\\emph{{{name}}}$\\rangle\\equiv$\\nobreak")
            }
            Block::Role(_) | Block::Setup(_) | Block::ScriptFile(_) => String::new(),
            Block::PageBreak if self.around.is_boxed => String::new(),
            Block::PageBreak => "\\clearpage".into(),
        }
    }

    fn code(&mut self, code: &Code) -> String {
        let line = |(position, line): (usize, &Span)| match code.chunk_at(position) {
            Some(place) => format!(
                "\\codeline{{\\hyperref[{}]{{{}}}}}\n",
                Self::name_of(place.chapter, &place.id),
                escape::code(line.text())
            ),
            None => format!("\\codeline{{{}}}\n", escape::code(line.text())),
        };
        let shown = code.lines.iter().enumerate().filter(|(at, _)| !code.is_folded(*at));
        let tex = format!("\\begin{{code}}\n{}\\end{{code}}", shown.map(line).collect::<String>());
        let Some(links) = &code.links else { return tex };
        let note = match self.inlines(&links.note) {
            note if note.is_empty() => note,
            note => format!("\n{{\\footnotesize {note}\\par}}"),
        };
        self.targets(&links.id) + &tex + &note
    }

    fn figure(&mut self, Figure { picture, caption }: &Figure) -> String {
        let tex = self.within(Around { defers_notes: true, ..self.around }, |writer| {
            format!(
                "\\captioned{{{}}}{{{}{} {}}}{{{}}}",
                writer.inlines(picture),
                writer.targets(&caption.id),
                writer.word("Figure"),
                caption.number,
                writer.inlines(&caption.text)
            )
        });
        tex + &self.deferred_notes()
    }

    /// The blocks after an `\item`, which must not start with a heading or a table.
    fn item(&mut self, blocks: &[Block], is_enumerated: bool) -> String {
        let is_enumerated = is_enumerated || self.around.is_enumerated;
        let around = Around { lists: self.around.lists + 1, is_enumerated, ..self.around };
        let first = blocks.iter().find(|block| {
            !matches!(block, Block::Role(_) | Block::Setup(_) | Block::ScriptFile(_))
        });
        let start = match first {
            Some(Block::Paragraph(text)) if !tree::is_blank(text) => "",
            Some(Block::Code(_) | Block::List(_) | Block::Quote(_) | Block::Heading(_)) => "",
            _ => "\\leavevmode",
        };
        self.within(around, |writer| format!("{start}{}", writer.blocks(blocks)))
    }

    fn indented(&mut self, environment: &str, title: &str, blocks: &[Block]) -> String {
        let inside = format!("{title}{}", self.item(blocks, false));
        if self.around.lists >= MAX_LISTS {
            return inside;
        }
        format!("\\begin{{{environment}}}\n{inside}\\end{{{environment}}}")
    }

    fn definition(&mut self, Definition { term, meanings }: &Definition) -> String {
        let term = format!("\n\\ydHeading{{{}}}\n", self.inlines(term));
        meanings.iter().fold(term, |tex, meaning| tex + &self.indented("quote", "", meaning) + "\n")
    }

    fn list(&mut self, List { start, is_tight, items }: &List) -> String {
        let is_flat = self.around.lists >= MAX_LISTS || items.is_empty();
        // LaTeX starts at 1, and uses letters inside another list.
        let shows_numbers = start.is_some_and(|start| start != 1 || self.around.is_enumerated);
        let item = |(position, item): (u64, &Vec<Block>)| {
            let marker =
                start.map_or("\\textbullet{}".into(), |start| format!("{}.", start + position));
            let text = self.item(item, start.is_some());
            match (is_flat, shows_numbers) {
                (true, _) => format!("\n\n{marker} {}", text.trim_start()),
                (false, true) => format!("\\item[{marker}] {text}"),
                (false, false) => format!("\\item {text}"),
            }
        };
        let spacing = if *is_tight && items.len() > 1 { "\\ydTight" } else { "" };
        let items: String = (0..).zip(items).map(item).collect();
        if is_flat {
            return items;
        }
        let kind = if start.is_some() { "enumerate" } else { "itemize" };
        format!("\\begin{{{kind}}}{spacing}\n{items}\\end{{{kind}}}")
    }

    fn entry(&mut self, commands: &[Command]) -> String {
        let mut tex = String::from("\n\\entryrule");
        for (group, summary) in tree::groups(commands) {
            let name = |command: &Command| vec![Inline::Code(command.name.clone())];
            let names: Vec<_> = group.iter().map(|command| self.inlines(&name(command))).collect();
            let targets: String = group
                .iter()
                .map(|own| self.target(&own.id) + &self.target_if_linked(&own.heading_id))
                .collect();
            tex += &format!(
                "\n\\entry{{\\leavevmode{targets}{}}}{{{}}}",
                names.join(", "),
                self.inlines(summary)
            );
            // Outside any argument, where `\index` reads its own as it stands.
            tex.extend(group.iter().map(|command| self.index(&[name(command)]) + "\\nobreak"));
        }
        tex
    }
}
