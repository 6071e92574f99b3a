//! Reference entries as plain text, for the console.

use std::collections::BTreeMap;

use crate::document::book::Book;
use crate::document::tree::{self, Block, Inline, Look, Role, Target, plain};
use crate::write::highlight::Highlighter;
use crate::write::{Losses, plainer};

const WIDTH: usize = 78;

/// The entry of one function.
#[derive(Clone)]
#[non_exhaustive]
pub struct Help {
    /// The whole entry.
    pub text: String,
    /// The lines of its calling format.
    pub formats: Vec<String>,
}

/// The entries of all books, by function.
pub(crate) fn help(books: &[Book]) -> BTreeMap<String, Help> {
    let chapters = books.iter().flat_map(|book| &book.chapters);
    let mut entries = BTreeMap::new();
    for blocks in chapters.flat_map(|c| tree::stretches(&c.blocks)) {
        let Block::Entry(commands) = blocks[0] else { continue };
        let formats = blocks.array_windows().find_map(|pair| match pair {
            [Block::Topic(topic, _), Block::Code(code)] if topic.title == "Calling format" => {
                Some(code.lines.iter().map(|line| line.text().to_owned()).collect())
            }
            _ => None,
        });
        let help = Help { text: entry(&blocks), formats: formats.unwrap_or_default() };
        for command in commands {
            entries.entry(command.name.clone()).or_insert_with(|| help.clone());
        }
    }
    entries
}

/// A line of code with a terminal's colours.
pub fn in_colour(line: &str) -> String {
    let piece = |(class, text)| match class {
        "call" => format!("\x1b[35m{text}\x1b[0m"),
        "string" => format!("\x1b[32m{text}\x1b[0m"),
        "number" => format!("\x1b[33m{text}\x1b[0m"),
        "comment" => format!("\x1b[2m{text}\x1b[0m"),
        _ => String::from(text),
    };
    Highlighter::default().line(line).into_iter().map(piece).collect()
}

/// `first` starts the first line, and as many spaces each other.
fn wrapped(first: &str, text: &str) -> String {
    let (mut lines, mut column) = (first.to_owned(), first.len());
    for word in text.split_whitespace() {
        if column > first.len() {
            let fits = column + word.chars().count() < WIDTH;
            lines += &if fits { " ".into() } else { format!("\n{}", " ".repeat(first.len())) };
            column = if fits { column + 1 } else { first.len() };
        }
        lines += word;
        column += word.chars().count();
    }
    lines + "\n"
}

fn entry(blocks: &[&Block]) -> String {
    let mut writer = Writer::default();
    let text = writer.blocks(blocks.iter().copied());
    let note =
        |(number, note): (usize, &(String, String))| wrapped(&format!("[{number}] "), &note.1);
    let notes: String = (1..).zip(&writer.notes).map(note).collect();
    if notes.is_empty() { text } else { format!("{text}\n{notes}") }
}

/// With `first` in place of the indent of its first line, and as many spaces for the others.
fn hanging(first: &str, text: &str) -> String {
    let line = |(position, line): (usize, &str)| {
        let start = if position == 0 { first.into() } else { " ".repeat(first.len()) };
        format!("{start}{}", line.strip_prefix("  ").unwrap_or(line)).trim_end().to_owned() + "\n"
    };
    text.lines().enumerate().map(line).collect()
}

#[derive(Default)]
struct Writer {
    /// The label and the text of each.
    notes: Vec<(String, String)>,
}

impl Writer {
    fn blocks<'a>(&mut self, blocks: impl IntoIterator<Item = &'a Block>) -> String {
        let mut text = String::new();
        for piece in blocks.into_iter().map(|block| self.block(block)) {
            let is_apart = !text.is_empty() && !text.ends_with(":\n") && !piece.trim().is_empty();
            text.extend([
                if is_apart { "\n" } else { "" },
                if piece.trim().is_empty() { "" } else { &piece },
            ]);
        }
        text
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Entry(commands) => tree::groups(commands)
                .map(|(group, summary)| {
                    let names: Vec<_> = group.iter().map(|command| command.name.as_str()).collect();
                    wrapped("", &format!("{} - {}", names.join(", "), self.inlines(summary)))
                })
                .collect(),
            Block::Topic(topic, _) => format!("{}:\n", topic.title),
            Block::Heading(heading) => {
                format!("{}:\n", self.inlines(&heading.title).trim_end_matches(':'))
            }
            Block::Availability(kind) => format!("({kind})\n"),
            Block::Paragraph(words) | Block::Intro(words) => wrapped("  ", &self.inlines(words)),
            Block::Figure(figure) => wrapped("  Figure: ", &self.inlines(&figure.caption.text)),
            Block::Code(code) => {
                code.shown_lines().map(|line| format!("    {}\n", line.text())).collect()
            }
            Block::List(list) => {
                let item = |(position, item): (u64, &Vec<Block>)| {
                    let marker = list
                        .start
                        .map_or("  - ".into(), |start| format!("  {}. ", start + position));
                    match &item[..] {
                        [Block::Paragraph(words)] => wrapped(&marker, &self.inlines(words)),
                        _ => hanging(&marker, &self.blocks(item)),
                    }
                };
                (0..).zip(&list.items).map(item).collect()
            }
            Block::SeeAlso(links) => wrapped("See also: ", &plain(links)),
            Block::Rule => "  ---\n".into(),
            Block::Quote(_)
            | Block::Alert(..)
            | Block::Element(..)
            | Block::Definitions(_)
            | Block::Table(_) => self.blocks(&plainer::block(block, &mut Losses::default())),
            Block::Role(Role::Chunk(chunk)) => format!("  <<{}>>:\n", chunk.name.text()),
            Block::Role(_) | Block::Setup(_) | Block::ScriptFile(_) | Block::PageBreak => {
                String::new()
            }
        }
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        inlines.iter().map(|inline| self.inline(inline)).collect()
    }

    fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            Inline::Footnote(note) => {
                self.notes.push((note.label.clone(), String::new()));
                let number = self.notes.len();
                self.notes[number - 1].1 = self.blocks(&note.blocks);
                format!("[{number}]")
            }
            Inline::FootnoteAgain(note) => {
                let position = self.notes.iter().position(|(label, _)| *label == note.label);
                format!("[{}]", position.map_or(note.label.clone(), |at| (at + 1).to_string()))
            }
            Inline::Element(element, _) if element.look() != Look::Typed => {
                self.inlines(&plainer::inline(inline, &mut Losses::default()))
            }
            Inline::Link(link)
                if link.text.is_empty()
                    && let Target::Written(name) | Target::Function(name) = &link.target =>
            {
                name.text().into()
            }
            Inline::Eval(source) | Inline::Plot(source, _) => source.text().into(),
            _ if let Some(inner) = inline.inner_text() => self.inlines(inner),
            other => plain(std::slice::from_ref(other)),
        }
    }
}
