//! Markdown's events and the tags of its HTML as one tree, in which each nests in the other.

use std::collections::HashMap;
use std::ops::Range;

use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::dollars::{Dollars, MASK};
use super::html::HtmlTag;
use super::spliced::Spliced;
use crate::base::source::Span;
use crate::document::settings::Math;
use crate::read::Reading;

/// Deeper lists, quotes, elements and emphasis are flattened, so that nothing recurses without bound.
const MAX_DEPTH: usize = 64;

pub(super) struct Node {
    pub(super) kind: Kind,
    /// Its first line.
    pub(super) place: Span,
    pub(super) children: Vec<Node>,
}

pub(super) enum Kind {
    Markdown(Tag<'static>),
    Html(HtmlTag),
    Text(String),
    /// Text in which no address is looked for.
    Literal(String),
    Code(String),
    /// With its source, and whether it is displayed.
    Formula(Span, bool),
    Break,
    Rule,
    Checkbox(bool),
    NoteMark(String),
    /// With what follows its fence, and its lines.
    Listing(String, Vec<Span>),
    /// With whether it stands outside any paragraph.
    Comment(String, bool),
    /// The last child of a heading: its text together with its tags and `~`.
    Spelling(String),
}

impl Node {
    pub(super) fn is_block(&self) -> bool {
        match &self.kind {
            Kind::Markdown(tag) => !is_inline(&tag.to_end()),
            Kind::Html(tag) => tag.is_block() || self.children.iter().any(Self::is_block),
            Kind::Comment(_, is_block) => *is_block,
            other => matches!(other, Kind::Rule | Kind::Listing(..)),
        }
    }

    pub(super) fn is_space(&self) -> bool {
        matches!(&self.kind, Kind::Text(text) if text.trim_ascii().is_empty())
    }

    pub(super) fn tag(&self) -> Option<&HtmlTag> {
        if let Kind::Html(tag) = &self.kind { Some(tag) } else { None }
    }
}

fn is_inline(tag: &TagEnd) -> bool {
    use TagEnd::{Emphasis, Image, Link, Strikethrough, Strong};
    matches!(tag, Emphasis | Strong | Strikethrough | Link | Image)
}

/// The text of a footnote.
pub(super) struct Definition {
    pub(super) label: String,
    pub(super) node: Node,
    /// Of its source.
    pub(super) length: usize,
}

pub(super) fn parse(text: &Spliced, reading: &mut Reading) -> (Vec<Node>, Vec<Definition>) {
    let mut builder = Builder {
        reading,
        open: Vec::new(),
        top: Vec::new(),
        notes: Vec::new(),
        addresses: HashMap::new(),
        too_deep: 0,
        spelling: None,
        cell_end: 0,
    };
    builder.read(text, Options::ENABLE_FOOTNOTES);
    builder.close_html();
    (builder.top, builder.notes)
}

pub(super) struct Builder<'a, 'b> {
    pub(super) reading: &'a mut Reading<'b>,
    /// From the outermost.
    pub(super) open: Vec<Node>,
    top: Vec<Node>,
    notes: Vec<Definition>,
    /// The address and title of each `[label]: address`, by its label in lower case.
    addresses: HashMap<String, (String, String)>,
    /// How many open elements of Markdown have been flattened.
    too_deep: usize,
    /// Of the open heading.
    spelling: Option<String>,
    /// Where the last cell of a table has ended.
    cell_end: usize,
}

impl Builder<'_, '_> {
    /// Reads text that stands between tags in a block of HTML, as running text.
    pub(super) fn read_between_tags(&mut self, text: &Span) {
        // A word before it keeps it from being a list or a heading, and is then taken away again.
        const WORD: &str = "x ";
        let mut line = Spliced::default();
        line.text += WORD;
        line.copy_span(&text.standing_for(text.text().replace('\n', " ")));
        let count = self.children().len();
        self.read(&line, Options::ENABLE_OLD_FOOTNOTES);
        let mut nodes = self.children().split_off(count);
        if let [Node { kind: Kind::Markdown(Tag::Paragraph), children, .. }] = &mut nodes[..] {
            nodes = std::mem::take(children);
        }
        if let Some(Node { kind: Kind::Text(first), .. }) = nodes.first_mut() {
            let starts_wide = text.text().starts_with(|c: char| c.is_ascii_whitespace());
            first.drain(..if starts_wide { 1 } else { WORD.len().min(first.len()) });
        }
        self.children().extend(nodes);
        if text.text().ends_with(|c: char| c.is_ascii_whitespace()) {
            self.add(Kind::Text("\n".into()), text);
        }
    }

