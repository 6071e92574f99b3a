//! Finds places in books: by a function's name, by an anchor, or by numbers.

use super::anchors::Catalogue;
use crate::document::tree::Place;

/// The catalogues of all books.
#[derive(Clone, Copy)]
pub(super) struct Places<'a>(pub(super) &'a [Catalogue]);

impl Places<'_> {
    /// An entry in this book, then in any other, then an `*A` anchor of that name.
    pub(super) fn function(self, name: &str, own: usize) -> Result<Place, String> {
        let mut books = [own].into_iter().chain(0..self.0.len());
        let entry = |book: usize| {
            let (chapter, id) = self.0[book].functions.get(name)?.clone();
            Some(Place { book, chapter, id })
        };
        let found = books
            .clone()
            .find_map(entry)
            .or_else(|| books.find_map(|book| self.find_anchor(book, 0, name)));
        found.ok_or_else(|| format!("{name} has no entry"))
    }

    /// Looks in `chapter` first, then in the rest of the book.
    fn find_anchor(self, book: usize, chapter: usize, id: &str) -> Option<Place> {
        let pages = &self.0[book].pages;
        if let Some(page) = pages.get(chapter).filter(|page| !page.ids.contains(id))
            && let Some(id) = page.headings.get(id)
        {
            return Some(Place { book, chapter, id: id.clone() });
        }
        let has_it =
            |&chapter: &usize| pages.get(chapter).is_some_and(|page| page.ids.contains(id));
        let chapter = [chapter].into_iter().chain(0..pages.len()).find(has_it)?;
        Some(Place { book, chapter, id: id.into() })
    }

    /// `owner` is what the link calls the file or the book.
    pub(super) fn anchor(
        self,
        book: usize,
        chapter: usize,
        id: &str,
        owner: &str,
    ) -> Result<Place, String> {
        let decoded = percent_encoding::percent_decode_str(id).decode_utf8_lossy();
        let found = self
            .find_anchor(book, chapter, id)
            .or_else(|| self.find_anchor(book, chapter, &decoded));
        // GitHub pays no heed to case.
        let found = found.or_else(|| self.find_anchor(book, chapter, &decoded.to_lowercase()));
        found.ok_or_else(|| {
            // GitHub calls the second `usage` `usage-1`.
            let next = decoded.rsplit_once('-').and_then(|(stem, count)| {
                Some(format!("{stem}-{}", count.parse::<u32>().ok()?.checked_add(1)?))
            });
            let is_there = |next: &String| {
                self.0[book].pages.get(chapter).is_some_and(|page| page.ids.contains(next))
            };
            let hint = next
                .filter(is_there)
                .map(|next| format!("; on a numbered page, that heading is #{next}"));
            format!("{owner} has no anchor {decoded}{}", hint.unwrap_or_default())
        })
    }

    /// What a link without text says of a figure, a table or a formula.
    pub(super) fn caption(self, place: &Place) -> Option<String> {
        self.0[place.book].pages.get(place.chapter)?.captions.get(&place.id).cloned()
    }

    /// The number of the formula with this label: in the chapter, or else in the book.
    pub(super) fn formula(self, book: usize, chapter: usize, label: &str) -> Option<String> {
        let pages = &self.0[book].pages;
        pages
            .get(chapter)
            .into_iter()
            .chain(pages)
            .find_map(|page| page.formulas.get(label))
            .cloned()
    }

    /// `book/chapter/section/#anchor`, where any part may be missing. Also gives words for it.
    pub(super) fn document(
        self,
        path: &str,
        own_book: usize,
        own_chapter: usize,
    ) -> Result<(Place, String), String> {
        let (path, anchor) =
            path.split_once('#').map_or((path, None), |(path, anchor)| (path, Some(anchor)));
        let mut steps = path.split('/').filter(|step| !step.is_empty());
        let book = steps.next().map_or(Ok(own_book), |name| {
            let position = self.0.iter().position(|book| book.name == name);
            let by_folder = || self.0.iter().position(|book| book.name_of_file == name);
            position.or_else(by_folder).ok_or_else(|| format!("there is no book {name}"))
        })?;
        let Catalogue { name, title, pages, .. } = &self.0[book];
        let numbers: Result<Vec<usize>, _> = steps.map(str::parse).collect();
        let shown = |chapter: usize| {
            let number = pages.get(chapter).map(|page| page.number.clone());
            number.filter(|number| !number.is_empty()).unwrap_or(chapter.to_string())
        };
        let (chapter, id, description) = match numbers.as_deref() {
            Ok([]) if path.is_empty() => (own_chapter, format!("c{own_chapter}"), title.clone()),
            Ok([]) => (0, "c0".into(), title.clone()),
            Ok(&[chapter]) => {
                (chapter, format!("c{chapter}"), format!("{title}, Chapter {}", shown(chapter)))
            }
            Ok(&[chapter, section]) => (
                chapter,
                format!("c{chapter}s{section}"),
                format!("{title}, Section {}.{section}", shown(chapter)),
            ),
            _ => return Err("the form is yacasdoc://book/chapter/section/".into()),
        };
        if let Some(anchor) = anchor.filter(|anchor| !anchor.is_empty()) {
            return Ok((self.anchor(book, chapter, anchor, name)?, anchor.replace('!', ", ")));
        }
        if !pages.get(chapter).is_some_and(|page| page.ids.contains(&id)) {
            return Err(format!("there is no {description}"));
        }
        Ok((Place { book, chapter, id }, description))
    }
}
