//! A book as calls of the functions in `book.typ`.

use std::collections::BTreeSet;
use std::path::Path;

use super::{math, quoted};
use crate::base::Diagnostic;
use crate::base::source::Span;
use crate::document::settings::{Paper, Settings};
use crate::document::tree::{
    self, Block, Book, Command, Figure, Formula, Heading, Inline, Level, Link, Target, plain,
};
use crate::resolve::index::{Entry, Index};
use crate::write::highlight::Highlighter;
use crate::write::mathml::Typesetter;
use crate::write::template;

const TEMPLATE: &str = include_str!("../../../templates/book.typ");

/// Says why the image of this name cannot be shown.
type ImageTest<'a> = &'a dyn Fn(&str) -> Result<(), String>;

pub(super) fn source(
    book: &Book,
    number: usize,
    try_image: ImageTest,
    flaws: &mut Vec<Diagnostic>,
) -> String {
    let mut writer = Writer {
        book: number,
        settings: &book.settings,
        path: &book.path,
        try_image,
        math: Typesetter::new(),
        chapter: 0,
        index: Index::new(),
        placed: BTreeSet::new(),
        wanted: BTreeSet::new(),
        flaws,
    };
    let mut source = options(book) + &template::text(&book.settings, "book.typ", TEMPLATE);
    source += &format!(
        "\n#show: book\n#front([{}{}], [{}], {})\n#show: main\n",
        writer.target("c0"),
        writer.label(&book.title),
        writer.inlines(&book.blurb),
        writer.word("Contents"),
    );
    for (number, chapter) in book.chapters.iter().enumerate() {
        writer.chapter = number;
        if number > 0 {
            let (title, target) =
                (writer.label(&chapter.title), writer.target(&format!("c{number}")));
            let asides = writer.asides(&chapter.title);
            source += &format!("\n#chapter(\"{number}\")[{title}][{target}{asides}]\n");
        }
        source += &writer.blocks(&chapter.blocks);
    }
    // Typst refuses a link to nowhere, as one to an anchor in an image's description would be.
    source.extend(writer.wanted.difference(&writer.placed).map(|name| mark(name)));
    let title = writer.word("Index");
    let line = |Entry { depth, initial, title, places }: Entry<String>| {
        let places: String = places.iter().map(|place| format!("{place},")).collect();
        format!("({depth},{},[{title}],({places})),\n", quoted(&initial))
    };
    let index: String = writer.index.into_entries().into_iter().map(line).collect();
    if index.is_empty() { source } else { source + &format!("\n#index({title}, (\n{index}))\n") }
}

/// The length that nine in ten blocks of code do not pass.
fn code_width(chapters: &[tree::Chapter]) -> usize {
    let mut widths = Vec::new();
    for chapter in chapters {
        tree::each_block(&chapter.blocks, &mut |block| {
            if let Block::Code(lines) = block {
                widths.extend(lines.iter().map(|line| line.text().chars().count()).max());
            }
        });
    }
    widths.sort_unstable();
    widths.get(widths.len() * 9 / 10).copied().unwrap_or(0)
}

fn options(Book { settings, title, chapters, .. }: &Book) -> String {
    let tag = settings.language.as_deref().unwrap_or("en").split(['-', '_']).next().unwrap_or("");
    let is_code = (2..=3).contains(&tag.len()) && tag.chars().all(|c| c.is_ascii_alphabetic());
    let font = |own: &Option<String>, usual| quoted(own.as_deref().unwrap_or(usual));
    format!(
        "#let options = (title: {}, authors: ({}), language: {}, paper: {}, columns: {}, \
         text-font: {}, code-font: {}, code-width: {})\n",
        quoted(&plain(title)),
        settings.authors.iter().map(|author| quoted(author) + ",").collect::<String>(),
        quoted(if is_code { tag } else { "en" }),
        quoted(if settings.pdf.paper == Paper::Letter { "us-letter" } else { "a4" }),
        settings.pdf.columns as u8,
        font(&settings.pdf.text_font, "Libertinus Serif"),
        font(&settings.pdf.code_font, "DejaVu Sans Mono"),
        code_width(chapters),
    )
}

fn mark(name: &str) -> String {
    format!("#metadata(none)#label({name});")
}

