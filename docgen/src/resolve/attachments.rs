//! The files of a project that go with the output, because a book shows them or links to them.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use percent_encoding::percent_decode_str;

use crate::base::Access;
use crate::base::source::{Span, identity};
use crate::document::tree::Target;

/// Contents by name in the output folder.
pub(super) type Attachments = BTreeMap<String, Vec<u8>>;

pub(super) struct Collector<'a> {
    pub(super) access: &'a Access,
    pub(super) book: &'a Path,
    /// The names of the files that the build writes itself.
    pub(super) generated: &'a HashSet<String>,
    pub(super) of_other_books: Vec<&'a Attachments>,
    pub(super) own: Attachments,
}

fn with_slashes(path: &Path) -> String {
    path.iter().map(|name| name.to_string_lossy()).collect::<Vec<_>>().join("/")
}

impl Collector<'_> {
    /// A file keeps its path from the book's folder if it can, and else its path in the project.
    pub(super) fn attach(&mut self, address: &Span) -> Result<Target, String> {
        let text = address.text();
        let (written, rest) = text.split_at(text.find(['#', '?']).unwrap_or(text.len()));
        if self.generated.contains(written) {
            return Ok(Target::Url(text.into()));
        }
        let folder = address.file.folder();
        let decoded = folder.join(&*percent_decode_str(written).decode_utf8_lossy());
        let path = if decoded.exists() { decoded } else { folder.join(written) };
        let refusal = |error: std::io::Error| match error.kind() {
            std::io::ErrorKind::NotFound => format!("there is no file {written} beside the source"),
            _ => format!("cannot read {written}: {error}"),
        };
        let in_project = with_slashes(&self.access.locate(&path).map_err(refusal)?);
        let contents = self.access.read(&path).map_err(refusal)?;
        let beside_book = identity(self.book)
            .parent()
            .and_then(|folder| identity(&path).strip_prefix(folder).ok().map(with_slashes));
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
        Ok(Target::File { name, rest: rest.into() })
    }
}
