//! Runs the examples of books, and `.yts` scripts, as tests.

mod compare;
mod script;
mod session;
mod supervise;
mod transcript;
mod update;

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{fs, io};

use rayon::prelude::*;
use regex::Regex;

use self::supervise::{Group, Run, supervise};
use crate::base::source::{Kind, SourceFile, Span, kind};
use crate::document::book::Book;
use crate::document::settings::Settings;
use crate::run::{self, Engine};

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
        }
    }
}

/// The outcome of a run.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct TestReport {
    /// Of each input that was run, in the order of the sources.
    pub outcomes: Vec<Outcome>,
    /// How many inputs stand under `notest`.
    pub skipped: usize,
    /// The text of each source that has outputs to be rewritten, as it was tested.
    tested: BTreeMap<PathBuf, String>,
}

/// What became of one input.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// The file in which it stands.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// The name of its entry or section.
    pub group: String,
    /// As it was typed.
    pub input: String,
    /// `None` if it passed.
    pub failure: Option<Failure>,
    edit: Option<update::Edit>,
}

/// How a test failed.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Failure {
    /// What the example shows.
    pub expected: Option<String>,
    /// What happened.
    pub actual: String,
}

impl Outcome {
    fn at(place: &Span, input: &str) -> Self {
        let (path, line) = (place.file.path.clone(), place.line());
        Self { path, line, group: String::new(), input: input.into(), failure: None, edit: None }
    }

    fn failed(self, actual: String) -> Self {
        Self { failure: Some(Failure { expected: None, actual }), ..self }
    }

    /// Whether its output is to be rewritten.
    pub fn is_updated(&self) -> bool {
        self.edit.is_some()
    }
}

impl TestReport {
    /// The new bytes of each file that has outputs to be rewritten.
    pub fn updated_files(&self) -> Vec<(&Path, io::Result<Vec<u8>>)> {
        let mut edits = BTreeMap::<&Path, Vec<_>>::new();
        for outcome in &self.outcomes {
            if let Some(edit) = &outcome.edit {
                let own = edits.entry(&outcome.path).or_default();
                // Lines that are included twice are run twice, but rewritten once.
                if own.iter().all(|other: &&update::Edit| other.input_line != edit.input_line) {
                    own.push(edit);
                }
            }
        }
        let updated = |path: &Path, edits: &[_]| {
            if kind(path) == Kind::Calls {
                return Err(io::Error::other("it is generated; update its source"));
            }
            let bytes = fs::read(path)?;
            if self.tested.get(path) != Some(&yacas_engine::decode(&bytes)) {
                return Err(io::Error::other("it has changed while its examples ran"));
            }
            let refusal = || io::Error::other("its encoding cannot hold an output");
            update::apply(&bytes, edits).ok_or_else(refusal)
        };
        edits.into_iter().map(|(path, edits)| (path, updated(path, &edits))).collect()
    }
}

/// What a running group of tests tells its supervisor.
enum Progress {
    /// The test that has failed if nothing more is heard.
    Started(Outcome),
    Finished(Outcome),
}

/// A `.yts` script, with the settings of its folder.
pub(crate) type Suite = (Arc<SourceFile>, Arc<Settings>);

/// All that can be tested.
pub(crate) struct Tests<'a> {
    pub(crate) books: &'a [Book],
    pub(crate) suites: &'a [Suite],
}

impl Tests<'_> {
    pub(crate) fn run(
        &self,
        options: &TestOptions,
        engine: &Engine,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> TestReport {
        let (groups, skipped): (Vec<_>, Vec<_>) = self.groups(options).into_iter().unzip();
        let groups: Vec<_> = groups.into_iter().flatten().collect();
        let (done, total) = (AtomicUsize::new(0), groups.len());
        let one = |group| {
            let outcomes = supervise(group, options.time_limit, engine.clone());
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            outcomes
        };
        let run = || groups.into_par_iter().with_max_len(1).flat_map_iter(one).collect();
        let outcomes: Vec<_> =
            match rayon::ThreadPoolBuilder::new().num_threads(options.jobs).build() {
                Ok(pool) => pool.install(run),
                Err(_) => run(),
            };
        let stale: HashSet<_> =
            outcomes.iter().filter(|one| one.is_updated()).map(|one| &one.path).collect();
        let files =
            self.books.iter().flat_map(Book::sources).filter(|file| stale.contains(&file.path));
        let tested = files.map(|file| (file.path.clone(), file.text.clone())).collect();
        TestReport { outcomes, skipped: skipped.iter().sum(), tested }
    }

    /// Those that the options select, each with the number of its inputs that are skipped.
    fn groups(&self, options: &TestOptions) -> Vec<(Option<Group>, usize)> {
        let is_chosen = |place: &Span, name: &str| {
            let full = format!("{}: {name}", place.file.path.display());
            options.filter.as_ref().is_none_or(|filter| filter.is_match(&full))
        };
        let (mut groups, mut seen) = (Vec::new(), HashSet::new());
        for book in self.books {
            for transcript::Session { name, mut examples } in
                transcript::sessions(book, options.all)
            {
                let start = examples[0].place.clone();
                // A file that several books include is tested once.
                if !is_chosen(&start, &name)
                    || !seen.insert((start.file.identity().to_owned(), start.line()))
                {
                    continue;
                }
                let skipped = examples.extract_if(.., |example| !example.tested).count();
                let mut files = book.files.iter().map(|(file, _)| file.clone());
                let script =
                    files.find(|file| file.has_suffix(".ys") && file.path == start.file.path);
                let (size, settings, options) =
                    (examples.len(), book.settings.clone(), options.clone());
                let run: Run =
                    Box::new(move |yacas, tell| session::run(&examples, &options, yacas, tell));
                groups.push((
                    (size > 0).then_some(Group { name, start, size, settings, script, run }),
                    skipped,
                ));
            }
        }
        for (file, settings) in self.suites.iter().cloned() {
            let Some(start) = file.lines().next().filter(|start| is_chosen(start, "")) else {
                continue;
            };
            let limit = options.time_limit;
            let run: Run = Box::new(move |yacas, tell| script::run(&file, limit, yacas, tell));
            groups.push((
                Some(Group { name: String::new(), start, size: 0, settings, script: None, run }),
                0,
            ));
        }
        let (share, count) = options.shard;
        groups.into_iter().skip(share.saturating_sub(1)).step_by(count.max(1)).collect()
    }

    pub(crate) fn script(&self, engine: &Engine) -> yacas_engine::Result<String> {
        let mut script = String::new();
        for book in self.books {
            let mut yacas = run::start(&Settings::bare(&book.settings.access), engine, &book.path)?;
            let sessions = transcript::sessions(book, false);
            for example in
                sessions.iter().flat_map(|session| &session.examples).filter(|e| e.tested)
            {
                let statement = |text: &str| {
                    let end = if text.contains("//") { "\n" } else { "" };
                    format!("{}{end}", text.trim().trim_end_matches(';'))
                };
                let input = session::complete_input(example, &mut yacas).0;
                // A comment may follow the semicolon, which is allowed in a block.
                let input = if input.contains("; ") && input.contains("//") {
                    format!("[{input}\n]")
                } else {
                    statement(&input)
                };
                let line = match example.shown_value() {
                    Some(shown) => format!("Verify({input}, {});\n", statement(&shown)),
                    None => format!("{input};\n"),
                };
                let is_readable = yacas.parse(&line).is_ok();
                script += &if is_readable {
                    line
                } else {
                    format!("// {}\n", line.trim_end().replace('\n', "\n// "))
                };
            }
        }
        Ok(script)
    }
}
