//! Runs a project's examples.

use std::collections::HashSet;

use super::Project;
use crate::base::source::identity;
use crate::base::{Diagnostic, diagnostic};
use crate::document::book::Book;
use crate::examples::{Input, Plan, TestOptions, TestReport, verify_calls};
use crate::run::Engine;

impl Project {
    /// Runs the examples of each entry or section, and each `.yts` script, in an interpreter of its
    /// own. `progress` is told how many of how many such groups are done.
    pub fn test(
        &self,
        options: &TestOptions,
        engine: &Engine,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> TestReport {
        let mut report = self.plan(options).run(engine, progress);
        if options.update {
            self.update(&mut report, options, engine);
        }
        diagnostic::tidy(&mut report.diagnostics);
        report
    }

    /// All that [`Project::test`] would run or skip, and what it would warn about.
    pub fn list(&self, options: &TestOptions) -> (Vec<Input>, Vec<Diagnostic>) {
        let plan = self.plan(options);
        (plan.inputs(), plan.flaws().into())
    }

    /// The examples as a script, in which each that shows a result is a call of `Verify`.
    pub fn example_script(&self, engine: &Engine) -> yacas_engine::Result<String> {
        self.books.iter().map(|book| verify_calls(book, engine)).collect()
    }

    pub(super) fn plan<'a>(&'a self, options: &'a TestOptions) -> Plan<'a> {
        let read: HashSet<_> =
            self.books.iter().flat_map(Book::sources).map(|file| file.identity()).collect();
        let loaded = self.books.iter().flat_map(|book| &book.settings.load);
        let strays =
            self.documents.iter().chain(loaded).filter(|path| !read.contains(&*identity(path)));
        let strays: Vec<_> = strays.filter_map(|path| self.access.read_source(path).ok()).collect();
        Plan::of(&self.books, &self.suites, &strays, options)
    }
}