    fn read(&mut self, source: &Spliced, footnotes: Options) {
        let mut options = footnotes
            | Options::ENABLE_TABLES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_GFM
            | Options::ENABLE_DEFINITION_LIST;
        options.set(Options::ENABLE_MATH, self.reading.settings.math() == Math::Yacas);
        let dollars = Dollars::find(&source.text, options, &self.reading.settings);
        for &at in &dollars.unclosed {
            self.reading
                .warn(&source.place(at..at + 2), "`$$` is not closed, and is shown as text");
        }
        let masked = dollars.mask(&source.text);
        let address = |link: BrokenLink| {
            let (address, title) = self.addresses.get(&link.reference.to_lowercase())?.clone();
            Some((address.into(), title.into()))
        };
        let parser = Parser::new_with_broken_link_callback(&masked, options, Some(address));
        let definitions = parser.reference_definitions().iter().map(|(label, link)| {
            let title = link.title.as_deref().unwrap_or("");
            (label.to_lowercase(), (link.dest.to_string(), title.to_owned()))
        });
        let definitions: Vec<_> = definitions.collect();
        let mut events = parser.into_offset_iter().collect::<Vec<_>>().into_iter();
        self.addresses.extend(definitions);
        while let Some((event, range)) = events.next() {
            let place = source.place(range.clone());
            self.spell(&event);
            let inner = events.by_ref().take_while(|(event, _)| !matches!(event, Event::End(_)));
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let info =
                        if let CodeBlockKind::Fenced(info) = &kind { info.trim() } else { "" };
                    self.add(Kind::Listing(info.into(), code_lines(source, inner)), &place);
                }
                Event::Start(Tag::HtmlBlock) => {
                    let mut html = Spliced::default();
                    html.copy_span(&place.part(0..0));
                    for line in code_lines(source, inner) {
                        html.copy_span(&line);
                        html.text.push('\n');
                    }
                    self.read_html(&html, true);
                }
                Event::Html(tag) | Event::InlineHtml(tag) => {
                    let (mut html, tag) =
                        (Spliced::default(), unmasked(&tag, &range, source, &dollars));
                    let is_in_place = place.text() == tag;
                    html.copy_span(&if is_in_place { place } else { place.standing_for(tag) });
                    self.read_html(&html, false);
                }
                Event::Start(tag) => self.start(tag.into_static(), &place),
                Event::End(tag) => self.end(tag, range, source),
                Event::Text(text) => self.text(&text, range, source, &dollars),
                Event::Code(code) => {
                    self.add(Kind::Code(unmasked(&code, &range, source, &dollars)), &place)
                }
                Event::InlineMath(text) => {
                    self.add(Kind::Formula(place.meaning(text.trim()), false), &place)
                }
                Event::DisplayMath(text) => {
                    self.add(Kind::Formula(place.meaning(text.trim()), true), &place)
                }
                Event::FootnoteReference(label) => {
                    self.add(Kind::NoteMark(label.to_string()), &place)
                }
                Event::SoftBreak => self.add(Kind::Text("\n".into()), &place),
                Event::HardBreak => self.add(Kind::Break, &place),
                Event::Rule => self.add(Kind::Rule, &place),
                Event::TaskListMarker(is_done) => self.add(Kind::Checkbox(is_done), &place),
            }
        }
    }

    fn spell(&mut self, event: &Event) {
        let Some(spelling) = &mut self.spelling else { return };
        let is_unseen = |tag: &str| {
            let tag = tag.to_ascii_lowercase();
            tag == "<i>" || tag == "</i>" || tag.starts_with("<!--")
        };
        *spelling += match event {
            Event::InlineHtml(tag) if is_unseen(tag) => "",
            Event::InlineHtml(tag) if tag.to_ascii_lowercase().starts_with("<br") => " ",
            Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => text,
            Event::InlineHtml(tag) => tag,
            Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough) => "~",
            Event::SoftBreak | Event::HardBreak => " ",
            _ => "",
        };
    }

    /// Text with masks in it is as it stands in the source.
    fn text(&mut self, text: &str, range: Range<usize>, source: &Spliced, dollars: &Dollars) {
        // As on GitHub, `http\://` and `www\.` start no link. This keeps their halves apart.
        let before = &source.text[..range.start];
        if before.ends_with('\\') && text.starts_with("://") || before.ends_with("www\\") {
            self.add(Kind::Comment(String::new(), false), &source.place(range.clone()));
        }
        let formulas = dollars.within(&range);
        if formulas.is_empty() {
            return self.add(Kind::Text(text.into()), &source.place(range));
        }
        let mut at = range.start;
        for formula in formulas {
            self.add(
                Kind::Text(source.text[at..formula.start].into()),
                &source.place(at..formula.start),
            );
            self.formula(&source.text[formula.clone()], &source.place(formula.clone()));
            at = formula.end;
        }
        self.add(
            Kind::Text(source.text[at..range.end.max(at)].into()),
            &source.place(at..range.end.max(at)),
        );
    }

    /// `written` has its dollar signs, and the margins of its further lines.
    fn formula(&mut self, written: &str, place: &Span) {
        let marks = if written.starts_with("$$") { 2 } else { 1 };
        let is_open = |node: &&Node| matches!(node.kind, Kind::Markdown(Tag::BlockQuote(_)));
        let quotes = self.open.iter().filter(is_open).count();
        let unquoted = |(position, line): (usize, &str)| {
            let strip = |line: &'_ str| line.trim_start().strip_prefix('>').map(str::to_owned);
            let count = if position == 0 { 0 } else { quotes };
            (0..count).fold(line.to_owned(), |line, _| strip(&line).unwrap_or(line))
        };
        let lines = written[marks..written.len() - marks].split('\n').enumerate();
        let mut text = lines.map(unquoted).collect::<Vec<_>>().join("\n");
        // GitHub wants a backslash before each bar in a table; mdBook's KaTeX does not.
        let is_cell = |node: &Node| matches!(node.kind, Kind::Markdown(Tag::TableCell));
        if !self.reading.settings.is_mdbook && self.open.iter().any(is_cell) {
            text = text.replace("\\|", "|");
        }
        // A space after a backslash is a command.
        let length = text.trim_end().len() + usize::from(text.trim_end().ends_with('\\'));
        let text = text[..text.ceil_char_boundary(length)].trim_start();
        self.add(Kind::Formula(place.exact_meaning(text), marks == 2), place);
    }

    pub(super) fn children(&mut self) -> &mut Vec<Node> {
        self.open.last_mut().map_or(&mut self.top, |node| &mut node.children)
    }

    pub(super) fn add(&mut self, kind: Kind, place: &Span) {
        match (self.children().last_mut(), kind) {
            (Some(Node { kind: Kind::Text(earlier), .. }), Kind::Text(text)) => *earlier += &text,
            (_, Kind::Text(text)) if text.is_empty() => {}
            (_, kind) => {
                self.children().push(Node { kind, place: place.clone(), children: Vec::new() })
            }
        }
    }

    /// False if it would lie too deep.
    pub(super) fn push(&mut self, kind: Kind, place: &Span) -> bool {
        let fits = self.open.len() < MAX_DEPTH && self.too_deep == 0;
        self.open.extend(fits.then(|| Node { kind, place: place.clone(), children: Vec::new() }));
        fits
    }

    fn start(&mut self, tag: Tag<'static>, place: &Span) {
        if matches!(tag, Tag::Heading { .. }) {
            self.spelling = Some(String::new());
        }
        if !self.push(Kind::Markdown(tag), place) {
            self.too_deep += 1;
        }
    }

    fn end(&mut self, tag: TagEnd, range: Range<usize>, source: &Spliced) {
        let place = source.place(range.clone());
        if let TagEnd::Heading(_) = tag {
            let spelling = self.spelling.take().filter(|text| !text.contains(MASK));
            self.close_html();
            spelling.into_iter().for_each(|text| self.add(Kind::Spelling(text), &place));
        }
        if self.too_deep > 0 {
            self.too_deep -= 1;
            return self.add(Kind::Text(if is_inline(&tag) { "" } else { "\n" }.into()), &place);
        }
        match tag {
            TagEnd::TableCell => self.cell_end = range.end,
            TagEnd::TableRow => self.check_row(self.cell_end.min(range.end)..range.end, source),
            _ => {}
        }
        self.close_html();
        let Some(node) = self.open.pop() else { return };
        if let Kind::Markdown(Tag::FootnoteDefinition(label)) = &node.kind {
            self.notes.push(Definition { label: label.to_string(), node, length: range.len() });
        } else {
            self.children().push(node);
        }
        self.close_ended_html();
    }

    fn check_row(&mut self, after_cells: Range<usize>, source: &Spliced) {
        if source.text[after_cells.clone()].contains(|c: char| c != '|' && !c.is_whitespace()) {
            let message = "the row has more cells than the head, and these are left out; \
                           a bar in a cell is written \\|";
            self.reading.warn(&source.place(after_cells), message);
        }
    }
}

