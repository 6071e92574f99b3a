//! The index that the site's search reads: the text of every chapter, section and entry.

use serde_json::{Value, json};

use super::escape;
use crate::tree::{self, Block, Book, plain};

pub(super) fn index(books: &[Book]) -> String {
    let entries: Vec<_> = books.iter().flat_map(entries).collect();
    format!("window.yacasdocIndex = {};\n", Value::from(entries))
}

fn entries(book: &Book) -> Vec<Value> {
    let (mut found, book_title) = (Vec::new(), plain(&book.title));
    for (number, chapter) in book.chapters.iter().enumerate() {
        let page = escape::url(&book.page(number));
        let mut add = |names: &[&str], title: String, id: &str, blocks: &[Block]| {
            let url = format!("{page}#{}", escape::url(id));
            found.push(json!({ "names": names, "title": title, "book": book_title, "url": url, "text": text(blocks) }));
        };
        let start = chapter.blocks.iter().position(Block::starts_session);
        let (opening, rest) = chapter.blocks.split_at(start.unwrap_or(chapter.blocks.len()));
        let title = if number == 0 { book_title.clone() } else { plain(&chapter.title) };
        add(&[], title, &format!("c{number}"), opening);
        for blocks in rest.chunk_by(|_, next| !next.starts_session()) {
            match &blocks[0] {
                Block::Heading(heading) => {
                    add(&[], plain(&heading.title), &heading.permalink, blocks)
                }
                Block::Entry(commands) => {
                    for (group, summary) in tree::groups(commands) {
                        let names: Vec<_> =
                            group.iter().map(|command| command.name.as_str()).collect();
                        add(
                            &names,
                            format!("{} — {}", names.join(", "), plain(summary)),
                            &group[0].id,
                            blocks,
                        );
                    }
                }
                _ => {}
            }
        }
    }
    found
}

/// Each word once.
fn text(blocks: &[Block]) -> String {
    let mut pieces = Vec::new();
    tree::each_block(blocks, &mut |block| match block {
        Block::Paragraph(text) | Block::Intro(text) => pieces.push(plain(text)),
        Block::Heading(heading) => pieces.push(plain(&heading.title)),
        Block::Code(lines) => pieces.extend(lines.iter().map(|line| line.text().to_owned())),
        Block::Table(rows) => pieces.extend(rows.iter().flatten().map(|cell| plain(cell))),
        _ => {}
    });
    let mut words: Vec<_> = pieces.iter().flat_map(|piece| piece.split_whitespace()).collect();
    words.sort_unstable();
    words.dedup();
    words.join(" ")
}
