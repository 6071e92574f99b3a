//! A site that follows edits, at the cost of the chapters that have changed.

use std::mem;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::Project;
use crate::base::source::{Kind, identity, kind};
use crate::base::{Diagnostic, Output, Severity, diagnostic};
use crate::document::tree::Book;
use crate::read::assemble;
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
        let outline = |book: &Book| -> Vec<_> {
            book.files.iter().map(|(file, extent)| (file.path.clone(), extent.clone())).collect()
        };
        (outline(&new) == outline(book)).then_some(())?;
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
