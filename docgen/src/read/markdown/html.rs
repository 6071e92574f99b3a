//! Reads the tags of HTML in Markdown. Only the elements and attributes named here are kept, and a
//! page is written from the tree, so nothing else can reach it.

use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use pulldown_cmark::Tag;

use super::nodes::{Builder, Kind, Node};
use super::spliced::Spliced;
use crate::base::source::Span;
use crate::document::tree::Attributes;

const BLOCKS: &str = "address article aside blockquote caption center dd details div dl dt \
    figcaption figure footer h1 h2 h3 h4 h5 h6 header hr li ol p pre section summary table tbody td \
    tfoot th thead tr ul";
const PHRASES: &str = "a abbr b bdi big br cite code del dfn em font i img ins kbd mark picture q rp \
    rt ruby s samp small span strike strong sub sup time tt u var wbr";
const EMPTY: &str = "br hr img wbr";
/// They only say how wide columns are.
const WITHOUT_CONTENT: &str = "col colgroup";
/// What is in them is not text for a reader.
const LEFT_OUT: &str = "script style svg template";
/// They show another file, to which a link can lead.
const PLAYERS: &str = "audio embed iframe source video";
/// Their text is not Markdown.
const VERBATIM: &str = "code kbd pre samp tt";

const ATTRIBUTES: &str = "align alt class colspan datetime dir height href id lang name open rowspan \
    src start style title width";
/// They change a look that is ours to choose, so they go without a warning.
const COSMETIC: &str = "border cellpadding cellspacing loading markdown rel scope target valign";
/// None of them loads anything, or takes an element out of its place.
const STYLES: &str = "background-color border border-radius color display float font-family \
    font-size font-style font-variant font-weight height margin margin-bottom margin-left \
    margin-right margin-top max-height max-width padding text-align text-decoration vertical-align \
    white-space width";

fn among(names: &'static str, name: &str) -> Option<&'static str> {
    names.split(' ').find(|known| *known == name)
}

fn has(names: &'static str, name: &str) -> bool {
    among(names, name).is_some()
}

pub(super) struct HtmlTag {
    pub(super) name: &'static str,
    pub(super) attributes: Attributes,
    /// As it is written.
    source: String,
    /// It starts inside a paragraph, and so has to end there.
    is_inline: bool,
    /// Its end tag has come, but inside an element of Markdown that is still open.
    has_ended: bool,
}

impl HtmlTag {
    pub(super) fn is_block(&self) -> bool {
        has(BLOCKS, self.name)
    }

    /// Whether it is the link that stands for a video or the like.
    pub(super) fn is_player(&self) -> bool {
        let written = self.source[1..].split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
        has(PLAYERS, &written.to_lowercase())
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| *own == name).map(|(_, value)| value.as_str())
    }

    /// Whether the start of `next` ends it.
    fn is_ended_by(&self, next: &str) -> bool {
        match self.name {
            "p" => has(BLOCKS, next),
            "li" => next == "li",
            "dt" | "dd" => has("dt dd", next),
            "td" | "th" | "caption" => has("td th tr tbody tfoot thead", next),
            "tr" => has("tr tbody tfoot", next),
            "thead" | "tbody" => has("tbody tfoot", next),
            _ => false,
        }
    }
}

fn is_harmless_style(style: &str) -> bool {
    let is_harmless = |declaration: &str| {
        let (property, value) = declaration.split_once(':').unwrap_or(("", ""));
        let value =
            ["rgb(", "rgba(", "hsl("].iter().fold(value.to_owned(), |v, f| v.replace(f, ""));
        has(STYLES, &property.trim().to_ascii_lowercase())
            && value
                .chars()
                .all(|c| c.is_alphanumeric() || c.is_whitespace() || "#%.,-)!".contains(c))
    };
    style.split(';').filter(|declaration| !declaration.trim().is_empty()).all(is_harmless)
}