/// Every space counts, and a long run of characters may break.
fn typed(code: &str, column: &mut usize) -> String {
    const TAB_WIDTH: usize = 4;
    const LONGEST_RUN: usize = 20;
    let (mut shown, mut run) = (String::new(), 0);
    for c in code.chars() {
        let width = if c == '\t' { TAB_WIDTH - *column % TAB_WIDTH } else { 1 };
        *column += width;
        run = if c.is_whitespace() { 0 } else { run + 1 };
        shown.extend(std::iter::repeat_n(if c == '\t' { ' ' } else { c }, width));
        if c == ',' || run >= LONGEST_RUN && !c.is_alphabetic() || run >= 2 * LONGEST_RUN {
            shown.push('\u{200b}');
        }
    }
    quoted(&shown)
}

fn listing(lines: &[Span]) -> String {
    let mut highlighter = Highlighter::default();
    let line = |line: &Span| {
        let mut column = 0;
        let piece = |(class, text)| format!("(\"{class}\",{}),", typed(text, &mut column));
        format!("({}),\n", highlighter.line(line.text()).into_iter().map(piece).collect::<String>())
    };
    format!("#listing(\n{})", lines.iter().map(line).collect::<String>())
}

struct Writer<'a> {
    book: usize,
    settings: &'a Settings,
    path: &'a Path,
    try_image: ImageTest<'a>,
    math: Typesetter,
    chapter: usize,
    index: Index<String>,
    /// The names of the places that have been marked, and of those that links go to.
    placed: BTreeSet<String>,
    wanted: BTreeSet<String>,
    flaws: &'a mut Vec<Diagnostic>,
}

