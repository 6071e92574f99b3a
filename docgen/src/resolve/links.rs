//! Finds what each link points at. A dead link becomes its text, with a warning.

use std::mem;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::attachments::Collector;
use super::places::Places;
use super::{Resolution, tex};
use crate::base::Diagnostic;
use crate::base::source::{Kind, Span, identity, kind};
use crate::document::address::{self, with_slashes};
use crate::document::book::Book;
use crate::document::settings::Settings;
use crate::document::tree::{Formula, Inline, Link, Place, Target};

impl Resolution {
    pub(super) fn link(&mut self, book: &mut Book, number: usize) {
        let (settings, path) = (book.settings.clone(), book.path.clone());
        let own = mem::take(&mut self.findings[number].attachments);
        let files = self.collector(&settings.access, &path, own);
        let whereabouts = |chapter: usize| {
            let file = Some(&book.chapters[chapter].origin.file).filter(|_| chapter > 0);
            Whereabouts {
                folder: file.unwrap_or(&path).parent().unwrap_or(Path::new("")).into(),
                page_folder: address::folder(&book.page(chapter)).into(),
            }
        };
        let mut resolver = Resolver {
            places: Places(&self.catalogues),
            files,
            settings: &settings,
            chapters: (0..book.chapters.len()).map(whereabouts).collect(),
            book: number,
            chapter: 0,
            flaws: Vec::new(),
        };
        book.each_inline_mut(&mut |chapter, inline| {
            resolver.chapter = chapter;
            match inline {
                Inline::Link(link) => resolver.link(link, false),
                Inline::Image(image) => resolver.link(image, true),
                Inline::Formula(formula) if formula.is_tex => resolver.references(formula),
                _ => {}
            }
        });
        let Resolver { files: Collector { own, .. }, flaws, .. } = resolver;
        self.findings[number].attachments = own;
        self.findings[number].flaws.extend(flaws);
    }
}

/// Where a chapter's file and its page lie.
struct Whereabouts {
    folder: PathBuf,
    page_folder: String,
}

struct Resolver<'a> {
    places: Places<'a>,
    files: Collector<'a>,
    settings: &'a Settings,
    chapters: Vec<Whereabouts>,
    /// Where the link stands.
    book: usize,
    chapter: usize,
    flaws: Vec<(usize, Diagnostic)>,
}

/// The sources that an address of mdBook's may stand for: `a.md` for `a.html`, and so on.
fn sources_of(name: &str) -> Vec<String> {
    let stem = name.strip_suffix(".html").unwrap_or(name);
    let folder = stem.strip_suffix("index").unwrap_or(name).trim_end_matches('/');
    let in_folder = |file| Path::new(folder).join(file).to_string_lossy().into();
    vec![format!("{stem}.md"), in_folder("README.md"), in_folder("index.md")]
}

