//! `SUMMARY.md`: the title and the outline of a book.

use std::collections::HashSet;
use std::mem;
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span};
use crate::document::address;
use crate::document::book::{Line, LineKind};
use crate::document::tree::{self, Block, Inline, Link, Part, Target, plain};
use crate::read::{Contents, Reading};

/// A line of the outline, and the file that it names. The position of that chapter is not known yet.
pub(crate) struct Listed {
    pub(crate) line: Line,
    pub(crate) file: Option<Span>,
}

/// The first heading is the title, and later ones are parts. Each link to a file is a chapter, with a
/// number if it stands in a list. The first other paragraph is the blurb, and the rest is on the front page.
pub(crate) fn read_summary(file: &Arc<SourceFile>, reading: &mut Reading) -> Contents {
    let mut contents = super::read(file, reading);
    let mut summary = Summary { file, listed: Vec::new(), reading };
    let (mut has_title, mut has_blurb, mut has_list) = (false, false, false);
    for part in mem::take(&mut contents.parts) {
        // Only in mdBook's own books is a first heading after a chapter a part.
        let may_be_title =
            !has_title && (summary.listed.is_empty() || !summary.reading.settings.is_mdbook);
        match part {
            Part::Chapter(heading) if may_be_title => {
                has_title = true;
                let is_named =
                    summary.reading.settings.is_mdbook && summary.reading.settings.title.is_some();
                if plain(&heading.title) != "Summary" && !is_named {
                    contents.parts.push(Part::Title(heading.title));
                }
            }
            Part::Chapter(heading) | Part::Block(Block::Heading(heading))
                if !has_link(&heading.title) =>
            {
                summary.add(LineKind::Part, heading.title, 0, false);
            }
            Part::Chapter(heading) => summary.add_text(&heading.title, 0, false),
            Part::Block(Block::Rule) => summary.add(LineKind::Separator, Vec::new(), 0, false),
            Part::Block(block) if matches!(block, Block::List(_)) || lists_something(&block) => {
                has_list |= matches!(block, Block::List(_));
                summary.add_block(&block, None);
            }
            Part::Block(Block::Paragraph(text)) | Part::Blurb(text)
                if !mem::replace(&mut has_blurb, true) =>
            {
                contents.parts.push(Part::Blurb(text));
            }
            Part::Include(name) => {
                summary.warn(&name, "a SUMMARY.md names its files by links, so this is left out")
            }
            other => contents.parts.push(other),
        }
    }
    summary.open_named_files();
    contents.listed = summary.listed;
    if !has_list {
        let chapters = contents.listed.iter_mut().filter(|listed| listed.file.is_some());
        chapters.for_each(|chapter| chapter.line.number = Some(String::new()));
    }
    contents
}

fn has_link(text: &[Inline]) -> bool {
    let is_link = |inline: &Inline| match inline {
        Inline::Link(link) => !link.is_bare(),
        other => other.inner_text().is_some_and(has_link),
    };
    text.iter().any(is_link)
}

/// Whether it has a link, or something that was meant to be one.
fn lists_something(block: &Block) -> bool {
    let mut found = false;
    tree::each_text(std::slice::from_ref(block), &mut |text| {
        found |= has_link(text) || plain(text).contains("](")
    });
    found
}

/// Sorts running text into its links and all the rest.
fn split_links(text: &[Inline], links: &mut Vec<Link>, rest: &mut Vec<Inline>) {
    for inline in text {
        match (inline, inline.inner_text()) {
            (Inline::Link(link), _) => links.push(link.clone()),
            (_, Some(inner)) if has_link(inner) => split_links(inner, links, rest),
            _ => rest.push(inline.clone()),
        }
    }
}

fn decoded(address: &Span, text: &str) -> Span {
    address.meaning(&percent_decode_str(text).decode_utf8_lossy())
}

struct Summary<'a, 'b> {
    file: &'a Arc<SourceFile>,
    listed: Vec<Listed>,
    reading: &'a mut Reading<'b>,
}

