//! All that Typst can see: one source, the fonts, and the files that go with the books.

use std::sync::LazyLock;

use typst::diag::{FileError, FileResult, SourceDiagnostic};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, Source};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, WorldExt};

use crate::base::Output;

static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));

pub(super) struct World<'a> {
    source: Source,
    catalogue: LazyHash<FontBook>,
    fonts: Vec<Font>,
    attachments: &'a [Output],
}

impl<'a> World<'a> {
    pub(super) fn new(source: String, fonts: Vec<Font>, attachments: &'a [Output]) -> Self {
        let catalogue = LazyHash::new(FontBook::from_fonts(&fonts));
        Self { source: Source::detached(source), catalogue, fonts, attachments }
    }

    /// The start of the source that an error is about.
    pub(super) fn excerpt(&self, error: &SourceDiagnostic) -> Option<String> {
        let text = self.source.text().get(self.range(error.span)?)?;
        Some(text.chars().take_while(|&c| c != '\n').take(80).collect())
    }
}

impl typst::World for World<'_> {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.catalogue
    }

    fn main(&self) -> FileId {
        self.source.id()
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        (id == self.main()).then(|| self.source.clone()).ok_or(FileError::AccessDenied)
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        let path = id.get().vpath().get_without_slash();
        let file = self.attachments.iter().find(|file| file.path == path);
        file.map(|file| Bytes::new(file.contents.clone())).ok_or(FileError::AccessDenied)
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    /// With no date, the same source gives the same bytes.
    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}
