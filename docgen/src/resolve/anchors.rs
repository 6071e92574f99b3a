//! Numbers sections, figures, tables and notes, and gives everything that can be linked to an id that
//! is unique on its page.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;

use crate::document::address::{link_name, slug};
use crate::document::book::{Book, Chapter};
use crate::document::settings::Settings;
use crate::document::tree::{Block, Caption, Heading, Inline, Level, Table, each_block_mut, plain};

/// What links can find in one book.
pub(super) struct Catalogue {
    pub(super) name: String,
    pub(super) name_of_file: String,
    pub(super) title: String,
    /// One for each chapter.
    pub(super) pages: Vec<Page>,
    /// The chapter in which each source file starts.
    pub(super) files: HashMap<PathBuf, usize>,
    /// The chapter and id of each function's first entry.
    pub(super) functions: HashMap<String, (usize, String)>,
}

/// What links can find in one chapter.
#[derive(Default, PartialEq)]
pub(super) struct Page {
    /// The chapter's, or empty.
    pub(super) number: String,
    pub(super) ids: HashSet<String>,
    /// The last suffix tried for each wanted id.
    repeats: HashMap<String, usize>,
    /// Repeated ids are counted as by mdBook: the second has the suffix 1, not 2.
    counts_from_one: bool,
    /// The name and id of each function.
    functions: Vec<(String, String)>,
    /// The id of each heading, by the name that Markdown links give it.
    pub(super) headings: HashMap<String, String>,
    /// What a link to a figure, table or formula says, by its id: `Figure 2.1`, or `(2.1)`.
    pub(super) captions: HashMap<String, String>,
    /// The number of each formula, by its label.
    pub(super) formulas: HashMap<String, String>,
}

impl Catalogue {
    /// Whether links find the same in these chapters of another version.
    pub(super) fn agrees_with(&self, other: &Self, chapters: &Range<usize>) -> bool {
        self.title == other.title && self.pages[chapters.clone()] == other.pages[chapters.clone()]
    }
}

/// Ids are handed out in the order in which others rely on them, so that no new kind of anchor
/// takes the id that an older kind has had.
pub(super) fn assign(book: &mut Book) -> Catalogue {
    let settings = book.settings.clone();
    // In a nested outline, 2.1 is a chapter.
    let numbers_sections = !settings.is_mdbook && !book.is_nested();
    let mut pages = Vec::new();
    for (position, chapter) in book.chapters.iter_mut().enumerate() {
        let mut page = Page { number: chapter.heading.number.clone(), ..Page::default() };
        let has_numbers = numbers_sections && (position == 0 || !page.number.is_empty());
        page.sections_and_functions(chapter, position, has_numbers);
        pages.push(page);
    }
    book.each_inline_mut(&mut |chapter, inline| {
        if let Inline::Anchor(anchor) = inline {
            anchor.id = pages[chapter].claim(&anchor.id);
        }
    });
    for (chapter, page) in book.chapters.iter_mut().zip(&mut pages) {
        if settings.names_pages_after_files() {
            page.counts_from_one = true;
            page.given_names(chapter);
            page.names_as_in_mdbook(chapter, &settings);
        } else {
            page.slugs(chapter, true);
            page.given_names(chapter);
            page.slugs(chapter, false);
        }
        page.captions(chapter, &settings);
    }
    places_in_text(book, &mut pages);
    let mut functions = HashMap::new();
    for (chapter, page) in pages.iter().enumerate() {
        for (name, id) in &page.functions {
            functions.entry(name.clone()).or_insert((chapter, id.clone()));
        }
    }
    let files =
        book.files.iter().map(|(file, extent)| (file.identity().into(), extent.chapters.start));
    Catalogue {
        name: book.name.clone(),
        name_of_file: book.name_of_file.clone(),
        title: plain(&book.title),
        pages,
        files: files.collect(),
        functions,
    }
}

/// Marks, the labels of formulas, and notes.
fn places_in_text(book: &mut Book, pages: &mut [Page]) {
    let (mut note_counts, mut notes) = (vec![0; pages.len()], HashMap::new());
    book.each_inline_mut(&mut |chapter, inline| {
        let page = &mut pages[chapter];
        match inline {
            Inline::Mark(id) => *id = page.claim(id),
            Inline::Anchor(anchor) if anchor.id.contains(char::is_whitespace) => {
                anchor.alias = Some(page.claim(&anchor.id.replace(char::is_whitespace, "-")));
            }
            Inline::Formula(formula) => {
                for (id, number) in &mut formula.labels {
                    page.formulas.entry(id.clone()).or_insert(number.clone());
                    *id = page.claim(id);
                    page.captions.insert(id.clone(), format!("({number})"));
                }
            }
            Inline::Footnote(note) => {
                note_counts[chapter] += 1;
                note.number = note_counts[chapter];
                notes.insert(note.label.clone(), note.number);
            }
            Inline::FootnoteAgain(note) => {
                note.number = notes.get(&note.label).copied().unwrap_or(1)
            }
            _ => {}
        }
    });
}

/// Whether it can be a section of the chapter.
fn is_counted(heading: &Heading, is_on_top: bool) -> bool {
    is_on_top && !heading.is_html
}

