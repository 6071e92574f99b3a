//! Elements of HTML as nodes of the tree. Where the tree has a node for one, it becomes that.

use super::blocks::Reader;
use super::html::HtmlTag;
use super::inline::trimmed;
use super::nodes::{Kind, Node};
use crate::base::source::{SourceFile, Span};
use crate::document::tree::{
    Attributes, Block, Code, Element, Heading, Inline, Level, Link, Part, Role, Target,
};

/// The places that links can name.
pub(super) fn marks(tag: &HtmlTag) -> Vec<Inline> {
    let mut ids = vec![tag.attribute("id"), tag.attribute("name").filter(|_| tag.name == "a")];
    ids.dedup();
    ids.into_iter()
        .flatten()
        .filter(|id| !id.is_empty())
        .map(|id| Inline::Mark(id.into()))
        .collect()
}

/// Those that the tree does not hold in some other way.
fn other_attributes(tag: &HtmlTag) -> Attributes {
    const HELD: [&str; 8] = ["id", "name", "href", "src", "alt", "start", "colspan", "rowspan"];
    tag.attributes.iter().filter(|(name, _)| !HELD.contains(name)).cloned().collect()
}

fn element(tag: &HtmlTag) -> Element {
    let name = match tag.name {
        "tt" => "code",
        "s" | "strike" => "del",
        "a" | "font" | "picture" => "span",
        "p" | "li" | "dt" | "dd" | "caption" | "tr" | "td" | "th" | "thead" | "tbody" | "tfoot" => {
            "div"
        }
        other => other,
    };
    Element { tag: name, attributes: other_attributes(tag) }
}

/// All the text, as it stands in `<pre>`.
fn verbatim(nodes: &[Node]) -> String {
    let text = |node: &Node| match &node.kind {
        Kind::Text(text) | Kind::Literal(text) | Kind::Code(text) => text.clone(),
        Kind::Formula(source, _) => source.text().into(),
        Kind::NoteMark(label) => format!("[^{label}]"),
        Kind::Listing(_, lines) => lines.iter().flat_map(|line| [line.text(), "\n"]).collect(),
        Kind::Html(HtmlTag { name: "br", .. }) | Kind::Break => "\n".into(),
        _ if node.is_block() => verbatim(&node.children) + "\n",
        _ => verbatim(&node.children),
    };
    nodes.iter().map(text).collect()
}

/// The language that a class such as `language-c` names, on `<pre>` or the `<code>` in it.
fn language(pre: &Node) -> Option<&str> {
    let classes =
        [pre].into_iter().chain(&pre.children).filter_map(|node| node.tag()?.attribute("class"));
    classes.flat_map(str::split_whitespace).find_map(|class| class.strip_prefix("language-"))
}

impl Reader<'_, '_> {
    /// The blocks in an item or a cell, after the marks of its own tag.
    pub(super) fn content_of(&mut self, node: &Node) -> Vec<Block> {
        let marks = node.tag().map(marks).filter(|marks| !marks.is_empty());
        marks.map(Block::Paragraph).into_iter().chain(self.blocks(&node.children)).collect()
    }

    pub(super) fn element(&mut self, tag: &HtmlTag, node: &Node, parts: &mut Vec<Part>) {
        let (children, mut marks) = (&node.children, marks(tag));
        let level = tag.name.strip_prefix('h').and_then(|digit| digit.parse().ok());
        let name = level.and(tag.attribute("id")).map(String::from);
        if name.is_none() && !marks.is_empty() {
            parts.push(Part::Block(Block::Paragraph(std::mem::take(&mut marks))));
        }
        let start = || tag.attribute("start").and_then(|start| start.trim().parse::<u32>().ok());
        let block = match tag.name {
            _ if let Some(level) = level => {
                let heading =
                    Heading::new(Level::with_marks(level), trimmed(self.inlines(children)));
                Block::Heading(Heading { name, is_html: true, ..heading })
            }
            "hr" => Block::Rule,
            "blockquote" => Block::Quote(self.blocks(children)),
            "ul" => self.list(None, children),
            "ol" => self.list(Some(start().map_or(1, u64::from)), children),
            "dl" => self.definitions(children),
            "table" => return parts.extend(self.html_table(children).into_iter().map(Part::Block)),
            "pre" => {
                let (lines, info) = (lines_of(node), language(node).unwrap_or("text").into());
                parts.push(Part::Block(Block::Role(Role::Shown)));
                Block::Code(Code { lines, info, ..Code::default() })
            }
            _ => {
                if let Some(address) = tag.attribute("href") {
                    let link = Link::new(Vec::new(), Target::Written(node.place.meaning(address)));
                    parts.push(Part::Block(Block::Paragraph(vec![Inline::Link(link)])));
                }
                return self.container(element(tag), children, parts);
            }
        };
        parts.push(Part::Block(block));
    }

    /// Where a chapter starts inside it, the element ends, and starts again.
    fn container(&mut self, element: Element, nodes: &[Node], parts: &mut Vec<Part>) {
        let inner = self.parts(nodes);
        if element == Element::bare("div") {
            return parts.extend(inner);
        }
        let mut is_open = false;
        for part in inner {
            let is_block = matches!(part, Part::Block(_));
            match (part, parts.last_mut()) {
                (Part::Block(block), Some(Part::Block(Block::Element(_, blocks)))) if is_open => {
                    blocks.push(block)
                }
                (Part::Block(block), _) => {
                    parts.push(Part::Block(Block::Element(element.clone(), vec![block])))
                }
                (other, _) => parts.push(other),
            }
            is_open = is_block;
        }
    }

    /// An element in running text. One that is a block elsewhere only gives its text here.
    pub(super) fn phrase(&mut self, tag: &HtmlTag, node: &Node) -> Vec<Inline> {
        let (text, mut inlines) = (self.inlines(&node.children), marks(tag));
        let link = |text, address: &str| Link {
            text,
            target: Target::Written(node.place.exact_meaning(address.trim())),
            attributes: other_attributes(tag),
        };
        let is_bare = other_attributes(tag).is_empty();
        match tag.name {
            "br" | "hr" => inlines.push(Inline::Break),
            "img" => {
                let words = tag.attribute("alt").filter(|alt| !alt.is_empty());
                let words = words.map(|alt| Inline::Text(alt.into())).into_iter().collect();
                inlines.push(Inline::Image(link(words, tag.attribute("src").unwrap_or(""))));
            }
            "a" if let Some(address) = tag.attribute("href") => {
                // Resolving would give it its address as its text, which only a player needs.
                let is_left_empty = text.is_empty() && !tag.is_player();
                let text = if is_left_empty { vec![Inline::Text(String::new())] } else { text };
                inlines.push(Inline::Link(link(text, address)))
            }
            "i" | "em" if is_bare => inlines.push(Inline::Emphasis(text)),
            "b" | "strong" if is_bare => inlines.push(Inline::Strong(text)),
            _ if tag.is_block() => {
                inlines.extend(text.into_iter().chain([Inline::Text("\n".into())]))
            }
            _ if text.is_empty() || element(tag) == Element::bare("span") => inlines.extend(text),
            _ => inlines.push(Inline::Element(element(tag), text)),
        }
        inlines
    }
}

/// Those of a `<pre>`, each at its own line of the file.
fn lines_of(node: &Node) -> Vec<Span> {
    let whole = verbatim(&node.children);
    let first = node.place.line() + whole.len() - whole.trim_start_matches('\n').len();
    let text = whole.trim_matches('\n');
    let origins = (first..).take(text.split('\n').count()).collect();
    SourceFile::derived(node.place.file.path.clone(), text.into(), origins).lines().collect()
}
