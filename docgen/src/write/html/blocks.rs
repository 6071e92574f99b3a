//! Blocks as HTML.

use super::chapter::Renderer;
use super::code::listing;
use super::inlines::{id_attribute, mark};
use crate::document::tree::{
    self, Block, Caption, Cell, Chunk, Code, Command, Definition, Element, Figure, Heading, Level,
    List, Role, Table,
};
use crate::write::escape::{self, attributes};

impl Renderer<'_> {
    pub(super) fn blocks(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block) + "\n").collect()
    }

    /// With no `<p>` around the text of their paragraphs.
    fn tight(&mut self, blocks: &[Block]) -> String {
        let is_text =
            |block: &Block| matches!(block, Block::Paragraph(text) if !tree::is_blank(text));
        if blocks.array_windows().any(|[first, second]| is_text(first) && is_text(second)) {
            return self.blocks(blocks);
        }
        let block = |block: &Block| match block {
            Block::Paragraph(text) => self.inlines(text),
            other => self.block(other),
        };
        blocks.iter().map(block).collect::<Vec<_>>().join("\n")
    }

    /// Its last paragraph is left open, for the link that leads back.
    pub(super) fn note(&mut self, blocks: &[Block]) -> String {
        let (earlier, last) = blocks.split_at(blocks.len().saturating_sub(1));
        self.blocks(earlier) + &self.tight(last)
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph(text) if tree::is_blank(text) => self.inlines(text),
            Block::Paragraph(text) => format!("<p>{}</p>", self.inlines(text)),
            Block::Intro(text) => format!("<p class=\"intro\">{}</p>", self.inlines(text)),
            Block::Code(code) => self.code(code),
            Block::List(list) => self.list(list),
            Block::Definitions(definitions) => self.definitions(definitions),
            Block::Heading(heading) => self.heading(heading),
            Block::Entry(commands) => self.entry(commands),
            Block::Topic(topic, id) => {
                format!("<h4 class=\"topic\"{}>{}</h4>", id_attribute(id), self.word(topic.title))
            }
            Block::Availability(kind) => {
                format!("<p class=\"availability\">{}</p>", self.word(kind))
            }
            Block::SeeAlso(links) => {
                let title = self.word("See also");
                format!("<h4 class=\"topic\">{title}</h4>\n<p>{}</p>", self.inlines(links))
            }
            Block::Rule => "<hr>".into(),
            Block::Quote(blocks) => format!("<blockquote>\n{}</blockquote>", self.blocks(blocks)),
            Block::Alert(title, blocks) => format!(
                "<div class=\"alert alert-{}\" role=\"note\">\n<p class=\"alert-title\">{}</p>\n{}</div>",
                title.to_lowercase(),
                self.word(title),
                self.blocks(blocks)
            ),
            Block::Table(table) => self.table(table),
            Block::Figure(Figure { picture, caption }) => format!(
                "<figure{}>{}\n<figcaption>{}</figcaption></figure>",
                id_attribute(&caption.id),
                self.inlines(picture),
                self.caption("Figure", caption)
            ),
            Block::Element(element @ Element { tag, attributes: own }, blocks) => {
                let inside =
                    if element.is_title() { self.tight(blocks) } else { self.blocks(blocks) };
                format!("<{tag}{}>{inside}</{tag}>", attributes(own))
            }
            Block::Role(Role::Chunk(Chunk { name, anchor, .. })) => {
                let (anchor, name) = (self.inlines(anchor), escape::text(name.text()));
                format!("<p class=\"chunk\">{anchor}⟨{name}⟩ ≡</p>")
            }
            Block::Role(_) | Block::Setup(_) | Block::ScriptFile(_) => String::new(),
            Block::PageBreak => "<div class=\"page-break\"></div>".into(),
        }
    }

    fn code(&mut self, code: &Code) -> String {
        let chunk_at = |line| code.chunk_at(line).map(|place| self.url_of_place(place));
        let html = listing(code, self.entries, &chunk_at);
        let Some(links) = &code.links else { return html };
        let note = match self.inlines(&links.note) {
            note if note.is_empty() => note,
            note => format!("\n<p class=\"chunk-note\">{note}</p>"),
        };
        links.id.as_deref().map(mark).unwrap_or_default() + &html + &note
    }

    fn list(&mut self, List { start, is_tight, items }: &List) -> String {
        let (tag, first) = match start {
            None => ("ul", String::new()),
            Some(1) => ("ol", String::new()),
            Some(start) => ("ol", format!(" start=\"{start}\"")),
        };
        let item = |item: &Vec<Block>| {
            format!("<li>{}</li>\n", if *is_tight { self.tight(item) } else { self.blocks(item) })
        };
        format!("<{tag}{first}>\n{}</{tag}>", items.iter().map(item).collect::<String>())
    }

    fn definitions(&mut self, definitions: &[Definition]) -> String {
        let mut html = String::from("<dl>\n");
        for Definition { term, meanings } in definitions {
            html += &format!("<dt>{}</dt>\n", self.inlines(term));
            html.extend(
                meanings.iter().map(|meaning| format!("<dd>{}</dd>\n", self.tight(meaning))),
            );
        }
        html + "</dl>"
    }

    fn caption(&mut self, kind: &str, Caption { text, number, .. }: &Caption) -> String {
        let kind = self.word(kind);
        format!("<span class=\"numbering\">{kind} {number}</span> {}", self.inlines(text))
    }

    fn table(&mut self, table: &Table) -> String {
        let id = table.caption.as_ref().map(|caption| id_attribute(&caption.id));
        let mut html = format!("<div class=\"table\"{}><table>\n", id.unwrap_or_default());
        if let Some(caption) = &table.caption {
            html += &format!("<caption>{}</caption>\n", self.caption("Table", caption));
        }
        for row in &table.rows {
            html += &format!(
                "<tr>{}</tr>\n",
                row.iter().map(|cell| self.cell(cell)).collect::<String>()
            );
        }
        html + "</table></div>"
    }

    fn cell(&mut self, cell: &Cell) -> String {
        let tag = cell.tag();
        format!("<{tag}{}>{}</{tag}>", attributes(&cell.attributes()), self.tight(&cell.blocks))
    }

    fn heading(&mut self, heading: &Heading) -> String {
        let Heading { level, title, number, id, permalink, aliases, .. } = heading;
        let mut start: String = aliases.iter().map(|id| mark(id)).collect();
        if *level == Level::Section && !number.is_empty() {
            self.number.clone_from(number);
            start += &format!("<span class=\"numbering\">{number}</span> ");
        }
        let link = format!(
            "<a class=\"permalink\"{} href=\"#{}\" aria-label=\"Link\"></a>",
            id_attribute(&(id != permalink).then(|| permalink.clone())),
            escape::url(permalink)
        );
        let (level, id) = (*level as u8, escape::text(id));
        format!("<h{level} id=\"{id}\">{start}{}{link}</h{level}>", self.inlines(title))
    }

    fn entry(&mut self, commands: &[Command]) -> String {
        let mut html = String::from("<header class=\"entry\">\n");
        for (group, summary) in tree::groups(commands) {
            let names: Vec<_> = group.iter().map(|command| self.command(command)).collect();
            html += &format!(
                "<h3>{} <span class=\"summary\">{}</span></h3>\n",
                names.join(", "),
                self.inlines(summary)
            );
        }
        html + "</header>"
    }

    fn command(&mut self, Command { name, id, heading_id, .. }: &Command) -> String {
        let code = format!("<code>{}</code>", escape::text(name));
        self.mention(vec![(name.clone(), code.clone())], id);
        let alias = heading_id.as_deref().map(mark).unwrap_or_default();
        format!("{alias}<a id=\"{}\" href=\"#{}\">{code}</a>", escape::text(id), escape::url(id))
    }
}
