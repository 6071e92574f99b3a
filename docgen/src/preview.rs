//! A site that follows edits, at the cost of the chapters that have changed.

use std::mem;
use std::path::{Path, PathBuf};

use crate::html::Site;
use crate::resolve::Resolution;
use crate::source::{SourceFile, identity};
use crate::tree::Book;
use crate::{Diagnostic, Engine, Output, Project, Severity, assemble, diagnostic};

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
        let resolution = Resolution::of(&mut project.books, &engine);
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
        // A script may also be loaded, and so change any formula.
        let reads = |book: &Book, path: &Path| {
            book.files.iter().any(|(file, _)| {
                file.path.file_name() == path.file_name()
                    && !file.has_suffix(".ys")
                    && identity(&file.path) == identity(path)
            })
        };
        let books = &self.project.books;
        let is_text = |path: &PathBuf| books.iter().any(|book| reads(book, path));
        if !self.is_sound() || !changed.iter().all(is_text) {
            return None;
        }
        let is_stale = |&book: &usize| changed.iter().any(|path| reads(&books[book], path));
        let mut files = Vec::new();
        for book in (0..books.len()).filter(is_stale).collect::<Vec<_>>() {
            files.extend(self.renew(book)?);
        }
        self.is_sound().then_some((self, files))
    }

    fn is_sound(&self) -> bool {
        self.diagnostics().iter().all(|flaw| flaw.severity() != Severity::Error)
    }

    fn renew(&mut self, number: usize) -> Option<Vec<Output>> {
        let Project { books, diagnostics, .. } = &mut self.project;
        let old = &books[number];
        diagnostics.retain(|flaw| old.files.iter().all(|(file, _)| file.path != flaw.path()));
        let file = SourceFile::read(&old.path).ok()?;
        let mut book = assemble::join(&file, old.settings.clone(), diagnostics);
        self.resolution.renew(&mut book, number, &self.engine).then_some(())?;
        let old = mem::replace(&mut books[number], book);
        self.site.renew(books, number, &old)
    }
}
