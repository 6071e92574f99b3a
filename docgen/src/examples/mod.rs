//! Runs the examples of books, and `.yts` scripts, as tests.
//!
//! ```text
//! find → plan → supervise → session → trial: compare, promises → update
//! ```

mod comments;
mod compare;
mod coverage;
mod find;
mod own_code;
mod plan;
mod promises;
mod report;
mod script;
mod session;
mod supervise;
mod transcript;
mod trial;
pub(crate) mod update;
mod verify_calls;

use std::sync::Arc;
use std::time::Duration;

use regex::Regex;

pub use self::coverage::RuleCoverage;
pub(crate) use self::plan::Plan;
pub use self::report::{Failure, Input, Outcome, TestReport};
pub(crate) use self::verify_calls::verify_calls;
use crate::base::source::SourceFile;
use crate::document::settings::Settings;

/// Which examples are run, and how they are judged.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TestOptions {
    /// A result must print as shown; it is not enough that the shown text evaluates to it.
    pub exact: bool,
    /// What an input prints is not compared.
    pub values_only: bool,
    /// Transcripts in running text are examples too.
    pub all: bool,
    /// A stale or missing output is no failure, but a change for [`TestReport::updated_files`].
    pub update: bool,
    /// Only the entries, sections and scripts in whose `path: name` this is found.
    pub filter: Option<Regex>,
    /// `(i, n)` for the i-th of n shares, counted from 1.
    pub shard: (usize, usize),
    /// How many run at once; 0 for one on each processor.
    pub jobs: usize,
    /// For each input.
    pub time_limit: Duration,
    /// Fill in [`TestReport::coverage`].
    pub coverage: bool,
}

impl Default for TestOptions {
    fn default() -> Self {
        Self {
            exact: false,
            values_only: false,
            all: false,
            update: false,
            filter: None,
            shard: (1, 1),
            jobs: 0,
            time_limit: Duration::from_secs(10),
            coverage: false,
        }
    }
}

/// A `.yts` script, with the settings of its folder.
pub(crate) type Suite = (Arc<SourceFile>, Arc<Settings>);
