//! A book as calls of the functions in `book.typ`.

use std::collections::BTreeSet;

use super::quoted;
use crate::base::Diagnostic;
use crate::document::book::{Book, Chapter, Line, LineKind};
use crate::document::settings::Paper;
use crate::document::tree::{self, Block, plain};
use crate::resolve::index::{Entry, Index};
use crate::write::mathml::Typesetter;
use crate::write::template;

const TEMPLATE: &str = include_str!("../../../templates/book.typ");
/// Gives a class of code that the template has a colour for.
const KNOWN_CLASS: &str = "#let known(class) = if class in colours { class } else { \"\" }";

/// Says why the image of this name cannot be shown.
type ImageTest<'a> = &'a dyn Fn(&str) -> Result<(), String>;

pub(super) fn source(
    book: &Book,
    position: usize,
    try_image: ImageTest,
    flaws: &mut Vec<Diagnostic>,
) -> String {
    let mut writer = Writer {
        book,
        position,
        try_image,
        math: Typesetter::new(),
        chapter: 0,
        depth: 0,
        index: Index::new(),
        placed: BTreeSet::new(),
        wanted: BTreeSet::new(),
        flaws,
    };
    // The book's own template comes second, so it need only have what it changes.
    let own = template::text(&book.settings, "book.typ", "");
    let mut source = format!(
        "{}{TEMPLATE}\n{own}\n{KNOWN_CLASS}\n#show: book\n#front([{}{}], [{}], {})\n#show: main\n",
        options(book),
        writer.target("c0"),
        writer.label(&book.title),
        writer.inlines(&book.blurb_with_asides()),
        writer.word("Contents"),
    );
    source += &writer.blocks(&book.chapters[0].blocks);
    let mut is_in_part = false;
    for line in &book.outline {
        let stands_alone = matches!(line.kind, LineKind::Chapter(_)) && line.number.is_none();
        is_in_part &= line.kind != LineKind::Part && !(stands_alone && line.depth == 0);
        source += &format!("\n#set heading(offset: {})\n", line.depth + usize::from(is_in_part));
        source += &writer.line(line);
        is_in_part |= line.kind == LineKind::Part;
    }
    // Typst refuses a link to nowhere.
    source.extend(writer.wanted.difference(&writer.placed).map(|name| mark(name)));
    let title = writer.word("Index");
    let line = |Entry { depth, initial, title, places }: Entry<String>| {
        let places: String = places.iter().map(|place| format!("{place},")).collect();
        format!("({depth},{},[{title}],({places})),\n", quoted(&initial))
    };
    let index: String = writer.index.into_entries().into_iter().map(line).collect();
    if index.is_empty() {
        return source;
    }
    source + &format!("\n#set heading(offset: 0)\n#index({title}, (\n{index}))\n")
}

/// The length that nine in ten blocks of code do not pass.
fn code_width(chapters: &[Chapter]) -> usize {
    let mut widths = Vec::new();
    for chapter in chapters {
        tree::each_block(&chapter.blocks, &mut |block| {
            if let Block::Code(code) = block {
                widths.extend(code.shown_lines().map(|line| line.text().chars().count()).max());
            }
        });
    }
    widths.sort_unstable();
    widths.get(widths.len() * 9 / 10).copied().unwrap_or(0)
}

fn options(Book { settings, title, chapters, outline, .. }: &Book) -> String {
    let has_parts = outline.iter().any(|line| line.kind == LineKind::Part);
    let deepest = outline.iter().map(|line| line.depth).max().unwrap_or(0);
    let tag = settings.language.as_deref().unwrap_or("en").split(['-', '_']).next().unwrap_or("");
    let is_code = (2..=3).contains(&tag.len()) && tag.chars().all(|c| c.is_ascii_alphabetic());
    let font = |own: &Option<String>, usual| quoted(own.as_deref().unwrap_or(usual));
    format!(
        "#let options = (title: {}, authors: ({}), language: {}, paper: {}, columns: {}, \
         text-font: {}, code-font: {}, code-width: {}, contents-depth: {})\n",
        quoted(&plain(title)),
        settings.authors.iter().map(|author| quoted(author) + ",").collect::<String>(),
        quoted(if is_code { tag } else { "en" }),
        quoted(if settings.pdf.paper == Paper::Letter { "us-letter" } else { "a4" }),
        settings.pdf.columns as u8,
        font(&settings.pdf.text_font, "Libertinus Serif"),
        font(&settings.pdf.code_font, "DejaVu Sans Mono"),
        code_width(chapters),
        deepest.max(1) + 1 + usize::from(has_parts),
    )
}

pub(super) fn mark(name: &str) -> String {
    format!("#metadata(none)#label({name});")
}

pub(super) struct Writer<'a> {
    pub(super) book: &'a Book,
    /// Of the book among all.
    pub(super) position: usize,
    pub(super) try_image: ImageTest<'a>,
    pub(super) math: Typesetter,
    pub(super) chapter: usize,
    /// How many blocks and inlines are open.
    pub(super) depth: usize,
    pub(super) index: Index<String>,
    /// The names of the places that have been marked, and of those that links go to.
    pub(super) placed: BTreeSet<String>,
    pub(super) wanted: BTreeSet<String>,
    pub(super) flaws: &'a mut Vec<Diagnostic>,
}

impl Writer<'_> {
    pub(super) fn word(&self, english: &str) -> String {
        quoted(self.book.settings.heading(english))
    }

    pub(super) fn name_of(chapter: usize, id: &str) -> String {
        quoted(&format!("{chapter}:{}", crate::write::escape::url(id)))
    }

    pub(super) fn target(&mut self, id: &str) -> String {
        let name = Self::name_of(self.chapter, id);
        if self.placed.insert(name.clone()) { mark(&name) } else { String::new() }
    }

    /// A line of the outline, with all the text that it stands for.
    fn line(&mut self, Line { kind, title, depth, number }: &Line) -> String {
        let number = number.as_deref().map_or("none".into(), quoted);
        match *kind {
            LineKind::Chapter(position) => {
                self.chapter = position;
                let Chapter { heading, blocks, .. } = &self.book.chapters[position];
                let function = if *depth == 0 { "chapter" } else { "subchapter" };
                let start = self.titled(&format!("{function}({number})"), heading);
                format!("{start}\n{}", self.blocks(blocks))
            }
            LineKind::Part => format!("#book-part[{}]\n", self.label(title)),
            LineKind::Draft | LineKind::Link => {
                format!("#draft({number})[{}]\n", self.label(title))
            }
            LineKind::Separator => String::new(),
        }
    }
}
