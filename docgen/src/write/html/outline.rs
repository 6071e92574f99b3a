//! A book's outline, as the sidebar and as the list of contents.

use super::chapter::Renderer;
use super::{ChapterView, Entry};
use crate::document::book::{Line, LineKind};
use crate::document::tree::{self, Inline};

/// A line of the outline, with those inside it.
#[derive(PartialEq)]
pub(super) struct Item {
    kind: LineKind,
    /// Without an address if it leads nowhere. Its children are the chapter's sections.
    entry: Entry,
    inner: Vec<Item>,
}

pub(super) fn items(
    lines: &[Line],
    chapters: &[ChapterView],
    renderer: &mut Renderer,
) -> Vec<Item> {
    let (mut items, mut rest) = (Vec::new(), lines);
    while let Some((line, after)) = rest.split_first() {
        let count = after.iter().take_while(|next| next.depth > line.depth).count();
        let mut entry = match line.kind {
            LineKind::Chapter(position) => chapters[position].entry.clone(),
            _ => Entry { number: line.number.clone().unwrap_or_default(), ..Entry::default() },
        };
        if let [Inline::Link(link)] = &line.title[..] {
            entry.url = renderer.url_of(link).filter(|_| entry.url.is_empty()).unwrap_or(entry.url);
        }
        if !tree::is_blank(&line.title) {
            entry.title = renderer.label(&line.title);
        }
        items.push(Item {
            kind: line.kind,
            entry,
            inner: self::items(&after[..count], chapters, renderer),
        });
        rest = &after[count..];
    }
    items
}

impl Item {
    fn holds(&self, chapter: usize) -> bool {
        self.kind == LineKind::Chapter(chapter) || self.inner.iter().any(|item| item.holds(chapter))
    }

    /// The line alone.
    fn head(&self, is_current: bool) -> String {
        let Entry { url, number, title, .. } = &self.entry;
        let text = format!("<span class=\"numbering\">{number}</span> <span>{title}</span>");
        match self.kind {
            LineKind::Separator => "<hr>".into(),
            LineKind::Part => format!("<span class=\"part\">{title}</span>"),
            _ if url.is_empty() => format!("<span class=\"draft\">{text}</span>"),
            _ if is_current => format!("<a href=\"{url}\" aria-current=\"page\">{text}</a>"),
            _ => format!("<a href=\"{url}\">{text}</a>"),
        }
    }

    fn sections(&self, has_numbers: bool) -> String {
        let section = |Entry { url, number, title, .. }: &Entry| {
            let number = Some(number).filter(|number| has_numbers && !number.is_empty());
            let number = number.map(|number| format!("<span class=\"numbering\">{number}</span> "));
            format!(
                "<li><a href=\"{url}\">{}<span>{title}</span></a></li>\n",
                number.unwrap_or_default()
            )
        };
        list("sections", &self.entry.children.iter().map(section).collect::<String>())
    }
}

fn list(class: &str, items: &str) -> String {
    if items.is_empty() { String::new() } else { format!("\n<ul class=\"{class}\">\n{items}</ul>") }
}

/// Items of a list. All is folded but the way to the current chapter, whose sections are shown.
pub(super) fn sidebar(items: &[Item], current: usize) -> String {
    let one = |item: &Item| {
        let is_current = item.kind == LineKind::Chapter(current);
        let sections = if is_current { item.sections(false) } else { String::new() };
        let (head, inner) =
            (item.head(is_current), list("chapters", &sidebar(&item.inner, current)));
        if inner.is_empty() {
            return format!("<li>{head}{sections}</li>\n");
        }
        let state = if item.holds(current) { " open" } else { "" };
        format!("<li><details{state}><summary>{head}</summary>{sections}{inner}</details></li>\n")
    };
    items.iter().map(one).collect()
}

/// Items of a list, with the sections that have numbers.
pub(super) fn contents(items: &[Item]) -> String {
    let one = |item: &Item| {
        let has_numbers = item.entry.children.iter().any(|section| !section.number.is_empty());
        let sections = if has_numbers { item.sections(true) } else { String::new() };
        format!(
            "<li>{}{sections}{}</li>\n",
            item.head(false),
            list("chapters", &contents(&item.inner))
        )
    };
    items.iter().map(one).collect()
}
