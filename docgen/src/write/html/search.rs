//! The index that the site's search reads: the text of every chapter, section and entry.

use std::collections::HashSet;

use serde::Serialize;

use crate::document::book::Book;
use crate::document::tree::{self, Block, plain};
use crate::write::escape;

/// `chapters` are what [`entries`] gives.
pub(super) fn index<'a>(chapters: impl Iterator<Item = &'a str>) -> String {
    ["window.yacasdocIndex = ["].into_iter().chain(chapters).chain(["];\n"]).collect()
}

/// JSON objects, each with a comma after it.
pub(super) fn entries(book: &Book, number: usize) -> String {
    let (chapter, book_title) = (&book.chapters[number], plain(&book.title));
    let (mut found, page) = (String::new(), escape::path(&book.page(number)));
    let mut add = |names: &[&str], title: String, id: &str, blocks: &[&Block]| {
        let url = format!("{page}#{}", escape::url(id));
        let entry = Found { names, title, book: &book_title, url, text: text(blocks) };
        found += &(serde_json::to_string(&entry).unwrap_or_default() + ",");
    };
    let stretches = tree::stretches(&chapter.blocks);
    let opening = stretches.first().filter(|blocks| !blocks[0].starts_session());
    let title = if number == 0 { book_title.clone() } else { plain(&chapter.heading.title) };
    add(&[], title, &chapter.heading.id, opening.map_or(&[], Vec::as_slice));
    for blocks in &stretches[usize::from(opening.is_some())..] {
        match blocks[0] {
            Block::Heading(heading) => add(&[], plain(&heading.title), &heading.permalink, blocks),
            Block::Entry(commands) => {
                for (group, summary) in tree::groups(commands) {
                    let names: Vec<_> = group.iter().map(|command| command.name.as_str()).collect();
                    let title = format!("{} — {}", names.join(", "), plain(summary));
                    add(&names, title, &group[0].id, blocks);
                }
            }
            _ => {}
        }
    }
    found
}

#[derive(Serialize)]
struct Found<'a> {
    names: &'a [&'a str],
    title: String,
    book: &'a str,
    url: String,
    text: String,
}

/// Each word once.
fn text(blocks: &[&Block]) -> String {
    let mut pieces = Vec::new();
    for blocks in blocks.iter().map(|&block| std::slice::from_ref(block)) {
        // An entry is found by its own title, and not by those of its relatives.
        if !matches!(blocks, [Block::Entry(_) | Block::SeeAlso(_)]) {
            tree::each_text(blocks, &mut |text| pieces.push(plain(text)));
        }
        tree::each_block(blocks, &mut |block| {
            if let Block::Code(code) = block {
                pieces.extend(code.lines.iter().map(|line| line.text().to_owned()));
            }
        });
    }
    let mut seen = HashSet::with_capacity_and_hasher(256, rustc_hash::FxBuildHasher);
    let words = pieces.iter().flat_map(|piece| piece.split_ascii_whitespace());
    words.filter(|word| seen.insert(*word)).collect::<Vec<_>>().join(" ").replace('’', "'")
}
