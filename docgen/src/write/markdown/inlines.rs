//! Running text as Markdown.

use super::{Writer, backticks, named, start_tag};
use crate::document::markdown::{EVAL_SCHEME, FUNCTION_SCHEME, INDEX_SCHEME};
use crate::document::tree::{Element, Inline, Link, Note, Target, plain};
use crate::write::{markup, plainer};

fn backslashed(text: &str, special: &str) -> String {
    text.chars().flat_map(|c| special.contains(c).then_some('\\').into_iter().chain([c])).collect()
}

pub(super) fn code(text: &str) -> String {
    let is_edgy = text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']);
    let padding = if is_edgy && !text.trim().is_empty() { " " } else { "" };
    let marks = backticks(text, 1);
    if text.is_empty() { String::new() } else { format!("{marks}{padding}{text}{padding}{marks}") }
}

/// Marks such as `*` count only beside letters, so any other text stands in tags.
fn marked(text: &str, mark: &str, tag: &str) -> String {
    let is_word = text.starts_with(char::is_alphanumeric) && text.ends_with(char::is_alphanumeric);
    if is_word { format!("{mark}{text}{mark}") } else { format!("<{tag}>{text}</{tag}>") }
}

impl Writer<'_> {
    /// No line of it may look like the start of another block.
    pub(super) fn paragraph(&mut self, text: &[Inline]) -> String {
        let line = |line: &str| {
            let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            let marks: &[char] = if digits > 0 { &['.', ')'] } else { &['-', '+', '=', ':'] };
            let mark = if line[digits..].starts_with(marks) { "\\" } else { "" };
            format!("{}{mark}{}", &line[..digits], &line[digits..])
        };
        // Alone on its line, a tag would start a block of HTML.
        let text = self.inlines(text).replace("\n<br>", "<br>").replace("<br>\n", "<br>");
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.map(line).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn one_line(&mut self, text: &[Inline]) -> String {
        self.inlines(text).replace('\n', " ")
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        let mut text = String::new();
        for inline in inlines {
            let next = self.inline(inline);
            let touches = |mark| text.ends_with(mark) && next.starts_with(mark);
            if ['`', '$', '*', '~'].into_iter().any(touches)
                || text.ends_with('!') && next.starts_with('[')
            {
                text += "<!---->";
            }
            text += &next;
        }
        text
    }

    fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            // An address that is only text stays so.
            Inline::Text(text) => backslashed(text, "\\*_`[]<>$#|&~")
                .replace("://", "\\://")
                .replace("www.", "www\\.")
                .replace("//www\\.", "//www."),
            Inline::Code(text) => code(text),
            Inline::Emphasis(text) => marked(&self.inlines(text), "*", "i"),
            Inline::Strong(text) => marked(&self.inlines(text), "**", "b"),
            Inline::Element(element, text) if *element == Element::bare("del") => {
                marked(&self.inlines(text), "~~", "del")
            }
            Inline::Element(Element { tag, attributes }, text) => {
                format!("{}{}</{tag}>", start_tag(tag, attributes), self.inlines(text))
            }
            Inline::Formula(formula) => {
                formula.written_with(&plainer::formula(formula, self.losses))
                    + &named(&formula.name)
            }
            Inline::Link(link) => self.link(link, false),
            Inline::Image(link) => self.link(link, true),
            Inline::Footnote(note) => self.note(note),
            Inline::FootnoteAgain(Note { label, .. }) => {
                format!("[^{}]", self.note_numbers.get(label).unwrap_or(&1))
            }
            Inline::Anchor(anchor) => {
                let entry = markup::anchor_text(&anchor.terms, self.losses);
                format!("[]({INDEX_SCHEME} \"{}\")", backslashed(&entry, "\\\"&$`"))
            }
            Inline::Eval(source) => format!("[{}]({EVAL_SCHEME})", code(source.text())),
            Inline::Plot(source, _) => code(source.text()),
            Inline::Mark(id) => start_tag("a", &vec![("id", id.clone())]) + "</a>",
            Inline::Checkbox(_) => plain(std::slice::from_ref(inline)),
            Inline::Break => "<br>".into(),
        }
    }

    fn note(&mut self, Note { label, blocks, .. }: &Note) -> String {
        self.notes.push(String::new());
        let (number, around) = (self.notes.len(), (self.mode, self.after_list));
        self.note_numbers.insert(label.clone(), number);
        self.notes[number - 1] = self.blocks(blocks);
        (self.mode, self.after_list) = around;
        format!("[^{number}]")
    }

    fn link(&mut self, Link { text, target, attributes }: &Link, is_image: bool) -> String {
        let address = match target {
            Target::Function(name) => format!("{FUNCTION_SCHEME}{}", name.text()),
            Target::Written(address) => address.text().into(),
            Target::Url(_) | Target::File { .. } | Target::Place(_) => return self.inlines(text),
        };
        let with = |own: &[(&'static str, String)]| [own, attributes].concat();
        let title = match &attributes[..] {
            [] => String::new(),
            [("title", title)] => format!(" \"{}\"", backslashed(title, "\\\"&$`")),
            _ if is_image => {
                return start_tag("img", &with(&[("src", address), ("alt", plain(text))]));
            }
            _ => {
                return format!(
                    "{}{}</a>",
                    start_tag("a", &with(&[("href", address)])),
                    self.inlines(text)
                );
            }
        };
        let address = backslashed(&address, "\\<>()&$`");
        let address = if address.contains(' ') || address.is_empty() {
            format!("<{address}>")
        } else {
            address
        };
        format!("{}[{}]({address}{title})", if is_image { "!" } else { "" }, self.inlines(text))
    }
}