impl Writer<'_> {
    fn word(&self, english: &str) -> String {
        quoted(self.settings.heading(english))
    }

    fn name_of(chapter: usize, id: &str) -> String {
        quoted(&format!("{chapter}:{}", crate::write::escape::url(id)))
    }

    fn target(&mut self, id: &str) -> String {
        let name = Self::name_of(self.chapter, id);
        if self.placed.insert(name.clone()) { mark(&name) } else { String::new() }
    }

    fn blocks(&mut self, blocks: &[Block]) -> String {
        let (mut source, mut anchors) = (String::new(), String::new());
        for (position, block) in blocks.iter().enumerate() {
            match (block, blocks.get(position + 1)) {
                (Block::Paragraph(text), _) if tree::is_blank(text) => {
                    anchors += &self.asides(text)
                }
                // It stays on the page of the code that it announces.
                (Block::Paragraph(text), Some(Block::Code(_))) if plain(text).len() < 200 => {
                    source += &format!("#lead-in[{anchors}{}]\n\n", self.inlines(text));
                    anchors.clear();
                }
                _ => source += &(std::mem::take(&mut anchors) + &self.block(block) + "\n\n"),
            }
        }
        source + &anchors
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph(text) => self.inlines(text),
            Block::Intro(text) => format!("#intro[{}]", self.inlines(text)),
            Block::Code(lines) => listing(lines),
            Block::List { ordered, items } => {
                let items = items.iter().map(|item| format!("[{}],", self.blocks(item).trim_end()));
                let kind = if *ordered { "enum" } else { "list" };
                format!("#{kind}(tight: false, {})", items.collect::<String>())
            }
            Block::Heading(heading) => self.heading(heading),
            Block::Entry(commands) => self.entry(commands),
            Block::Topic(topic) => format!("#topic({})", self.word(topic.title)),
            Block::Availability(kind) => format!("#availability({})", self.word(kind)),
            Block::SeeAlso(links) => {
                format!("#see-also({})[{}]", self.word("See also"), self.inlines(links))
            }
            Block::PageBreak => "#colbreak(weak: true)".into(),
            Block::Quote(blocks) => format!("#quotation[{}]", self.blocks(blocks)),
            Block::Table(rows) => {
                let shares = tree::column_shares(rows);
                let columns: String = shares.iter().map(|share| format!("{share:.3}fr,")).collect();
                let cells = rows.iter().flat_map(|row| (0..shares.len()).map(|at| row.get(at)));
                let cell =
                    |text: Option<&Vec<_>>| format!("[{}],", self.inlines(text.map_or(&[], |t| t)));
                format!("#tabular(({columns}), {})", cells.map(cell).collect::<String>())
            }
            Block::Figure(Figure { picture, caption, number }) => format!(
                "#captioned({}, \"{number}\")[{}][{}]",
                self.word("Figure"),
                self.inlines(picture),
                self.inlines(caption)
            ),
            Block::Role(tree::Role::Chunk(name)) => format!("#chunk({})", quoted(name.text())),
            Block::Role(_) | Block::ScriptFile(_) => String::new(),
        }
    }

    fn heading(&mut self, Heading { level, title, number, id, permalink }: &Heading) -> String {
        let call = match level {
            Level::Section => format!("section(\"{number}\")"),
            Level::Subsection => "subsection".into(),
            Level::Minor => "minor".into(),
        };
        let targets = self.target(id) + &self.target(permalink) + &self.asides(title);
        format!("#{call}[{}][{targets}]", self.label(title))
    }

    fn entry(&mut self, commands: &[Command]) -> String {
        let mut groups = String::new();
        for (group, summary) in tree::groups(commands) {
            let (mut names, mut targets) = (String::new(), String::new());
            for Command { name, id, .. } in group {
                let code = self.inline(&Inline::Code(name.clone()));
                self.index.add(vec![(name.clone(), code)], Self::name_of(self.chapter, id));
                names += &(quoted(name) + ",");
                targets += &self.target(id);
            }
            groups += &format!("(({names}), [{targets}{}]),", self.inlines(summary));
        }
        format!("#entry({groups})")
    }

    /// The anchors and notes that `label` leaves out.
    fn asides(&mut self, inlines: &[Inline]) -> String {
        let is_aside = |inline: &&Inline| matches!(inline, Inline::Anchor(_) | Inline::Footnote(_));
        inlines.iter().filter(is_aside).map(|inline| self.inline(inline)).collect()
    }

    fn label(&mut self, inlines: &[Inline]) -> String {
        self.inlines(&tree::label(inlines))
    }

    /// White space becomes Typst's own, which collapses and vanishes at the ends of lines.
    fn inlines(&mut self, inlines: &[Inline]) -> String {
        inlines.iter().map(|inline| self.inline(inline)).collect()
    }

    fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            Inline::Text(text) => {
                let words: Vec<_> = text.split_ascii_whitespace().collect();
                let is_space = |c: char| c.is_ascii_whitespace();
                let edge = |has_space| if has_space { " " } else { "" };
                let (before, after) =
                    (edge(text.starts_with(is_space)), edge(text.ends_with(is_space)));
                if words.is_empty() {
                    return before.into();
                }
                format!("{before}#{};{after}", quoted(&words.join(" ")))
            }
            Inline::Code(code) if code == "Yacas" => "#smallcaps[Yacas];".into(),
            Inline::Code(code) => format!("#code({});", typed(code, &mut 0)),
            Inline::Plot(_, Some(drawing)) => format!("#plot({});", quoted(&drawing.to_svg())),
            Inline::Eval(source) | Inline::Plot(source, None) => {
                format!("#code({});", typed(source.text(), &mut 0))
            }
            Inline::Emphasis(text) => format!("#emph[{}];", self.inlines(text)),
            Inline::Strong(text) => format!("#strong[{}];", self.inlines(text)),
            Inline::Image(Link { text, target: Target::File { name: path, .. } }) => {
                let Err(reason) = (self.try_image)(path) else {
                    return format!("#picture(image({}));", quoted(path));
                };
                let message = format!("the PDF cannot show {path}: {reason}");
                self.flaws.push(Diagnostic::file_warning(self.path, message));
                self.label(text)
            }
            Inline::Image(link) | Inline::Link(link) => self.link(link),
            Inline::Formula(formula) => self.formula(formula),
            Inline::Footnote(text) => format!("#footnote[{}];", self.inlines(text)),
            Inline::Anchor(anchor) => {
                let terms =
                    anchor.terms.iter().map(|term| (plain(term), self.label(term))).collect();
                self.index.add(terms, Self::name_of(self.chapter, &anchor.id));
                self.target(&anchor.id)
            }
            Inline::Break => "#linebreak();".into(),
        }
    }

    fn formula(&mut self, formula: &Formula) -> String {
        match self.math.mathml(formula).and_then(|mathml| math::from_mathml(&mathml)) {
            Ok(math) if formula.displayed => format!("#displayed(${math}$);"),
            Ok(math) => format!("${math}$"),
            Err(error) => {
                self.flaws.push(formula.flaw(&error));
                self.inline(&Inline::Code(formula.source.text().to_owned() + &formula.punctuation))
            }
        }
    }

    /// Another book is another file, so a link to it is just its text.
    fn link(&mut self, Link { text, target }: &Link) -> String {
        let text = self.label(text);
        match target {
            // Typst refuses a longer address.
            _ if let Some(url) = target.url().filter(|url| url.len() < 8000) => {
                format!("#link({})[{text}];", quoted(&url))
            }
            Target::Place(place) if place.book == self.book => {
                let name = Self::name_of(place.chapter, &place.id);
                self.wanted.insert(name.clone());
                format!("#link(label({name}))[{text}];")
            }
            _ => text,
        }
    }
}
