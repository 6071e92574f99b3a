//! The files of a project that go with the output, because a book shows them or links to them.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::Resolution;
use crate::base::access::MDBOOK_FILE;
use crate::base::source::{Kind, identity, kind};
use crate::base::{Access, Diagnostic};
use crate::document::address::with_slashes;
use crate::document::book::Book;

/// Contents by name in the output folder.
pub(super) type Attachments = BTreeMap<String, Vec<u8>>;

pub(super) struct Collector<'a> {
    access: &'a Access,
    book: &'a Path,
    /// The names of the files that the build writes itself.
    pub(super) generated: &'a HashSet<String>,
    of_other_books: Vec<&'a Attachments>,
    pub(super) own: Attachments,
}

impl Resolution {
    pub(super) fn collector<'a>(
        &'a self,
        access: &'a Access,
        book: &'a Path,
        own: Attachments,
    ) -> Collector<'a> {
        let of_other_books = self.findings.iter().map(|book| &book.attachments).collect();
        Collector { access, book, generated: &self.generated, of_other_books, own }
    }

    /// Adds the style sheets that the settings name, and what mdBook would copy.
    pub(super) fn attach_unlinked(&mut self, book: &mut Book, number: usize) {
        let (own, mut flaws) = (std::mem::take(&mut self.findings[number].attachments), Vec::new());
        let mut files = self.collector(&book.settings.access, &book.path, own);
        let mut attach = |path: &Path| {
            let attached = files.attach(path, &path.display().to_string());
            attached.map_err(|reason| flaws.push(Diagnostic::file_warning(&book.path, reason))).ok()
        };
        book.style_sheets = book.settings.css.iter().filter_map(|sheet| attach(sheet)).collect();
        copied_by_mdbook(book).for_each(|file| drop(attach(file.path())));
        let not_found = book.folder().join("404.md");
        if book.settings.is_mdbook
            && not_found.exists()
            && book.sources().all(|file| file.path != not_found)
        {
            let message =
                "passed over: the page for what is not found comes from the template 404.html";
            flaws.push(Diagnostic::file_warning(&not_found, message));
        }
        self.findings[number].attachments = files.own;
        self.findings[number].flaws.extend(flaws.into_iter().map(|flaw| (0, flaw)));
    }
}

/// All but Markdown in the folder of sources, unless that is the whole project.
fn copied_by_mdbook(book: &Book) -> impl Iterator<Item = DirEntry> + use<> {
    let (settings, folder) = (&book.settings, book.folder());
    let has_own_folder = settings.is_mdbook
        && settings.names_pages_after_files()
        && !folder.join(MDBOOK_FILE).exists();
    let is_source = |entry: &DirEntry| {
        let is_site = entry.path().join(".yacasdoc-manifest.json").exists();
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".") && !is_site
    };
    let walk =
        has_own_folder.then(|| WalkDir::new(Path::new(".").join(folder)).sort_by_file_name());
    let entries = walk.into_iter().flat_map(move |walk| walk.into_iter().filter_entry(is_source));
    entries.flatten().filter(|entry| entry.path().is_file() && kind(entry.path()) != Kind::Markdown)
}

impl Collector<'_> {
    /// A file keeps its path from the book's folder if it can, and else its path in the project.
    /// Gives that path. `written` is what the book calls the file.
    pub(super) fn attach(&mut self, path: &Path, written: &str) -> Result<String, String> {
        let refusal = |error: std::io::Error| match error.kind() {
            std::io::ErrorKind::NotFound => format!("there is no file {written} beside the source"),
            _ => format!("cannot read {written}: {error}"),
        };
        let in_project = with_slashes(&self.access.locate(path).map_err(refusal)?);
        let contents = self.access.read(path).map_err(refusal)?;
        let beside_book = identity(self.book)
            .parent()
            .and_then(|folder| identity(path).strip_prefix(folder).ok().map(with_slashes));
        let is_free = |name: &String| {
            let mut books = self.of_other_books.iter().copied().chain([&self.own]);
            !self.generated.contains(name)
                && books.all(|book| book.get(name).is_none_or(|old| *old == contents))
        };
        let numbered = (2..).map(|copy| format!("files/{copy}/{in_project}"));
        let mut names =
            beside_book.into_iter().chain([format!("files/{in_project}")]).chain(numbered);
        let name = names.find(is_free).unwrap_or_default();
        self.own.insert(name.clone(), contents);
        Ok(name)
    }
}