/// Where masking has changed what is code, the code gets its text back.
fn unmasked(text: &str, range: &Range<usize>, source: &Spliced, dollars: &Dollars) -> String {
    let restore = |text: String, formula: &Range<usize>| {
        text.replacen(&MASK.to_string().repeat(formula.len()), &source.text[formula.clone()], 1)
    };
    dollars.within(range).iter().fold(text.into(), restore)
}

/// The lines of a block of code or HTML, without their margins.
fn code_lines<'a>(
    source: &Spliced,
    events: impl Iterator<Item = (Event<'a>, Range<usize>)>,
) -> Vec<Span> {
    let (mut lines, mut spaces) = (Vec::new(), String::new());
    for (event, range) in events {
        // What is left of a TAB after the margin has no place in the source.
        if let (Event::Text(text) | Event::Html(text), true) = (&event, range.is_empty()) {
            spaces += text.trim_end_matches('\n');
            continue;
        }
        let mut start = range.start;
        for line in source.text[range].split_inclusive('\n') {
            let span = source.exactly(start..start + line.trim_end_matches('\n').len());
            let widened = |spaces: String| span.standing_for(spaces + span.text());
            lines.push(if spaces.is_empty() { span } else { widened(std::mem::take(&mut spaces)) });
            start += line.len();
        }
    }
    lines
}
