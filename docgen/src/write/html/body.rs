//! Blocks and inlines as HTML.

use std::mem;

use super::code::{Entries, highlight};
use super::listing::{Function, Mention};
use super::{BookView, ChapterView, Entry, index_page};
use crate::base::Diagnostic;
use crate::document::tree::{
    self, Block, Book, Command, Formula, Heading, Inline, Level, Link, Target, plain,
};
use crate::write::escape;
use crate::write::mathml::Typesetter;

/// A call links to the first of `entries` that has its name.
pub(super) fn chapter(
    books: &[Book],
    book: &Book,
    entries: &[&Entries],
    number: usize,
) -> ChapterView {
    Renderer::new(books, book, entries).chapter(book, number)
}

pub(super) fn overview(books: &[Book], book: &Book, chapters: &[ChapterView]) -> BookView {
    let mut renderer = Renderer::new(books, book, &[]);
    BookView {
        url: escape::url(&book.page(0)),
        index_url: escape::url(&index_page(book)),
        title: renderer.label(&book.title),
        blurb: renderer.label(&book.blurb),
        chapters: chapters[1..].iter().map(|chapter| chapter.entry.clone()).collect(),
    }
}

/// The first entry of each function in the book.
pub(crate) fn entries(book: &Book) -> Entries {
    let mut entries = Entries::new();
    for (number, chapter) in book.chapters.iter().enumerate() {
        let page = escape::url(&book.page(number));
        for (Command { name, id, .. }, _) in chapter.commands() {
            entries.entry(name.clone()).or_insert_with(|| format!("{page}#{}", escape::url(id)));
        }
    }
    entries
}

struct Renderer<'a> {
    entries: &'a [&'a Entries],
    books: &'a [Book],
    settings: &'a crate::document::settings::Settings,
    math: Typesetter,
    /// The address of the page being written, and the number of its current section.
    page: String,
    number: String,
    sections: Vec<Entry>,
    footnotes: Vec<String>,
    mentions: Vec<(Vec<(String, String)>, Mention)>,
    flaws: Vec<Diagnostic>,
}

