//! Reference entries as plain text, for the console.

use std::collections::BTreeMap;

use crate::document::tree::{self, Block, Book, plain};
use crate::write::highlight::Highlighter;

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
    for blocks in chapters.flat_map(|c| c.blocks.chunk_by(|_, next| !next.starts_session())) {
        let Block::Entry(commands) = &blocks[0] else { continue };
        let formats = blocks.array_windows().find_map(|pair| match pair {
            [Block::Topic(topic), Block::Code(lines)] if topic.title == "Calling format" => {
                Some(lines.iter().map(|line| line.text().to_owned()).collect())
            }
            _ => None,
        });
        let help = Help { text: text(blocks), formats: formats.unwrap_or_default() };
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

fn text(blocks: &[Block]) -> String {
    let mut text = String::new();
    for block in blocks {
        let piece: String = match block {
            Block::Entry(commands) => tree::groups(commands)
                .map(|(group, summary)| {
                    let names: Vec<_> = group.iter().map(|command| command.name.as_str()).collect();
                    wrapped("", &format!("{} - {}", names.join(", "), plain(summary)))
                })
                .collect(),
            Block::Topic(topic) => format!("{}:\n", topic.title),
            Block::Paragraph(words) if !tree::is_blank(words) => wrapped("  ", &plain(words)),
            Block::Code(lines) => {
                lines.iter().map(|line| format!("    {}\n", line.text())).collect()
            }
            Block::List { items, .. } => {
                items.iter().map(|item| wrapped("  - ", &self::text(item))).collect()
            }
            Block::SeeAlso(links) => wrapped("See also: ", &plain(links)),
            _ => continue,
        };
        let follows_title = text.is_empty() || text.ends_with(":\n");
        text.extend([if follows_title { "" } else { "\n" }, &piece]);
    }
    text
}
