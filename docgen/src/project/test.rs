//! Runs a project's examples.

use super::Project;
use crate::examples::{TestOptions, TestReport, Tests};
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
        self.tests().run(options, engine, progress)
    }

    /// The examples as a script, in which each that shows a result is a call of `Verify`.
    pub fn example_script(&self, engine: &Engine) -> yacas_engine::Result<String> {
        self.tests().script(engine)
    }

    fn tests(&self) -> Tests<'_> {
        Tests { books: &self.books, suites: &self.suites }
    }
}
