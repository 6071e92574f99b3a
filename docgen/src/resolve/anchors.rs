//! Numbers the sections, and gives everything that can be linked to an id that is unique on its page.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::document::tree::{Block, Book, Inline, Level, plain};

/// What links can find in one book.
pub(super) struct Catalogue {
    pub(super) name: String,
    pub(super) title: String,
    /// The ids on each chapter's page.
    pub(super) ids: Vec<HashSet<String>>,
    /// The functions of each chapter.
    names: Vec<Vec<String>>,
    /// The chapter and id of each function's first entry.
    pub(super) functions: HashMap<String, (usize, String)>,
    /// The chapter in which each source file starts.
    pub(super) files: HashMap<std::path::PathBuf, usize>,
    /// The id of each heading, by its chapter and by the name that Markdown links give it.
    pub(super) headings: HashMap<(usize, String), String>,
}

impl Catalogue {
    /// Whether links find the same in these chapters of another version.
    pub(super) fn agrees_with(&self, other: &Self, chapters: &Range<usize>) -> bool {
        let covers = |own: &Self, other: &Self| {
            let mut headings = own.headings.iter().filter(|(key, _)| chapters.contains(&key.0));
            headings.all(|(key, id)| other.headings.get(key) == Some(id))
                && chapters
                    .clone()
                    .all(|at| own.ids[at] == other.ids[at] && own.names[at] == other.names[at])
        };
        self.title == other.title && covers(self, other) && covers(other, self)
    }
}

pub(super) fn assign(book: &mut Book) -> Catalogue {
    let mut pages: Vec<Ids> = book.chapters.iter().map(|_| Ids::default()).collect();
    let mut functions = HashMap::new();
    for ((number, chapter), ids) in book.chapters.iter_mut().enumerate().zip(&mut pages) {
        ids.claim(&format!("c{number}"));
        let numbered = |nth| if number == 0 { format!("{nth}") } else { format!("{number}.{nth}") };
        // The addresses that others rely on are handed out first: sections, then functions.
        for (section, heading) in
            (1..).zip(headings(&mut chapter.blocks).filter(|h| h.level == Level::Section))
        {
            heading.id = ids.claim(&format!("c{number}s{section}"));
            heading.number = numbered(section);
        }
        let mut figures = 0;
        for block in &mut chapter.blocks {
            if let Block::Figure(figure) = block {
                figures += 1;
                figure.number = numbered(figures);
            }
            let Block::Entry(commands) = block else { continue };
            for command in commands {
                command.id = ids.claim(&command.name);
                functions.entry(command.name.clone()).or_insert((number, command.id.clone()));
            }
        }
    }
    book.each_inline_mut(&mut |chapter, inline| {
        if let Inline::Anchor(anchor) = inline {
            anchor.id = pages[chapter].claim(&anchor.id);
        }
    });
    let mut named = HashMap::new();
    for ((number, chapter), ids) in book.chapters.iter_mut().enumerate().zip(&mut pages) {
        named.insert((number, link_name(&plain(&chapter.title))), format!("c{number}"));
        for heading in headings(&mut chapter.blocks) {
            heading.permalink = ids.claim(&slug(&plain(&heading.title)));
            if heading.id.is_empty() {
                heading.id.clone_from(&heading.permalink);
            }
            named.entry((number, link_name(&plain(&heading.title)))).or_insert(heading.id.clone());
        }
    }
    let files = book
        .files
        .iter()
        .map(|(file, extent)| (file.identity().into(), extent.chapters.start))
        .collect();
    let ids = pages.into_iter().map(|ids| ids.taken).collect();
    Catalogue {
        name: book.name.clone(),
        title: plain(&book.title),
        ids,
        names: book
            .chapters
            .iter()
            .map(|c| c.commands().map(|(own, _)| own.name.clone()).collect())
            .collect(),
        functions,
        files,
        headings: named,
    }
}

/// As GitHub names a heading.
fn link_name(title: &str) -> String {
    let kept = title.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().replace(' ', "-").to_lowercase()
}

fn headings(blocks: &mut [Block]) -> impl Iterator<Item = &mut crate::document::tree::Heading> {
    blocks
        .iter_mut()
        .filter_map(|block| if let Block::Heading(heading) = block { Some(heading) } else { None })
}

fn slug(title: &str) -> String {
    let words: Vec<_> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "section".into() } else { words.join("-").to_lowercase() }
}

#[derive(Default)]
struct Ids {
    taken: HashSet<String>,
    /// The last suffix tried for each wanted id.
    repeats: HashMap<String, usize>,
}

impl Ids {
    fn claim(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_owned();
        while !self.taken.insert(id.clone()) {
            let count = self.repeats.entry(wanted.into()).or_insert(1);
            *count += 1;
            id = format!("{wanted}-{count}");
        }
        id
    }
}