impl Resolver<'_> {
    fn warn(&mut self, place: &Span, message: String) {
        self.flaws.push((self.chapter, Diagnostic::warning(place, message)));
    }

    fn references(&mut self, formula: &mut Formula) {
        formula.tex = tex::with_references(&formula.tex, &mut |label| {
            let number = self.places.formula(self.book, self.chapter, label);
            if number.is_none() {
                self.warn(&formula.source, format!("no formula has the label {label}"));
            }
            number
        });
    }

    /// A dead link keeps its target as written, and writers show only its text.
    fn link(&mut self, link: &mut Link, is_image: bool) {
        let (found, span) = match link.target.clone() {
            Target::Function(name) => {
                let place = self.places.function(name.text(), self.book);
                (place.map(|place| (Target::Place(place), None)), name)
            }
            Target::Written(address)
                if link.is_bare()
                    && address::is_safe_when_shown(address.text())
                    && !address.text().starts_with("yacasdoc:") =>
            {
                (Ok((Target::Url(address.text().into()), None)), address)
            }
            Target::Written(address) => (self.address(&address), address),
            Target::Url(_) | Target::File { .. } | Target::Place(_) => return,
        };
        let is_shown = is_image && matches!(found, Ok((Target::Url(_) | Target::File { .. }, _)));
        if link.text.is_empty() && !is_shown && !span.text().is_empty() {
            let words = match &found {
                Ok((Target::Place(place), words)) => self.places.caption(place).or(words.clone()),
                _ => None,
            };
            link.text.push(words.map_or_else(|| Inline::Code(span.text().into()), Inline::Text));
        }
        match found {
            Ok((target, _)) => link.target = target,
            Err(reason) => self.warn(&span, format!("dead link: {reason}")),
        }
    }

    /// The target, and words for it if the address itself makes poor reading.
    fn address(&mut self, address: &Span) -> Result<(Target, Option<String>), String> {
        let text = address.text();
        if let Some(path) =
            text.strip_prefix("yacasdoc://").or(text.starts_with('#').then_some(text))
        {
            let (place, words) = self.places.document(path, self.book, self.chapter)?;
            return Ok((
                Target::Place(place),
                Some(text.strip_prefix('#').map_or(words, String::from)),
            ));
        }
        let target = match address::scheme(text) {
            Some(_) if address::is_safe(text) => Target::Url(text.into()),
            None if text.is_empty() || text.starts_with("//") => Target::Url(text.into()),
            _ if let Some(place) = self.chapter_at(address) => Target::Place(place?),
            Some(scheme) => return Err(format!("{scheme}: links are not allowed")),
            None => self.file(address)?,
        };
        Ok((target, None))
    }

    /// What a name may mean. One in an included file may also lead from the file that includes it,
    /// and that of a file that starts with a slash from the book's folder.
    fn paths(&self, name: &str, address: &Span) -> Vec<PathBuf> {
        let decoded = percent_decode_str(name).decode_utf8_lossy();
        let (own, book) = (address.file.folder(), self.chapters[0].folder.as_path());
        let mut paths = vec![
            own.join(&*decoded),
            own.join(name),
            self.chapters[self.chapter].folder.join(&*decoded),
        ];
        let below = decoded.strip_prefix('/').map(Path::new);
        paths.extend(below.filter(|file| file.extension().is_some()).map(|file| book.join(file)));
        paths.dedup();
        paths
    }

    /// Where a document that is part of a book has gone. A script stays a file to download.
    fn chapter_at(&self, address: &Span) -> Option<Result<Place, String>> {
        let (name, anchor) = address.text().split_once('#').unwrap_or((address.text(), ""));
        let name = address::split(name).0;
        let find = |name: &str| {
            let path =
                identity(&self.paths(name, address).into_iter().find(|path| path.is_file())?);
            let mut books = self.places.0.iter().enumerate();
            Some(books.find_map(|(book, known)| Some((book, *known.files.get(&path)?))))
        };
        let found = find(name).or_else(|| sources_of(name).iter().find_map(|name| find(name)))?;
        let (book, chapter) = found.filter(|_| !name.ends_with(".ys"))?;
        let id = if anchor.is_empty() { format!("c{chapter}") } else { anchor.into() };
        Some(self.places.anchor(book, chapter, &id, name))
    }

    /// A page that the build writes, a file that goes with the site, or something beside the site.
    fn file(&mut self, address: &Span) -> Result<Target, String> {
        let (name, rest) = address::split(address.text());
        let in_site = address::from_top(&self.chapters[self.chapter].page_folder, address.text());
        if self.files.generated.contains(address::split(&in_site).0) {
            return Ok(Target::Url(in_site));
        }
        let paths = self.paths(name, address);
        let path = paths.iter().find(|path| path.exists()).unwrap_or(&paths[0]);
        let reason = match self.files.attach(path, name) {
            Ok(attached) => {
                if kind(path) == Kind::Markdown {
                    self.warn(
                        address,
                        format!(
                            "{name} is not a chapter of any book, so the link gives its source"
                        ),
                    );
                }
                return Ok(Target::File { name: attached, rest: rest.into() });
            }
            Err(reason) => reason,
        };
        let folder = &self.chapters[self.chapter].folder;
        let below_book = folder.strip_prefix(&self.chapters[0].folder).unwrap_or(Path::new(""));
        let from_book = address::from_top(&with_slashes(below_book), name);
        let is_named = |start: &String| name.starts_with(start) || from_book.starts_with(start);
        if !self.settings.outside_links.iter().any(is_named) {
            if !from_book.starts_with('/') && !from_book.starts_with("../") || path.is_file() {
                return Err(reason);
            }
            let steps = from_book.split_inclusive('/');
            let count = steps.clone().take_while(|step| ["/", "../"].contains(step)).count();
            let start: String = steps.take(count + 1).collect();
            let message = format!(
                "{name} leads out of the book, so it is kept unchecked; \
                 outside-links = [{start:?}] in yacasdoc.toml accepts such links"
            );
            self.warn(address, message);
        }
        Ok(Target::Url(in_site))
    }
}
