//! Running text as LaTeX.

use std::mem;

use super::{Around, Writer, escape};
use crate::document::tree::{self, Inline, Link, Look, Note, Target, plain};

const BREAK: &str = "\\leavevmode\\newline{}";
/// In points: that of a column.
const NARROWEST_LINE: f64 = 240.0;
/// makeindex knows no deeper subtopics.
const INDEX_LEVELS: usize = 3;

/// Whether pdflatex can take the file, and its name as it is.
fn is_picture(path: &str) -> bool {
    [".png", ".jpg", ".jpeg", ".pdf"].iter().any(|suffix| path.ends_with(suffix))
        && path.chars().all(|c| c.is_ascii_alphanumeric() || "./-_".contains(c))
}

impl Writer<'_> {
    pub(super) fn index(&mut self, terms: &[Vec<Inline>]) -> String {
        let deepest = [terms[terms.len().min(INDEX_LEVELS - 1)..].join(&Inline::Text(", ".into()))];
        let levels =
            terms.iter().take(INDEX_LEVELS - 1).chain(&deepest).filter(|term| !term.is_empty());
        self.within(Around { is_index: true, decoration: None, ..self.around }, |writer| {
            let level = |term: &Vec<Inline>| {
                let key: Vec<_> = plain(term).split_whitespace().map(escape::identifier).collect();
                format!("{}@{}", key.join(" "), writer.label(term))
            };
            format!("\\index{{{}}}", levels.map(level).collect::<Vec<_>>().join("!"))
        })
    }

    /// LaTeX moves it to places where a line cannot be broken.
    pub(super) fn label(&mut self, inlines: &[Inline]) -> String {
        tree::label(inlines)
            .iter()
            .map(|inline| self.inline(inline))
            .collect::<String>()
            .replace(BREAK, " ")
    }

    pub(super) fn inlines(&mut self, inlines: &[Inline]) -> String {
        let tex: String = inlines.iter().map(|inline| self.inline(inline)).collect();
        let lines: Vec<_> = tex.lines().filter(|line| !line.trim().is_empty()).collect();
        lines.join("\n")
    }

    pub(super) fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            Inline::Text(text) => self.decorated(text, escape::text),
            Inline::Code(code) if code == "Yacas" => "\\textsc{Yacas}".into(),
            Inline::Code(code) => format!("\\texttt{{{}}}", self.decorated(code, escape::code)),
            Inline::Plot(_, Some(drawing)) => drawing.to_latex(),
            Inline::Eval(source) | Inline::Plot(source, None) => {
                format!("\\texttt{{{}}}", escape::code(source.text()))
            }
            Inline::Emphasis(text) => self.styled(Look::Italic, text),
            Inline::Strong(text) => self.styled(Look::Bold, text),
            Inline::Element(element, text) => self.styled(element.look(), text),
            Inline::Image(image) => self.image(image),
            Inline::Formula(formula) => self.formula(formula),
            Inline::Link(link) => self.link(link),
            Inline::Footnote(note) | Inline::FootnoteAgain(note) => self.note(note),
            Inline::Anchor(anchor) => {
                self.target(&anchor.id) + &self.targets(&anchor.alias) + &self.index(&anchor.terms)
            }
            Inline::Mark(id) => self.target(id),
            Inline::Checkbox(true) => "\\ensuremath{\\boxtimes} ".into(),
            Inline::Checkbox(false) => "\\ensuremath{\\square} ".into(),
            Inline::Break => BREAK.into(),
        }
    }

    fn decorated(&self, text: &str, escape: fn(&str) -> String) -> String {
        let Some(command) = self.around.decoration else { return escape(text) };
        let word = |word: &str| format!("\\protect\\{command}{{{}}}\\allowbreak{{}}", escape(word));
        text.split_inclusive(char::is_whitespace).map(word).collect()
    }

    fn styled(&mut self, look: Look, text: &[Inline]) -> String {
        let (open, close, decoration) = match look {
            Look::Plain => ("", "", None),
            Look::Bold => ("\\textbf{", "}", None),
            Look::Italic => ("\\emph{", "}", None),
            Look::Typed => ("\\texttt{", "}", None),
            Look::Struck => ("", "", Some("ydStruck")),
            Look::Underlined => ("", "", Some("underline")),
            Look::Quoted => ("“", "”", None),
            Look::Small => ("{\\small ", "}", None),
            // These are boxes, which hold no displayed formula and no note.
            Look::Lowered | Look::Raised => {
                let command =
                    if look == Look::Raised { "textsuperscript" } else { "textsubscript" };
                return format!(
                    "\\{command}{{{}}}{}",
                    self.label(text),
                    self.inlines(&tree::asides(text))
                );
            }
        };
        let around = Around { decoration: decoration.or(self.around.decoration), ..self.around };
        format!("{open}{}{close}", self.within(around, |writer| writer.inlines(text)))
    }

    fn note(&mut self, note: &Note) -> String {
        let mark = |number: &usize| format!("\\protect\\footnotemark[{number}]");
        let key = (self.chapter, note.number);
        if let Some(number) = self.notes.numbers.get(&key) {
            return mark(number);
        }
        self.notes.count += 1;
        let number = self.notes.count;
        self.notes.numbers.insert(key, number);
        let around = Around {
            is_boxed: true,
            defers_notes: true,
            lists: self.around.lists,
            ..Around::default()
        };
        let mut earlier = mem::take(&mut self.notes.deferred);
        let text = self.within(around, |writer| writer.blocks(&note.blocks));
        // It may stand in the argument of a command that takes no `\par`.
        let text = text.trim().replace("\n\n", "\\endgraf\n").replace("\\par}", "\\endgraf}");
        self.notes.deferred.append(&mut earlier);
        if self.around.defers_notes {
            self.notes.deferred.push((number, text));
            return mark(&number);
        }
        format!("\\footnote{{{text}}}{}", self.deferred_notes())
    }

    fn image(&mut self, image: &Link) -> String {
        let (words, asides) =
            (self.label(&image.description()), self.inlines(&tree::asides(&image.text)));
        let picture = match &image.target {
            Target::File { name, .. } if is_picture(name) => {
                format!("\\protect\\image{{{name}}}{{{words}}}")
            }
            _ => return words + &asides,
        };
        // `\image` takes four fifths of the line that it stands in.
        match image.width().map(|width| width / 0.8).filter(|&line| line < NARROWEST_LINE) {
            Some(line) => format!("\\parbox[b]{{{line:.0}pt}}{{\\centering{picture}}}{asides}"),
            None => picture + &asides,
        }
    }

    /// Another book is another file, so a link to it is just its text.
    fn link(&mut self, Link { text, target, .. }: &Link) -> String {
        let (text, asides) = (self.label(text), self.inlines(&tree::asides(text)));
        match target {
            _ if let Some(url) = target.url() => {
                format!("\\href{{{}}}{{{text}}}{asides}", escape::url(&url))
            }
            Target::Place(place) if place.book == self.position => {
                format!("\\hyperref[{}]{{{text}}}{asides}", Self::name_of(place.chapter, &place.id))
            }
            _ => text + &asides,
        }
    }
}
