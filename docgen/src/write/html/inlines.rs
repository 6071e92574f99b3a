//! Running text as HTML.

use super::chapter::Renderer;
use crate::document::tree::{self, Element, Formula, Inline, Link, Note, Place, Target, plain};
use crate::write::escape::{self, attributes};

pub(super) fn id_attribute(id: &Option<String>) -> String {
    attributes(&id.iter().map(|id| ("id", id.clone())).collect())
}

/// A place that links can name.
pub(super) fn mark(id: &str) -> String {
    format!("<span id=\"{}\"></span>", escape::text(id))
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape::text(text))
}

/// A formula with more signs may be wider than the page.
const WIDE: usize = 40;

fn signs(mathml: &str) -> usize {
    mathml
        .split('<')
        .filter_map(|piece| piece.split_once('>'))
        .map(|(_, text)| text.chars().count())
        .sum()
}

/// Marks the signs that a browser misplaces with our font, for the style sheet to mend.
fn with_classes(mathml: String) -> String {
    let primes = ["′", "″", "‴"].into_iter().filter(|prime| mathml.contains(prime));
    let with_class = |all: String, prime| {
        all.replace(
            &format!("<mo>{prime}</mo></ms"),
            &format!("<mo class=\"prime\">{prime}</mo></ms"),
        )
    };
    primes.fold(mathml.replace(">\u{20d7}</mo>", " class=\"vector\">→</mo>"), with_class)
}

fn note_mark(number: usize, id: &str) -> String {
    format!("<sup><a{id} href=\"#note:{number}\" role=\"doc-noteref\">{number}</a></sup>")
}

impl Renderer<'_> {
    pub(super) fn label(&mut self, inlines: &[Inline]) -> String {
        let was_repeated = std::mem::replace(&mut self.is_repeated, true);
        let html = self.inlines(&tree::label(inlines));
        self.is_repeated = was_repeated;
        html
    }

    pub(super) fn inlines(&mut self, inlines: &[Inline]) -> String {
        let mut html = String::new();
        for run in inlines
            .chunk_by(|first, next| matches!((first, next), (Inline::Formula(_), Inline::Text(_))))
        {
            match run {
                [Inline::Formula(formula), Inline::Text(text)] => {
                    html += &self.formula_before(formula, text)
                }
                _ => html.extend(run.iter().map(|inline| self.inline(inline))),
            }
        }
        html
    }

    /// A browser would start a line with the punctuation after a formula.
    fn formula_before(&mut self, formula: &Formula, text: &str) -> String {
        let rest = text.trim_start_matches(['.', ',', ';', ':', '!', '?', ')', '’', '”']);
        let (math, punctuation) = (self.formula(formula), &text[..text.len() - rest.len()]);
        if punctuation.is_empty() || formula.displayed {
            return math + &escape::text(text);
        }
        format!("<span class=\"joined\">{math}{punctuation}</span>{}", escape::text(rest))
    }

    fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            Inline::Text(text) => escape::text(text),
            Inline::Code(text) if text == "Yacas" => "<span class=\"product\">Yacas</span>".into(),
            Inline::Code(text) => code(text),
            Inline::Plot(source, Some(drawing)) => format!(
                "<div class=\"plot\" role=\"img\" aria-label=\"{}\">{}</div>",
                escape::text(source.text()),
                drawing.to_svg()
            ),
            Inline::Eval(source) | Inline::Plot(source, None) => code(source.text()),
            Inline::Emphasis(text) => format!("<em>{}</em>", self.inlines(text)),
            Inline::Strong(text) => format!("<strong>{}</strong>", self.inlines(text)),
            Inline::Element(Element { tag, attributes: own }, text) => {
                format!("<{tag}{}>{}</{tag}>", attributes(own), self.inlines(text))
            }
            Inline::Image(image) => self.image(image),
            Inline::Link(link) => self.link(link),
            Inline::Formula(formula) => self.formula(formula),
            Inline::Footnote(Note { blocks, number, .. }) => {
                let note = self.note(blocks);
                self.footnotes.insert(*number, note);
                note_mark(*number, &format!(" id=\"note:{number}:mark\""))
            }
            Inline::FootnoteAgain(note) => note_mark(note.number, ""),
            Inline::Anchor(anchor) => {
                let terms =
                    anchor.terms.iter().map(|term| (plain(term), self.label(term))).collect();
                self.mention(terms, &anchor.id);
                [&anchor.id].into_iter().chain(&anchor.alias).map(|id| mark(id)).collect()
            }
            Inline::Mark(id) => mark(id),
            Inline::Checkbox(true) => "<input type=\"checkbox\" disabled checked> ".into(),
            Inline::Checkbox(false) => "<input type=\"checkbox\" disabled> ".into(),
            Inline::Break => "<br>".into(),
        }
    }

    fn image(&mut self, image: &Link) -> String {
        let Some(url) = image.target.url().map(|url| escape::text(&url)) else {
            return self.link(image);
        };
        let (words, asides) =
            (escape::text(&plain(&image.text)), self.inlines(&tree::asides(&image.text)));
        let tag = format!("<img src=\"{url}\" alt=\"{words}\"{}>", attributes(&image.attributes));
        if !self.book.settings.is_mdbook || self.is_repeated {
            return tag + &asides;
        }
        // As in mdBook, a click enlarges it. A copy does that, so that the text does not move.
        format!(
            "<label class=\"zoom\"><input type=\"checkbox\" aria-label=\"{}\">{tag}\
             <span><img src=\"{url}\" alt=\"\" loading=\"lazy\"></span></label>{asides}",
            self.word("Enlarge")
        )
    }

    fn formula(&mut self, formula: &Formula) -> String {
        let marks: String = formula.labels.iter().map(|(id, _)| mark(id)).collect();
        let math = self.math.mathml(formula).map(with_classes).unwrap_or_else(|error| {
            self.flaws.push(formula.flaw(&error));
            code(formula.source.text()) + &formula.punctuation
        });
        match escape::text(&formula.tag) {
            tag if tag.is_empty() && !formula.displayed && signs(&math) > WIDE => {
                format!("{marks}<span class=\"wide\">{math}</span>")
            }
            tag if tag.is_empty() => marks + &math,
            tag if formula.displayed => {
                format!(
                    "<span class=\"equation\">{marks}{math}<span class=\"tag\">{tag}</span></span>"
                )
            }
            tag => format!("{marks}{math} {tag}"),
        }
    }

    fn link(&mut self, link: &Link) -> String {
        let (text, asides) = (self.label(&link.text), self.inlines(&tree::asides(&link.text)));
        let Some(url) = self.url_of(link) else { return text + &asides };
        format!("<a href=\"{url}\"{}>{text}</a>{asides}", attributes(&link.attributes))
    }

    /// As it stands in an attribute; `None` if the link is dead.
    pub(super) fn url_of(&self, link: &Link) -> Option<String> {
        match &link.target {
            Target::Place(place) => Some(self.url_of_place(place)),
            other => other.url().map(|url| escape::text(&url)),
        }
    }

    pub(super) fn url_of_place(&self, Place { book, chapter, id }: &Place) -> String {
        let book = &self.books[*book];
        let page = escape::path(&book.page(*chapter));
        // That id changes when a chapter is inserted, but the page's name does not.
        let is_top = book.chapters[*chapter].origin.page.is_some() && *id == format!("c{chapter}");
        if is_top { page } else { format!("{page}#{}", escape::url(id)) }
    }
}
