//! Finds what each link points at. A dead link becomes its text, with a warning.

use std::mem;

use percent_encoding::percent_decode_str;

use super::Resolution;
use super::anchors::Catalogue;
use super::attachments::Collector;
use crate::base::Diagnostic;
use crate::base::source::{Span, identity};
use crate::document::tree::{Book, Inline, Link, Place, Target};

const WEB_SCHEMES: &[&str] = &["http", "https", "ftp", "mailto"];

impl Resolution {
    pub(super) fn link(&mut self, book: &mut Book, number: usize) {
        let (settings, path, mut flaws) = (book.settings.clone(), book.path.clone(), Vec::new());
        let own = mem::take(&mut self.findings[number].attachments);
        let of_other_books = self.findings.iter().map(|book| &book.attachments).collect();
        let files = Collector {
            access: &settings.access,
            book: &path,
            generated: &self.generated,
            of_other_books,
            own,
        };
        let mut resolver = Resolver { catalogues: &self.catalogues, files };
        book.each_inline_mut(&mut |chapter, inline| {
            if let Inline::Link(link) | Inline::Image(link) = inline {
                flaws
                    .extend(resolver.link(link, number, chapter).err().map(|flaw| (chapter, flaw)));
            }
        });
        self.findings[number].attachments = resolver.files.own;
        self.findings[number].flaws.extend(flaws);
    }
}

struct Resolver<'a> {
    catalogues: &'a [Catalogue],
    files: Collector<'a>,
}

impl Resolver<'_> {
    /// A dead link keeps its target as written, and writers show only its text.
    fn link(&mut self, link: &mut Link, book: usize, chapter: usize) -> Result<(), Diagnostic> {
        let (found, span) = match link.target.clone() {
            Target::Function(name) => {
                (self.function(name.text(), book).map(|place| (Target::Place(place), None)), name)
            }
            Target::Written(address) => (self.address(&address, book, chapter), address),
            Target::Url(_) | Target::File { .. } | Target::Place(_) => return Ok(()),
        };
        if link.text.is_empty() {
            let description = found.as_ref().ok().and_then(|(_, description)| description.clone());
            link.text
                .push(description.map_or_else(|| Inline::Code(span.text().into()), Inline::Text));
        }
        link.target =
            found.map_err(|reason| Diagnostic::warning(&span, format!("dead link: {reason}")))?.0;
        Ok(())
    }

    /// An entry in this book, then in any other, then an `*A` anchor of that name.
    fn function(&self, name: &str, own: usize) -> Result<Place, String> {
        let mut books = [own].into_iter().chain(0..self.catalogues.len());
        let entry = |book: usize| {
            let (chapter, id) = self.catalogues[book].functions.get(name)?.clone();
            Some(Place { book, chapter, id })
        };
        let found = books
            .clone()
            .find_map(entry)
            .or_else(|| books.find_map(|book| self.anchor(book, 0, name)));
        found.ok_or_else(|| format!("{name} has no entry"))
    }

    /// Looks in `chapter` first, then in the rest of the book.
    fn anchor(&self, book: usize, chapter: usize, id: &str) -> Option<Place> {
        let Catalogue { ids: pages, headings, .. } = &self.catalogues[book];
        if let Some(id) =
            headings.get(&(chapter, id.into())).filter(|_| !pages[chapter].contains(id))
        {
            return Some(Place { book, chapter, id: id.clone() });
        }
        let has_it = |&chapter: &usize| pages.get(chapter).is_some_and(|ids| ids.contains(id));
        let chapter = [chapter].into_iter().chain(0..pages.len()).find(has_it)?;
        Some(Place { book, chapter, id: id.into() })
    }

    /// The target, and words for it if the address itself makes poor reading.
    fn address(
        &mut self,
        address: &Span,
        book: usize,
        chapter: usize,
    ) -> Result<(Target, Option<String>), String> {
        let text = address.text();
        if let Some(path) = text.strip_prefix("yacasdoc://") {
            let (place, description) = self.document(path, book, chapter)?;
            return Ok((Target::Place(place), Some(description)));
        }
        if let Some(id) = text.strip_prefix('#') {
            return self
                .document(text, book, chapter)
                .map(|(place, _)| (Target::Place(place), Some(id.into())));
        }
        if let Some(place) = self.source_file(address) {
            return Ok((Target::Place(place?), None));
        }
        match text.split_once(':').map(|(scheme, _)| scheme.to_ascii_lowercase()) {
            Some(scheme) if WEB_SCHEMES.contains(&scheme.as_str()) => {}
            Some(scheme) => return Err(format!("{scheme}: links are not allowed")),
            None => return Ok((self.files.attach(address)?, None)),
        }
        Ok((Target::Url(text.into()), None))
    }

    /// Where a document that is part of a book has gone. A script stays a file to download.
    fn source_file(&self, address: &Span) -> Option<Result<Place, String>> {
        let (name, anchor) = address.text().split_once('#').unwrap_or((address.text(), ""));
        let [name, anchor] =
            [name, anchor].map(|part| percent_decode_str(part).decode_utf8_lossy());
        let path = identity(&address.file.folder().join(&*name));
        let mut books = self.catalogues.iter().enumerate().filter(|_| !name.ends_with(".ys"));
        let (book, &chapter) =
            books.find_map(|(book, known)| Some((book, known.files.get(&path)?)))?;
        let id = if anchor.is_empty() { format!("c{chapter}") } else { anchor.to_string() };
        Some(
            self.anchor(book, chapter, &id).ok_or_else(|| format!("{name} has no anchor {anchor}")),
        )
    }

    /// `book/chapter/section/#anchor`, where any part may be missing.
    fn document(
        &self,
        path: &str,
        own_book: usize,
        own_chapter: usize,
    ) -> Result<(Place, String), String> {
        let (path, anchor) =
            path.split_once('#').map_or((path, None), |(path, anchor)| (path, Some(anchor)));
        let mut steps = path.split('/').filter(|step| !step.is_empty());
        let book = steps.next().map_or(Ok(own_book), |name| {
            let position = self.catalogues.iter().position(|book| book.name == name);
            position.ok_or_else(|| format!("there is no book {name}"))
        })?;
        let Catalogue { name, title, ids, .. } = &self.catalogues[book];
        let numbers: Result<Vec<usize>, _> = steps.map(str::parse).collect();
        let (chapter, id, description) = match numbers.as_deref() {
            Ok([]) if path.is_empty() => (own_chapter, format!("c{own_chapter}"), title.clone()),
            Ok([]) => (0, "c0".into(), title.clone()),
            Ok(&[chapter]) => {
                (chapter, format!("c{chapter}"), format!("{title}, Chapter {chapter}"))
            }
            Ok(&[chapter, section]) => (
                chapter,
                format!("c{chapter}s{section}"),
                format!("{title}, Section {chapter}.{section}"),
            ),
            _ => return Err("the form is yacasdoc://book/chapter/section/".into()),
        };
        if let Some(anchor) = anchor {
            let place = self
                .anchor(book, chapter, anchor)
                .ok_or_else(|| format!("{name} has no anchor {anchor}"))?;
            return Ok((place, anchor.replace('!', ", ")));
        }
        if !ids.get(chapter).is_some_and(|ids| ids.contains(&id)) {
            return Err(format!("there is no {description}"));
        }
        Ok((Place { book, chapter, id }, description))
    }
}
