//! Markdown's running text.

use std::mem;

use pulldown_cmark::{LinkType, Tag};

use super::autolink;
use super::blocks::Reader;
use super::nodes::{Kind, Node};
use crate::base::source::Span;
use crate::document::markdown::{EVAL_SCHEME, FUNCTION_SCHEME, INDEX_SCHEME};
use crate::document::tree::{Element, Formula, Inline, Link, Target, label, plain, push_text};
use crate::read::markup;

/// Without white space at its ends.
pub(super) fn trimmed(mut text: Vec<Inline>) -> Vec<Inline> {
    if let Some(Inline::Text(first)) = text.first_mut() {
        *first = first.trim_ascii_start().into();
    }
    if let Some(Inline::Text(last)) = text.last_mut() {
        last.truncate(last.trim_ascii_end().len());
    }
    text.retain(|inline| !matches!(inline, Inline::Text(text) if text.is_empty()));
    text
}

/// The id in `#id .class key=value`, if that is what the text is. It need not have one.
fn attributes(text: &str) -> Option<Option<String>> {
    let is_name = |word: &str| {
        word.starts_with(['#', '.'])
            && word[1..].starts_with(|c: char| c.is_alphanumeric() || c == '_')
    };
    let words = || text.split_whitespace();
    let are_attributes =
        words().any(is_name) && words().all(|word| is_name(word) || word.contains('='));
    are_attributes.then(|| words().find_map(|word| word.strip_prefix('#')).map(String::from))
}

/// Takes `{#id}` and the like from the end of a heading or a caption. Other braces are text.
pub(super) fn take_attributes(text: &mut Vec<Inline>) -> Option<Option<String>> {
    let Some(Inline::Text(last)) = text.last_mut() else { return None };
    let (before, inside) = last.strip_suffix('}')?.rsplit_once('{')?;
    let id = attributes(inside)?;
    last.truncate(before.len());
    *text = trimmed(mem::take(text));
    Some(id)
}

/// What follows a displayed formula may be its punctuation and its `{#id}`. Gives the rest.
fn after_formula<'a>(formula: &mut Formula, text: &'a str) -> &'a str {
    let rest = text.trim_start_matches(['.', ',', ';', ':', '!', '?']);
    formula.punctuation += &text[..text.len() - rest.len()];
    let named =
        rest.trim_start_matches(' ').strip_prefix('{').and_then(|rest| rest.split_once('}'));
    match named.and_then(|(inside, after)| Some((attributes(inside)??, after))) {
        Some((id, after)) => {
            formula.name = Some(id);
            after
        }
        None => rest,
    }
}

fn add_text(inlines: &mut Vec<Inline>, mut text: &str, place: &Span) {
    if let Some(Inline::Formula(formula)) = inlines.last_mut()
        && formula.displayed
    {
        text = after_formula(formula, text);
    }
    let mut done = 0;
    for (range, address) in autolink::find(text) {
        push_text(inlines, &text[done..range.start]);
        done = range.end;
        let words = vec![Inline::Text(text[range].into())];
        inlines.push(Inline::Link(Link::new(words, Target::Written(place.meaning(&address)))));
    }
    push_text(inlines, &text[done..]);
}

/// An address in the text of a link or an image is no link of its own.
fn without_bare_links(text: Vec<Inline>) -> Vec<Inline> {
    let mut words = Vec::new();
    for inline in text {
        match inline {
            Inline::Link(link) if link.is_bare() => push_text(&mut words, &plain(&link.text)),
            Inline::Text(text) => push_text(&mut words, &text),
            other => words.push(other),
        }
    }
    words
}

impl Reader<'_, '_> {
    /// A block among the nodes only gives its text.
    pub(super) fn inlines(&mut self, nodes: &[Node]) -> Vec<Inline> {
        let mut inlines = Vec::new();
        for node in nodes {
            if let Kind::Text(text) = &node.kind {
                add_text(&mut inlines, text, &node.place);
                continue;
            }
            for inline in self.inline(node) {
                match inline {
                    Inline::Text(text) => push_text(&mut inlines, &text),
                    other => inlines.push(other),
                }
            }
        }
        inlines
    }

    fn inline(&mut self, node: &Node) -> Vec<Inline> {
        let Node { kind, place, children } = node;
        vec![match kind {
            Kind::Text(text) | Kind::Literal(text) => Inline::Text(text.clone()),
            Kind::Code(code) => Inline::Code(code.clone()),
            Kind::Formula(source, displayed) => {
                Inline::Formula(Formula::new(source.clone(), *displayed))
            }
            Kind::Break | Kind::Rule => Inline::Break,
            Kind::Checkbox(is_done) => Inline::Checkbox(*is_done),
            Kind::NoteMark(label) => self.note(label, place),
            Kind::Html(tag) => return self.phrase(tag, node),
            Kind::Markdown(Tag::Emphasis) => Inline::Emphasis(self.inlines(children)),
            Kind::Markdown(Tag::Strong) => Inline::Strong(self.inlines(children)),
            Kind::Markdown(Tag::Strikethrough) => {
                Inline::Element(Element::bare("del"), self.inlines(children))
            }
            Kind::Markdown(Tag::Image { dest_url, title, .. }) => {
                Inline::Image(self.link(dest_url, title, node))
            }
            Kind::Markdown(Tag::Link { link_type, dest_url, title, .. }) => {
                let scheme = if *link_type == LinkType::Email { "mailto:" } else { "" };
                self.link_or_label(&format!("{scheme}{dest_url}"), title, node)
            }
            Kind::Markdown(_) => {
                return [self.inlines(children), vec![Inline::Text("\n".into())]].concat();
            }
            Kind::Listing(_, lines) => {
                self.reading.diagnostics.push(
                    crate::base::Diagnostic::warning(
                        place,
                        "a block of code cannot stand here, and becomes running text",
                    )
                    .hiding_examples(),
                );
                Inline::Code(lines.iter().map(Span::text).collect::<Vec<_>>().join(" "))
            }
            Kind::Comment(text, _) => {
                self.keep_comment(text, true);
                return Vec::new();
            }
            Kind::Spelling(_) => return Vec::new(),
        }]
    }

    fn link(&mut self, address: &str, title: &str, node: &Node) -> Link {
        let text = without_bare_links(self.inlines(&node.children));
        let mut link = Link::new(text, Target::Written(node.place.meaning(address)));
        link.attributes.extend((!title.is_empty()).then(|| ("title", title.into())));
        link
    }

    /// Our own schemes stand for labels of the markup.
    fn link_or_label(&mut self, address: &str, title: &str, node: &Node) -> Inline {
        let (link, place) = (self.link(address, title, node), &node.place);
        match address.strip_prefix(FUNCTION_SCHEME) {
            Some(name) => {
                Inline::Link(Link { target: Target::Function(place.meaning(name)), ..link })
            }
            None if address == INDEX_SCHEME => {
                let anchor = markup::anchor(&place.meaning(title), self.reading.diagnostics);
                if link.text.is_empty() {
                    anchor
                } else {
                    Inline::Element(Element::bare("span"), [vec![anchor], link.text].concat())
                }
            }
            None if address == EVAL_SCHEME => {
                Inline::Eval(place.meaning(&plain(&label(&link.text))))
            }
            None => Inline::Link(link),
        }
    }
}
