//! Markdown's running text.

use pulldown_cmark::{Event, LinkType, Tag};

use super::blocks::Reader;
use crate::base::Diagnostic;
use crate::base::source::Span;
use crate::document::markdown::{EVAL_SCHEME, FUNCTION_SCHEME, INDEX_SCHEME};
use crate::document::tree::{Formula, Inline, Link, Target, plain};
use crate::read::markup;

fn is_inline(event: &Event) -> bool {
    match event {
        Event::Start(tag) => {
            matches!(tag, Tag::Emphasis | Tag::Strong | Tag::Link { .. } | Tag::Image { .. })
        }
        Event::End(_) | Event::Rule | Event::Html(_) => false,
        _ => true,
    }
}

fn add_text(inlines: &mut Vec<Inline>, mut text: &str) {
    if let Some(Inline::Formula(formula @ Formula { displayed: true, .. })) = inlines.last_mut() {
        let rest = text.trim_start_matches(['.', ',', ';', ':', '!', '?']);
        formula.punctuation += &text[..text.len() - rest.len()];
        text = rest;
    }
    match inlines.last_mut() {
        _ if text.is_empty() => {}
        Some(Inline::Text(earlier)) => earlier.push_str(text),
        _ => inlines.push(Inline::Text(text.into())),
    }
}

impl Reader<'_> {
    /// The text of the element that has just started.
    pub(super) fn content(&mut self) -> Vec<Inline> {
        let text = self.inlines();
        self.events.next();
        text
    }

    pub(super) fn inlines(&mut self) -> Vec<Inline> {
        let (mut inlines, mut italics) = (Vec::new(), None);
        while let Some((event, range)) = self.events.next_if(|(event, _)| is_inline(event)) {
            let place = self.file.span(range);
            let formula = |source: &str, displayed| {
                let source = place.meaning(source.trim());
                Inline::Formula(Formula {
                    source,
                    displayed,
                    punctuation: String::new(),
                    tex: String::new(),
                })
            };
            let inline = match event {
                Event::Code(code) => Inline::Code(code.to_string()),
                Event::InlineMath(source) => formula(&source, false),
                Event::DisplayMath(source) => formula(&source, true),
                Event::HardBreak => Inline::Break,
                Event::Start(Tag::Emphasis) => Inline::Emphasis(self.content()),
                Event::Start(Tag::Strong) => Inline::Strong(self.content()),
                Event::Start(Tag::Image { dest_url, .. }) => Inline::Image(Link {
                    text: self.content(),
                    target: Target::Written(place.meaning(&dest_url)),
                }),
                Event::Start(Tag::Link { link_type, dest_url, title, .. }) => {
                    let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                    self.link(&format!("{scheme}{dest_url}"), &title, &place)
                }
                Event::FootnoteReference(name) => self.note(&name, &place),
                Event::InlineHtml(html) => match &*html.to_ascii_lowercase() {
                    "<br>" | "<br/>" | "<br />" => Inline::Break,
                    "<i>" => {
                        italics = Some(std::mem::take(&mut inlines));
                        continue;
                    }
                    "</i>" if let Some(outer) = italics.take() => {
                        Inline::Emphasis(std::mem::replace(&mut inlines, outer))
                    }
                    comment if comment.starts_with("<!--") => continue,
                    _ => {
                        self.diagnostics.push(Diagnostic::warning(&place, "HTML is shown as text"));
                        Inline::Text(html.to_string())
                    }
                },
                Event::Text(text) => {
                    add_text(&mut inlines, &text);
                    continue;
                }
                _ => {
                    add_text(&mut inlines, "\n");
                    continue;
                }
            };
            inlines.push(inline);
        }
        italics.into_iter().flatten().chain(inlines).collect()
    }

    fn link(&mut self, address: &str, title: &str, place: &Span) -> Inline {
        let text = self.content();
        match address.strip_prefix(FUNCTION_SCHEME) {
            Some(name) => {
                Inline::Link(Link { text, target: Target::Function(place.meaning(name)) })
            }
            None if address == INDEX_SCHEME => {
                markup::anchor(&place.meaning(title), self.diagnostics)
            }
            None if address == EVAL_SCHEME => Inline::Eval(place.meaning(&plain(&text))),
            None => Inline::Link(Link { text, target: Target::Written(place.meaning(address)) }),
        }
    }
}