impl Page {
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_owned();
        while !self.ids.insert(id.clone()) {
            let count =
                self.repeats.entry(wanted.into()).or_insert(usize::from(!self.counts_from_one));
            *count += 1;
            id = format!("{wanted}-{count}");
        }
        id
    }

    fn sections_and_functions(
        &mut self,
        chapter: &mut Chapter,
        position: usize,
        has_numbers: bool,
    ) {
        chapter.heading.id = self.claim(&format!("c{position}"));
        let (numbering, mut count) = (chapter.numbering(), 0);
        each_block_mut(&mut chapter.blocks, &mut |block, is_on_top| {
            if let Block::Heading(heading) = block
                && heading.level == Level::Section
                && is_counted(heading, is_on_top)
            {
                count += 1;
                heading.id = self.claim(&format!("c{position}s{count}"));
                heading.number = if has_numbers { numbering(count) } else { String::new() };
            }
        });
        each_block_mut(&mut chapter.blocks, &mut |block, is_on_top| {
            let Block::Entry(commands) = block else { return };
            for command in commands.iter_mut().filter(|_| is_on_top) {
                command.id = self.claim(&command.name);
                self.functions.push((command.name.clone(), command.id.clone()));
            }
        });
    }

    /// On a numbered page: first the headings that are counted, then all others.
    fn slugs(&mut self, chapter: &mut Chapter, counted: bool) {
        self.headings
            .entry(link_name(&plain(&chapter.heading.title)))
            .or_insert(chapter.heading.id.clone());
        each_block_mut(&mut chapter.blocks, &mut |block, is_on_top| match block {
            Block::Heading(heading) if is_counted(heading, is_on_top) == counted => {
                let title = plain(&heading.title);
                if heading.permalink.is_empty() {
                    heading.permalink =
                        self.claim(&slug(heading.spelling.as_ref().unwrap_or(&title)));
                }
                if heading.id.is_empty() {
                    heading.id.clone_from(&heading.permalink);
                }
                for name in [&title].into_iter().chain(&heading.spelling) {
                    self.headings.entry(link_name(name)).or_insert(heading.id.clone());
                }
            }
            other if !counted => self.other_heading(other),
            _ => {}
        });
    }

    /// Each `{#id}`. An id that the heading has already stays beside it.
    fn given_names(&mut self, chapter: &mut Chapter) {
        let mut name = |heading: &mut Heading| {
            let Some(name) = heading.name.as_ref().filter(|name| **name != heading.permalink)
            else {
                return;
            };
            let earlier = std::mem::replace(&mut heading.permalink, self.claim(name));
            heading.aliases.extend(Some(earlier).filter(|id| !id.is_empty() && *id != heading.id));
        };
        name(&mut chapter.heading);
        each_block_mut(&mut chapter.blocks, &mut |block, _| {
            if let Block::Heading(heading) = block {
                name(heading);
            }
        });
    }

    /// On a page that is named after its file. Links use these ids, which stay when chapters move.
    fn names_as_in_mdbook(&mut self, chapter: &mut Chapter, settings: &Settings) {
        let name = |page: &mut Self, heading: &mut Heading| {
            // mdBook names a heading after its hyphens have become dashes.
            let piece = |inline: &Inline| match inline {
                Inline::Text(text) if settings.is_mdbook => {
                    text.replace("---", "").replace("--", "")
                }
                other => plain(std::slice::from_ref(other)),
            };
            let name = link_name(heading.title.iter().map(piece).collect::<String>().trim());
            if heading.permalink.is_empty() {
                heading.permalink = page.claim(if name.is_empty() { "section" } else { &name });
            }
            page.headings
                .entry(link_name(&plain(&heading.title)))
                .or_insert(heading.permalink.clone());
        };
        if !chapter.origin.lacks_heading && !chapter.heading.title.is_empty() {
            name(self, &mut chapter.heading);
        }
        each_block_mut(&mut chapter.blocks, &mut |block, _| match block {
            Block::Heading(heading) => {
                name(self, heading);
                let counted = std::mem::replace(&mut heading.id, heading.permalink.clone());
                heading.aliases.extend(Some(counted).filter(|id| !id.is_empty()));
            }
            other => self.other_heading(other),
        });
    }

    /// A heading of Markdown may stand for a topic or an entry.
    fn other_heading(&mut self, block: &mut Block) {
        match block {
            Block::Topic(_, Some(id)) => *id = self.claim(id),
            Block::Entry(commands) => {
                for command in commands {
                    if command.id.is_empty() {
                        command.id = self.claim(&command.name);
                    }
                    command.heading_id = command.heading_id.take().map(|id| self.claim(&id));
                }
            }
            _ => {}
        }
    }

    fn captions(&mut self, chapter: &mut Chapter, settings: &Settings) {
        let (numbering, mut counts) = (chapter.numbering(), HashMap::new());
        let mut number = |caption: &mut Caption, kind: &'static str| {
            let count = counts.entry(kind).or_insert(0);
            *count += 1;
            caption.number = numbering(*count);
            if let Some(id) = &mut caption.id {
                *id = self.claim(id);
                self.captions.insert(
                    id.clone(),
                    format!("{}\u{a0}{}", settings.heading(kind), caption.number),
                );
            }
        };
        each_block_mut(&mut chapter.blocks, &mut |block, _| match block {
            Block::Figure(figure) => number(&mut figure.caption, "Figure"),
            Block::Table(Table { caption: Some(caption), .. }) => number(caption, "Table"),
            _ => {}
        });
    }
}