impl Summary<'_, '_> {
    fn add(&mut self, kind: LineKind, title: Vec<Inline>, depth: usize, is_numbered: bool) {
        let line = Line { kind, title, depth, number: is_numbered.then(String::new) };
        self.listed.push(Listed { line, file: None });
    }

    /// `depth` is that of the item in which the block stands.
    fn add_block(&mut self, block: &Block, depth: Option<usize>) {
        match block {
            Block::List(list) => {
                let depth = Some(depth.map_or(0, |outer| outer + 1));
                list.items.iter().flatten().for_each(|block| self.add_block(block, depth));
            }
            Block::Element(_, blocks) | Block::Quote(blocks) => {
                blocks.iter().for_each(|block| self.add_block(block, depth))
            }
            Block::Code(code) if let Some(first) = code.lines.first() => {
                self.warn(first, "an outline has no code, so this is left out")
            }
            other => tree::each_text(std::slice::from_ref(other), &mut |text| {
                self.add_text(text, depth.unwrap_or(0), depth.is_some())
            }),
        }
    }

    fn add_text(&mut self, text: &[Inline], depth: usize, is_numbered: bool) {
        let (mut links, mut rest) = (Vec::new(), Vec::new());
        split_links(text, &mut links, &mut rest);
        let words = plain(&rest);
        if words.contains("](") {
            let place = self.place_of(&words);
            self.warn(&place, "this is no link, so its chapter is left out; write a name with spaces as <a b.md> or a%20b.md");
        } else if links.is_empty() && !tree::is_blank(&rest) {
            self.add(LineKind::Draft, rest, depth, is_numbered);
        } else if words.contains(char::is_alphanumeric) {
            let place = self.place_of(&words);
            self.reading.warn(
                &place,
                "only the text of a link is shown in the outline, so this is left out",
            );
        }
        links.into_iter().for_each(|link| self.add_link(link, depth, is_numbered));
    }

    fn add_link(&mut self, link: Link, depth: usize, is_numbered: bool) {
        match &link.target {
            Target::Written(address) if address.text().is_empty() => {
                self.add(LineKind::Draft, link.text, depth, is_numbered)
            }
            Target::Written(address) if is_chapter(address) => {
                let file = Some(decoded(address, address.text()));
                let line = Line {
                    kind: LineKind::Chapter(0),
                    title: link.text,
                    depth,
                    number: is_numbered.then(String::new),
                };
                self.listed.push(Listed { line, file });
            }
            _ => self.add(LineKind::Link, vec![Inline::Link(link)], depth, false),
        }
    }

    /// A file that only links to its headings name is a chapter at the first of them.
    fn open_named_files(&mut self) {
        let name = |file: &Span| file.text().trim_start_matches("./").to_owned();
        let mut files: HashSet<_> =
            self.listed.iter().filter_map(|listed| listed.file.as_ref().map(name)).collect();
        for Listed { line, file } in &mut self.listed {
            if let (
                LineKind::Link,
                [Inline::Link(Link { text, target: Target::Written(address), .. })],
            ) = (line.kind, &line.title[..])
                && address::is_relative(address.text())
                && let named = decoded(address, address::split(address.text()).0)
                && files.insert(name(&named))
            {
                *line = Line {
                    kind: LineKind::Chapter(0),
                    title: text.clone(),
                    number: Some(String::new()),
                    ..*line
                };
                *file = Some(named);
            }
        }
    }

    /// The first line that has the start of these words.
    fn place_of(&self, words: &str) -> Span {
        let start = words.trim().lines().next().unwrap_or("");
        let at = self
            .file
            .text
            .find(start)
            .or_else(|| self.file.text.find(start.split(' ').max_by_key(|word| word.len())?));
        at.map_or_else(|| self.file.span(0..0), |at| self.file.span(at..self.file.text.len()))
    }

    fn warn(&mut self, place: &Span, message: &str) {
        self.reading.diagnostics.push(Diagnostic::warning(place, message).hiding_examples());
    }
}

/// Whether the address names a whole file. A `#` may be part of its name.
fn is_chapter(address: &Span) -> bool {
    let is_file = || crate::read::included(&decoded(address, address.text())).is_ok();
    address::scheme(address.text()).is_none() && (!address.text().contains('#') || is_file())
}
