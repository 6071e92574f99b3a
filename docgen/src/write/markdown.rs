//! Writes a file's parts as Markdown.

use super::{Losses, markup};
use crate::base::source::Span;
use crate::document::labels::{label_of, topic_titled};
use crate::document::markdown::{ENTRY_MARK, EVAL_SCHEME, FUNCTION_SCHEME, INDEX_SCHEME};
use crate::document::tree::{
    self, Block, Examples, Inline, Level, Link, Part, Role, Target, plain,
};

pub(crate) fn write(parts: &[Part], losses: &mut Losses) -> String {
    let mut writer =
        Writer { losses, notes: Vec::new(), mode: None, role: None, after_list: false };
    let mut part = |part: &Part| match part {
        Part::Title(title) => format!("{}\n{}", comment("*BOOK"), writer.heading("#", title)),
        Part::Chapter(title) => writer.heading("#", title),
        Part::Blurb(text) => format!("{}\n{}", comment("*BLURB"), writer.paragraph(text)),
        Part::Include(name) => {
            comment(&format!("*INCLUDE {}", name.text().trim_end_matches(".txt")))
        }
        Part::Block(block) => writer.block(block),
    };
    let mut pieces: Vec<_> = parts.iter().map(&mut part).collect();
    pieces.extend((1..).zip(&writer.notes).map(|(number, note)| format!("[^{number}]: {note}")));
    separated(pieces) + "\n"
}

fn separated(mut pieces: Vec<String>) -> String {
    pieces.retain(|piece| !piece.is_empty());
    pieces.join("\n\n")
}

fn comment(label: &str) -> String {
    format!("<!-- {label} -->")
}

/// With `first` before its first line, and `other` before each other that is not empty.
fn indented(text: &str, first: &str, other: &str) -> String {
    let line = |(position, line): (usize, &str)| match position {
        0 => format!("{first}{line}"),
        _ if line.is_empty() => other.trim_end().into(),
        _ => format!("{other}{line}"),
    };
    text.split('\n').enumerate().map(line).collect::<Vec<_>>().join("\n")
}

fn backslashed(text: &str, special: &str) -> String {
    text.chars().flat_map(|c| special.contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// More backticks than any run in the text.
fn backticks(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(least - 1) + 1)
}

fn code(text: &str) -> String {
    let is_edgy = text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']);
    let padding = if is_edgy && !text.trim().is_empty() { " " } else { "" };
    let marks = backticks(text, 1);
    if text.is_empty() { String::new() } else { format!("{marks}{padding}{text}{padding}{marks}") }
}

struct Writer<'a> {
    losses: &'a mut Losses,
    notes: Vec<String>,
    /// What the last heading says about examples.
    mode: Option<Examples>,
    role: Option<Role>,
    after_list: bool,
}