impl<'a> Renderer<'a> {
    fn new(books: &'a [Book], book: &'a Book, entries: &'a [&'a Entries]) -> Self {
        Self {
            books,
            settings: &book.settings,
            entries,
            math: Typesetter::new(),
            page: String::new(),
            number: String::new(),
            sections: Vec::new(),
            footnotes: Vec::new(),
            mentions: Vec::new(),
            flaws: Vec::new(),
        }
    }

    fn chapter(mut self, book: &Book, number: usize) -> ChapterView {
        let chapter = &book.chapters[number];
        self.page = escape::url(&book.page(number));
        self.number = if number == 0 { "front page".into() } else { number.to_string() };
        let is_opening = |block: &&Block| matches!(block, Block::Intro(_) | Block::Paragraph(_));
        let (opening, rest) =
            chapter.blocks.split_at(chapter.blocks.iter().take_while(is_opening).count());
        // The blurb stands on several pages, but its anchors and notes belong to the front page.
        let blurb = if number == 0 { self.inlines(&book.blurb) } else { String::new() };
        let (intro, body) = (self.blocks(opening), self.blocks(rest));
        let function = |(command, summary): (&Command, _)| Function {
            name: command.name.clone(),
            url: self.address(&command.id),
            summary: self.label(summary),
        };
        let functions = chapter.commands().map(function).collect();
        let entry = Entry {
            url: self.page.clone(),
            number: if number == 0 { String::new() } else { number.to_string() },
            title: self.label(if number == 0 { &book.title } else { &chapter.title }),
            children: mem::take(&mut self.sections),
        };
        let (id, search) = (format!("c{number}"), super::search::entries(book, number));
        let Self { footnotes, mentions, flaws, .. } = self;
        ChapterView { entry, id, blurb, intro, functions, body, footnotes, mentions, search, flaws }
    }

    fn address(&self, id: &str) -> String {
        format!("{}#{}", self.page, escape::url(id))
    }

    fn blocks(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block) + "\n").collect()
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph(text) if tree::is_blank(text) => self.inlines(text),
            Block::Paragraph(text) => format!("<p>{}</p>", self.inlines(text)),
            Block::Intro(text) => format!("<p class=\"intro\">{}</p>", self.inlines(text)),
            Block::Code(lines) => {
                format!(
                    "<pre><code>{}</code></pre>",
                    highlight(lines.iter().map(|line| line.text()), self.entries)
                )
            }
            Block::List { ordered, items } => {
                let tag = if *ordered { "ol" } else { "ul" };
                let items: String =
                    items.iter().map(|item| format!("<li>{}</li>\n", self.blocks(item))).collect();
                format!("<{tag}>\n{items}</{tag}>")
            }
            Block::Heading(heading) => self.heading(heading),
            Block::Entry(commands) => self.entry(commands),
            Block::Topic(topic) => format!("<h4 class=\"topic\">{}</h4>", self.word(topic.title)),
            Block::Availability(kind) => {
                format!("<p class=\"availability\">{}</p>", self.word(kind))
            }
            Block::SeeAlso(links) => {
                format!(
                    "<h4 class=\"topic\">{}</h4>\n<p>{}</p>",
                    self.word("See also"),
                    self.inlines(links)
                )
            }
            Block::Quote(blocks) => format!("<blockquote>\n{}</blockquote>", self.blocks(blocks)),
            Block::Table(rows) => self.table(rows),
            Block::Figure(tree::Figure { picture, caption, number }) => format!(
                "<figure>{}\n<figcaption><span class=\"numbering\">{} {number}</span> {}</figcaption></figure>",
                self.inlines(picture),
                self.word("Figure"),
                self.inlines(caption)
            ),
            Block::Role(tree::Role::Chunk(name)) => {
                format!("<p class=\"chunk\">⟨{}⟩ ≡</p>", escape::text(name.text()))
            }
            Block::Role(_) | Block::ScriptFile(_) => String::new(),
            Block::PageBreak => "<div class=\"page-break\"></div>".into(),
        }
    }

    fn word(&self, english: &str) -> String {
        escape::text(self.settings.heading(english))
    }

    fn table(&mut self, rows: &[Vec<Vec<Inline>>]) -> String {
        let mut html = String::from("<div class=\"table\"><table>\n");
        for (position, row) in rows.iter().enumerate() {
            let tag = if position == 0 { "th" } else { "td" };
            let cells = row.iter().map(|cell| format!("<{tag}>{}</{tag}>", self.inlines(cell)));
            html += &format!("<tr>{}</tr>\n", cells.collect::<String>());
        }
        html + "</table></div>"
    }

    fn heading(&mut self, Heading { level, title, number, id, permalink }: &Heading) -> String {
        let (tag, shown_number) = match level {
            Level::Section => {
                let (url, title) = (self.address(id), self.label(title));
                self.sections.push(Entry {
                    url,
                    number: number.clone(),
                    title,
                    children: Vec::new(),
                });
                self.number.clone_from(number);
                ("h2", format!("<span class=\"numbering\">{number}</span> "))
            }
            Level::Subsection => ("h3", String::new()),
            Level::Minor => ("h4", String::new()),
        };
        let own_id = if id == permalink {
            String::new()
        } else {
            format!(" id=\"{}\"", escape::text(permalink))
        };
        let link = format!(
            "<a class=\"permalink\"{own_id} href=\"#{}\" aria-label=\"Link\"></a>",
            escape::url(permalink)
        );
        format!(
            "<{tag} id=\"{}\">{shown_number}{}{link}</{tag}>",
            escape::text(id),
            self.inlines(title)
        )
    }

    fn entry(&mut self, commands: &[Command]) -> String {
        let mut html = String::from("<header class=\"entry\">\n");
        for (group, summary) in tree::groups(commands) {
            let names: Vec<_> = group.iter().map(|command| self.command(command)).collect();
            let summary = self.inlines(summary);
            html += &format!(
                "<h3>{} <span class=\"summary\">{summary}</span></h3>\n",
                names.join(", ")
            );
        }
        html + "</header>"
    }

    fn command(&mut self, Command { name, id, .. }: &Command) -> String {
        let code = format!("<code>{}</code>", escape::text(name));
        self.mention(vec![(name.clone(), code.clone())], id);
        format!("<a id=\"{}\" href=\"#{}\">{code}</a>", escape::text(id), escape::url(id))
    }

    fn mention(&mut self, terms: Vec<(String, String)>, id: &str) {
        self.mentions.push((terms, Mention { url: self.address(id), number: self.number.clone() }));
    }

    fn label(&mut self, inlines: &[Inline]) -> String {
        self.inlines(&tree::label(inlines))
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        inlines.iter().map(|inline| self.inline(inline)).collect()
    }

    fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            Inline::Text(text) => escape::text(text),
            Inline::Code(code) if code == "Yacas" => "<span class=\"product\">Yacas</span>".into(),
            Inline::Code(code) => format!("<code>{}</code>", escape::text(code)),
            Inline::Plot(source, Some(drawing)) => format!(
                "<div class=\"plot\" role=\"img\" aria-label=\"{}\">{}</div>",
                escape::text(source.text()),
                drawing.to_svg()
            ),
            Inline::Eval(source) | Inline::Plot(source, None) => {
                format!("<code>{}</code>", escape::text(source.text()))
            }
            Inline::Emphasis(text) => format!("<em>{}</em>", self.inlines(text)),
            Inline::Strong(text) => format!("<strong>{}</strong>", self.inlines(text)),
            Inline::Image(Link { text, target }) if let Some(url) = target.url() => {
                format!(
                    "<img src=\"{}\" alt=\"{}\">",
                    escape::text(&url),
                    escape::text(&plain(text))
                )
            }
            Inline::Image(link) => self.link(link),
            Inline::Formula(formula) => self.formula(formula),
            Inline::Link(link) => self.link(link),
            Inline::Footnote(text) => {
                let note = self.inlines(text);
                self.footnotes.push(note);
                let n = self.footnotes.len();
                format!(
                    "<sup><a id=\"note:{n}:mark\" href=\"#note:{n}\" role=\"doc-noteref\">{n}</a></sup>"
                )
            }
            Inline::Anchor(anchor) => {
                let terms =
                    anchor.terms.iter().map(|term| (plain(term), self.label(term))).collect();
                self.mention(terms, &anchor.id);
                format!("<span id=\"{}\"></span>", escape::text(&anchor.id))
            }
            Inline::Break => "<br>".into(),
        }
    }

    fn formula(&mut self, formula: &Formula) -> String {
        self.math.mathml(formula).unwrap_or_else(|error| {
            self.flaws.push(formula.flaw(&error));
            format!("<code>{}</code>{}", escape::text(formula.source.text()), formula.punctuation)
        })
    }

    fn link(&mut self, Link { text, target }: &Link) -> String {
        let text = self.label(text);
        let url = match target {
            _ if let Some(url) = target.url() => escape::text(&url),
            Target::Place(place) => {
                format!(
                    "{}#{}",
                    escape::url(&self.books[place.book].page(place.chapter)),
                    escape::url(&place.id)
                )
            }
            _ => return text,
        };
        format!("<a href=\"{url}\">{text}</a>")
    }
}