fn text_of(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

impl Builder<'_, '_> {
    /// Reads a block of HTML, or one tag in running text.
    pub(super) fn read_html(&mut self, html: &Spliced, is_block: bool) {
        let tokenizer =
            Tokenizer::new_with_emitter(&html.text, DefaultEmitter::<usize>::new_with_span());
        // All that is no tag or comment is text, even if the tokenizer would drop it.
        let (mut done, mut left_out) = (0, None::<String>);
        for token in tokenizer.flatten() {
            let span = match &token {
                Token::StartTag(tag) => tag.span,
                Token::EndTag(tag) => tag.span,
                Token::Comment(comment) => comment.span,
                _ => continue,
            };
            let range = span.start.max(done)..span.end.max(done);
            let Some(source) = html.text.get(range.clone()) else { continue };
            if let Some(name) = &left_out {
                left_out = left_out.clone().filter(
                    |_| !matches!(&token, Token::EndTag(tag) if **tag.name == *name.as_bytes()),
                );
                done = range.end;
                continue;
            }
            let is_comment = source.starts_with("<!--") && source.ends_with("-->");
            if matches!(token, Token::Comment(_)) && !is_comment {
                continue;
            }
            self.between_tags(html, done..range.start, is_block);
            let place = html.place(range.clone());
            done = range.end;
            match token {
                Token::StartTag(tag) if is_block && has(LEFT_OUT, &text_of(&tag.name)) => {
                    let name = text_of(&tag.name);
                    self.reading.warn(&place, format!("<{name}> is not allowed, and is left out"));
                    left_out = Some(name).filter(|_| !tag.self_closing);
                }
                Token::StartTag(tag) => self.start_tag(&tag, source, &place, !is_block),
                Token::EndTag(tag) => self.end_tag(&text_of(&tag.name), source, &place),
                Token::Comment(text) => {
                    self.add(Kind::Comment(text_of(&text).trim().into(), is_block), &place)
                }
                _ => {}
            }
        }
        if left_out.is_none() {
            self.between_tags(html, done..html.text.len(), is_block);
        }
    }

    fn between_tags(&mut self, html: &Spliced, range: Range<usize>, is_block: bool) {
        let text = &html.text[range.clone()];
        let indent = text.len() - text.trim_start().len();
        let place = html.place(range.start + indent..range.end);
        let is_verbatim = |node: &Node| node.tag().is_some_and(|tag| has(VERBATIM, tag.name));
        if text.trim_ascii().is_empty() {
            self.add(Kind::Text(text.into()), &place);
        } else if self.open.iter().any(is_verbatim) {
            let decoded = Tokenizer::new(text).flatten().filter_map(|token| {
                if let Token::String(text) = token { Some(text_of(&text)) } else { None }
            });
            self.add(Kind::Literal(decoded.collect()), &place);
        } else if !is_block || ["<!", "<?"].iter().any(|mark| text.contains(mark)) {
            self.reading.warn(&place, "this HTML is shown as text");
            self.add(Kind::Literal(text.into()), &place);
        } else {
            self.read_between_tags(&place.standing_for(text.into()));
        }
    }

    fn start_tag(&mut self, start: &StartTag<usize>, source: &str, place: &Span, is_inline: bool) {
        let written = text_of(&start.name);
        let Some(name) = among(BLOCKS, &written).or(among(PHRASES, &written)) else {
            return self.refuse(start, source, place);
        };
        let attributes = self.attributes(start, place);
        let tag = HtmlTag { name, attributes, source: source.into(), is_inline, has_ended: false };
        while self.open.last().and_then(Node::tag).is_some_and(|open| open.is_ended_by(name)) {
            self.close(true);
        }
        let is_mark = name == "a" && tag.attribute("href").is_none() && !tag.attributes.is_empty();
        if has(EMPTY, name) || start.self_closing || is_mark {
            self.add(Kind::Html(tag), place);
        } else {
            self.push(Kind::Html(tag), place);
        }
    }

    fn refuse(&mut self, start: &StartTag<usize>, source: &str, place: &Span) {
        let name = text_of(&start.name);
        if has(WITHOUT_CONTENT, &name) {
            return;
        }
        if has(PLAYERS, &name) {
            let message = format!("<{name}> is not allowed; a link to its source takes its place");
            self.reading.warn(place, message);
            if let Some(address) = start.attributes.get(&b"src"[..]) {
                let (attributes, source) = (vec![("href", text_of(address))], source.into());
                let link =
                    HtmlTag { name: "a", attributes, source, is_inline: true, has_ended: true };
                self.add(Kind::Html(link), place);
            }
            return;
        }
        self.reading.warn(
            place,
            format!("<{name:.40}> is not among the allowed HTML, and is shown as text"),
        );
        self.add(Kind::Literal(source.into()), place);
    }

    fn attributes(&mut self, start: &StartTag<usize>, place: &Span) -> Attributes {
        let mut kept = Vec::new();
        for (name, value) in &start.attributes {
            let (name, value) = (text_of(name), text_of(value));
            match among(ATTRIBUTES, &name) {
                Some(name) if name != "style" || is_harmless_style(&value) => {
                    kept.push((name, value))
                }
                _ if has(COSMETIC, &name) || name.starts_with("aria-") || name == "role" => {}
                _ => self.reading.warn(
                    place,
                    format!("this {name:.40} attribute is not allowed, and is left out"),
                ),
            }
        }
        kept
    }

    fn end_tag(&mut self, name: &str, source: &str, place: &Span) {
        if ![BLOCKS, PHRASES, WITHOUT_CONTENT, PLAYERS].iter().any(|names| has(names, name)) {
            return self.add(Kind::Literal(source.into()), place);
        }
        for node in self.open.iter_mut().rev() {
            if let Kind::Html(tag) = &mut node.kind
                && tag.name == name
                && !tag.has_ended
            {
                tag.has_ended = true;
                break;
            }
        }
        self.close_ended_html();
    }

    /// Closes each element whose end tag has come, unless Markdown is still open inside it.
    pub(super) fn close_ended_html(&mut self) {
        while self.open.iter().rev().map_while(Node::tag).any(|tag| tag.has_ended) {
            self.close(true);
        }
    }

    /// Closes the elements of HTML inside the innermost one of Markdown.
    pub(super) fn close_html(&mut self) {
        while self.open.last().is_some_and(|node| node.tag().is_some()) {
            self.close(false);
        }
    }

    /// `is_implied` if a tag ends the element, though not its own.
    fn close(&mut self, is_implied: bool) {
        let Some(mut node) = self.open.pop() else { return };
        let Kind::Html(tag) = &node.kind else { return };
        let is_left_open = !tag.has_ended && !is_implied && (tag.is_inline || !tag.is_block());
        if is_left_open && !tag.attributes.is_empty() {
            self.reading.warn(
                &node.place,
                format!("<{}> is not closed, so it ends with its block", tag.name),
            );
        } else if is_left_open {
            // Such as the `<S>` of `Option<S>`.
            self.reading
                .warn(&node.place, format!("<{}> is not closed, and is shown as text", tag.name));
            self.add(Kind::Literal(tag.source.clone()), &node.place);
            return self.children().append(&mut node.children);
        }
        // Blank lines around the text of a link or a summary make no paragraph of it.
        let mut shown = node.children.iter_mut().filter(|child| !child.is_space());
        if let (Some(only), None) = (shown.next(), shown.next())
            && matches!(only.kind, Kind::Markdown(Tag::Paragraph))
            && !tag.is_block()
        {
            node.children = std::mem::take(&mut only.children);
        }
        self.children().push(node);
    }
}