impl Writer<'_> {
    fn heading(&mut self, start: &str, title: &[Inline]) -> String {
        self.mode = None;
        format!("{start} {}", self.one_line(title))
    }

    fn blocks(&mut self, blocks: &[Block]) -> String {
        self.after_list = false;
        separated(blocks.iter().map(|block| self.block(block)).collect())
    }

    fn block(&mut self, block: &Block) -> String {
        let follows_list = self.after_list;
        let text = match block {
            Block::Paragraph(text) => self.paragraph(text),
            Block::Intro(text) => format!("{}\n{}", comment("*INTRO"), self.paragraph(text)),
            Block::Code(lines) => self.fence(lines),
            Block::List { ordered, items } => {
                let item = |(number, item): (usize, &Vec<Block>)| {
                    let marker = if *ordered { format!("{number}. ") } else { "- ".into() };
                    indented(&self.blocks(item), &marker, &" ".repeat(marker.len()))
                };
                let items: Vec<_> = (1..).zip(items).map(item).collect();
                (if follows_list { "<!-- -->\n\n" } else { "" }).to_owned() + &items.join("\n")
            }
            Block::Heading(heading) => {
                let start = match heading.level {
                    Level::Section => "##",
                    Level::Subsection => "###",
                    Level::Minor if topic_titled(&plain(&heading.title)).is_some() => "#####",
                    Level::Minor => "####",
                };
                self.heading(start, &heading.title)
            }
            Block::Entry(commands) => {
                let heading = |(group, summary): (&[tree::Command], _)| {
                    let names: Vec<_> = group.iter().map(|command| code(&command.name)).collect();
                    self.heading(&format!("### {}{ENTRY_MARK}", names.join(", ")), summary)
                };
                separated(tree::groups(commands).map(heading).collect())
            }
            Block::Topic(topic) => {
                self.mode = topic.examples;
                format!("#### {}", topic.title)
            }
            Block::Availability(kind) => {
                comment(&format!("*{}", label_of(kind).unwrap_or_default()))
            }
            Block::SeeAlso(links) => {
                self.mode = None;
                comment(&format!("*SEE {}", plain(links)))
            }
            Block::Figure(figure) => comment(&markup::figure_label(figure, self.losses)),
            Block::PageBreak => comment("*NEWPAGE"),
            Block::ScriptFile(name) => comment(&format!("*YSFILE {}", name.text())),
            Block::Role(role) => {
                self.role = Some(role.clone());
                String::new()
            }
            Block::Quote(blocks) => indented(&self.blocks(blocks), "> ", "> "),
            Block::Table(rows) => {
                let mut row = |cells: &Vec<Vec<Inline>>| {
                    let cell = |cell: &Vec<Inline>| {
                        self.one_line(cell).replace("\\|", "|").replace('|', "\\|")
                    };
                    format!("| {} |", cells.iter().map(cell).collect::<Vec<_>>().join(" | "))
                };
                let mut lines: Vec<_> = rows.iter().map(&mut row).collect();
                lines.insert(
                    1.min(lines.len()),
                    "|---".repeat(rows.first().map_or(0, Vec::len)) + "|",
                );
                lines.join("\n")
            }
        };
        self.after_list = matches!(block, Block::List { .. });
        text
    }

    fn fence(&mut self, lines: &[Span]) -> String {
        let usual = Role::Transcript(self.mode.unwrap_or(Examples::Untested));
        let info = match self.role.take().or(tree::is_transcript(lines).then_some(usual)) {
            None | Some(Role::Transcript(Examples::Tested)) => "yacas".into(),
            Some(Role::Transcript(Examples::Untested)) => "yacas notest".into(),
            Some(Role::Program) => "yacas program".into(),
            Some(Role::Chunk(name)) => format!("yacas chunk={}", name.text()),
            Some(Role::Shown) => "text".to_owned(),
        };
        let text: String = lines.iter().flat_map(|line| [line.text(), "\n"]).collect();
        let marks = backticks(&text, 3);
        format!("{marks}{info}\n{text}{marks}")
    }

    /// No line of it may look like the start of another block.
    fn paragraph(&mut self, text: &[Inline]) -> String {
        let line = |line: &str| {
            let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            let marks: &[char] = if digits > 0 { &['.', ')'] } else { &['-', '+', '='] };
            let mark = if line[digits..].starts_with(marks) { "\\" } else { "" };
            format!("{}{mark}{}", &line[..digits], &line[digits..])
        };
        // Alone on its line, a tag would start a block of HTML.
        let text = self.inlines(text).replace("\n<br>", "<br>").replace("<br>\n", "<br>");
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.map(line).collect::<Vec<_>>().join("\n")
    }

    fn one_line(&mut self, text: &[Inline]) -> String {
        self.inlines(text).replace('\n', " ")
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        let mut text = String::new();
        for inline in inlines {
            let next = self.inline(inline);
            let touches = |mark| text.ends_with(mark) && next.starts_with(mark);
            if ['`', '$', '*'].into_iter().any(touches)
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
            Inline::Text(text) => backslashed(text, "\\*_`[]<>$#|&"),
            Inline::Code(text) => code(text),
            Inline::Emphasis(text) => {
                let (text, is_letter) = (self.inlines(text), char::is_alphanumeric);
                let is_word = text.starts_with(is_letter) && text.ends_with(is_letter);
                if is_word { format!("*{text}*") } else { format!("<i>{text}</i>") }
            }
            Inline::Strong(text) => format!("**{}**", self.inlines(text)),
            Inline::Formula(formula) => formula.as_written(),
            Inline::Link(link) => self.link(link),
            Inline::Image(link) => format!("!{}", self.link(link)),
            Inline::Footnote(text) => {
                let note = self.one_line(text);
                self.notes.push(note);
                format!("[^{}]", self.notes.len())
            }
            Inline::Anchor(anchor) => {
                let entry = markup::anchor_text(&anchor.terms, self.losses);
                format!("[]({INDEX_SCHEME} \"{}\")", backslashed(&entry, "\\\"&$`"))
            }
            Inline::Eval(source) => format!("[{}]({EVAL_SCHEME})", code(source.text())),
            Inline::Plot(source, _) => code(source.text()),
            Inline::Break => "<br>".into(),
        }
    }

    fn link(&mut self, Link { text, target }: &Link) -> String {
        let address = match target {
            Target::Function(name) => format!("{FUNCTION_SCHEME}{}", name.text()),
            Target::Written(address) => address.text().into(),
            Target::Url(_) | Target::File { .. } | Target::Place(_) => return self.inlines(text),
        };
        let address = backslashed(&address, "\\<>()&$`");
        let address = if address.contains(' ') { format!("<{address}>") } else { address };
        format!("[{}]({address})", self.inlines(text))
    }
}
