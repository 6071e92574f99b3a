//! Running text as Typst.

use super::blocks::MAX_DEPTH;
use super::book::Writer;
use super::math::{self, Converted};
use super::quoted;
use crate::base::Diagnostic;
use crate::document::tree::{self, Formula, Inline, Link, Look, Note, Place, Target, plain};

/// Every space counts, and a long run of characters may break.
pub(super) fn typed(code: &str, column: &mut usize) -> String {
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

/// White space becomes Typst's own, which collapses and vanishes at the ends of lines.
fn words(text: &str) -> String {
    let words: Vec<_> = text.split_ascii_whitespace().collect();
    let is_space = |c: char| c.is_ascii_whitespace();
    let edge = |has_space| if has_space { " " } else { "" };
    let (before, after) = (edge(text.starts_with(is_space)), edge(text.ends_with(is_space)));
    if words.is_empty() {
        before.into()
    } else {
        format!("{before}#{};{after}", quoted(&words.join(" ")))
    }
}

impl Writer<'_> {
    /// The anchors and notes that `label` leaves out.
    pub(super) fn asides(&mut self, inlines: &[Inline]) -> String {
        self.inlines(&tree::asides(inlines))
    }

    pub(super) fn label(&mut self, inlines: &[Inline]) -> String {
        self.inlines(&tree::label(inlines))
    }

    pub(super) fn inlines(&mut self, inlines: &[Inline]) -> String {
        inlines.iter().map(|inline| self.inline(inline)).collect()
    }

    pub(super) fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            Inline::Text(text) => words(text),
            Inline::Code(code) if code == "Yacas" => "#smallcaps[Yacas];".into(),
            Inline::Code(code) => format!("#code({});", typed(code, &mut 0)),
            Inline::Plot(_, Some(drawing)) => format!("#plot({});", quoted(&drawing.to_svg())),
            Inline::Eval(source) | Inline::Plot(source, None) => {
                format!("#code({});", typed(source.text(), &mut 0))
            }
            Inline::Emphasis(text) => self.styled(Look::Italic, text),
            Inline::Strong(text) => self.styled(Look::Bold, text),
            Inline::Element(element, text) => self.styled(element.look(), text),
            Inline::Image(image) => self.image(image),
            Inline::Link(link) => self.link(&link.text, &link.target),
            Inline::Formula(formula) => self.formula(formula),
            Inline::Footnote(note) | Inline::FootnoteAgain(note) => self.note(note),
            Inline::Anchor(anchor) => {
                let terms =
                    anchor.terms.iter().map(|term| (plain(term), self.label(term))).collect();
                self.index.add(terms, Self::name_of(self.chapter, &anchor.id));
                [&anchor.id].into_iter().chain(&anchor.alias).map(|id| self.target(id)).collect()
            }
            Inline::Mark(id) => self.target(id),
            Inline::Checkbox(is_done) => format!("#checkbox({is_done}); "),
            Inline::Break => "#linebreak();".into(),
        }
    }

    fn styled(&mut self, look: Look, text: &[Inline]) -> String {
        self.depth += 1;
        let text = self.inlines(text);
        self.depth -= 1;
        let function = match look {
            _ if self.depth > MAX_DEPTH + 4 => return text,
            Look::Plain => return text,
            Look::Quoted => return format!("“{text}”"),
            Look::Bold => "strong",
            Look::Italic => "emph",
            Look::Typed => "code",
            Look::Struck => "strike",
            Look::Underlined => "underline",
            Look::Small => "text(0.85em)",
            Look::Lowered => "sub",
            Look::Raised => "super",
        };
        format!("#{function}[{text}];")
    }

    /// Typst numbers the notes, so a further mark refers to the first by its name.
    fn note(&mut self, Note { blocks, number, .. }: &Note) -> String {
        let name = quoted(&format!("note.{}.{number}", self.chapter));
        if !self.placed.insert(name.clone()) {
            return format!("#footnote(label({name}));");
        }
        format!("#footnote{}#label({name});", self.content(blocks))
    }

    fn image(&mut self, image: &Link) -> String {
        let Target::File { name, .. } = &image.target else {
            return self.link(&image.description(), &image.target);
        };
        if let Err(reason) = (self.try_image)(name) {
            let message = format!("the PDF cannot show {name}: {reason}");
            self.flaws.push(Diagnostic::file_warning(&self.book.path, message));
            return self.inlines(&image.description());
        }
        let width = image.width().map_or("auto".into(), |width| format!("{width}pt"));
        format!("#picture(image({}, width: {width}));{}", quoted(name), self.asides(&image.text))
    }

    fn formula(&mut self, formula: &Formula) -> String {
        let targets: String = formula.labels.iter().map(|(id, _)| self.target(id)).collect();
        let tag = quoted(&formula.tag);
        let may_span_pages = formula.displayed && formula.tag.is_empty();
        let mathml = self.math.mathml(formula);
        let math = match mathml.and_then(|mathml| math::from_mathml(&mathml, may_span_pages)) {
            Ok(Converted::Array(cells)) => format!("#arrayed({cells});"),
            Ok(Converted::Math(math)) if !formula.displayed && math.contains("mat(") => {
                format!("#tall(${math}$);")
            }
            Ok(Converted::Math(math)) if !formula.displayed => format!("${math}$"),
            // A matrix cannot be broken into lines.
            Ok(Converted::Math(math)) if !may_span_pages || math.contains("mat(") => {
                return format!("#unbroken(${math}$, {tag})[{targets}];");
            }
            Ok(Converted::Math(math)) => format!("#displayed(${math}$);"),
            Err(error) => {
                self.flaws.push(formula.flaw(&error));
                self.inline(&Inline::Code(formula.source.text().to_owned() + &formula.punctuation))
            }
        };
        if formula.tag.is_empty() { targets + &math } else { format!("{targets}{math} #{tag};") }
    }

    /// Another book is another file, so a link to it is just its text.
    fn link(&mut self, text: &[Inline], target: &Target) -> String {
        let (text, asides) = (self.label(text), self.asides(text));
        match target {
            // Typst refuses any other.
            _ if let Some(url) = target.url().filter(|url| (1..8000).contains(&url.len())) => {
                format!("#link({})[{text}];{asides}", quoted(&url))
            }
            Target::Place(place) if place.book == self.position => {
                format!("#link({})[{text}];{asides}", self.label_of(place))
            }
            _ => text + &asides,
        }
    }

    /// Of a place in this book.
    pub(super) fn label_of(&mut self, place: &Place) -> String {
        let name = Self::name_of(place.chapter, &place.id);
        self.wanted.insert(name.clone());
        format!("label({name})")
    }
}
