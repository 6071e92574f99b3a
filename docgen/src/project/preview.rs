//! A site that follows edits, at the cost of the chapters that have changed.

use std::mem;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::Project;
use crate::base::source::{Kind, SourceFile, identity, kind};
use crate::base::{Diagnostic, Output, Severity, diagnostic};
use crate::document::book::Book;
use crate::read::{assemble, is_summary};
use crate::resolve::Resolution;
use crate::run::Engine;
use crate::write;
use crate::write::html::Site;

/// Books that have been built as HTML.
pub struct Preview {
    project: Project,
    engine: Engine,
    resolution: Resolution,
    site: Site,
}

impl Preview {
    /// Also gives the files of the site.
    pub fn new(mut project: Project, engine: Engine) -> (Self, Vec<Output>) {
        let generated = write::file_names(&project.books);
        let resolution = Resolution::of(&mut project.books, generated, &engine);
        let site = Site::new(&project.books);
        let mut files = resolution.attachments();
        files.extend(site.files(&project.books, &mut project.diagnostics));
        (Self { project, engine, resolution, site }, files)
    }

    /// The files that have been read, and those that would have been if they were there.
    pub fn files(&self) -> Vec<PathBuf> {
        self.project.files()
    }

    /// Everything that is wrong, by file and line.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let of_reading = self.project.diagnostics.iter().cloned();
        let mut all = of_reading.chain(self.resolution.flaws()).chain(self.site.flaws()).collect();
        diagnostic::tidy(&mut all);
        all
    }

    /// The files of the site that are affected by a change of these sources. `None` if it reaches
    /// further than the text of chapters, or if there is an error: then a new preview is needed.
    pub fn update(mut self, changed: &[PathBuf]) -> Option<(Self, Vec<Output>)> {
        self.is_sound().then_some(())?;
        let mut files = Vec::new();
        for path in changed.iter().map(|path| identity(path)) {
            let mut stale = Vec::new();
            for (number, book) in self.project.books.iter().enumerate() {
                let readings = book.files.iter().filter(|(file, _)| file.identity() == path);
                stale.extend(readings.map(|(_, extent)| (number, extent.chapters.clone())));
            }
            // Any other file, and a script, may be loaded and so change every formula.
            (!stale.is_empty() && kind(&path) != Kind::Script).then_some(())?;
            let mut excerpted = self.project.books.iter().flat_map(|book| &book.excerpted);
            excerpted.all(|file| file.identity() != path).then_some(())?;
            for (number, chapters) in stale {
                files.extend(self.renew(number, chapters)?);
            }
        }
        self.is_sound().then_some((self, files))
    }

    fn is_sound(&self) -> bool {
        self.diagnostics().iter().all(|flaw| flaw.severity() != Severity::Error)
    }

    fn renew(&mut self, number: usize, chapters: Range<usize>) -> Option<Vec<Output>> {
        let Project { books, diagnostics, .. } = &mut self.project;
        let (book, mut flaws) = (&mut books[number], Vec::new());
        let file = book.settings.access.read_source(&book.path).ok()?;
        let mut new =
            assemble::join_part(&file, book.settings.clone(), Some((book, &chapters)), &mut flaws);
        let extents = |book: &Book| -> Vec<_> {
            book.files.iter().map(|(file, extent)| (file.path.clone(), extent.clone())).collect()
        };
        let pages = |book: &Book| -> Vec<_> {
            book.chapters.iter().map(|own| own.origin.clone()).collect()
        };
        let is_known =
            |file: &Arc<SourceFile>| book.excerpted.iter().any(|old| old.path == file.path);
        let is_same = extents(&new) == extents(book)
            && pages(&new) == pages(book)
            && new.excerpted.iter().all(is_known)
            && outline_text(&new) == outline_text(book);
        is_same.then_some(())?;
        self.resolution.renew(&mut new, number, &chapters, &self.engine).then_some(())?;
        (!chapters.contains(&0) || new.blurb == book.blurb).then_some(())?;

        for ((file, _), (old, _)) in new.files.iter().zip(&book.files) {
            diagnostics.retain(|flaw| Arc::ptr_eq(file, old) || flaw.path() != file.path);
        }
        diagnostics.extend(flaws);
        book.files = new.files;
        for at in chapters.clone() {
            mem::swap(&mut book.chapters[at], &mut new.chapters[at]);
        }
        // A flaw is reported with its line, which may have moved.
        let has_flaws = self.site.flaws().next().is_some();
        let differs = |&at: &usize| has_flaws || book.chapters[at] != new.chapters[at];
        let changed: Vec<_> = chapters.filter(differs).collect();
        self.site.renew(books, number, &changed)
    }
}

/// The text of the files that give the book its outline.
fn outline_text(book: &Book) -> Vec<&str> {
    book.sources().filter(|file| is_summary(&file.path)).map(|file| file.text.as_str()).collect()
}
