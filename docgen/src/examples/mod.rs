//! Runs the examples of books, and `.yts` scripts, as tests.

mod compare;
mod script;
mod session;
mod transcript;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{fmt, thread};

use rayon::prelude::*;
use yacas_engine::Interpreter;

use crate::sandbox::Sandbox;
use crate::source::Span;
use crate::{Engine, Project};

/// How examples are run and judged.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct TestOptions {
    /// A result must print as shown; it is not enough that the shown text evaluates to it.
    pub exact: bool,
    /// For each input.
    pub time_limit: Duration,
}

impl Default for TestOptions {
    fn default() -> Self {
        Self { exact: false, time_limit: Duration::from_secs(10) }
    }
}

/// The outcome of a run.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct TestReport {
    /// How many inputs passed.
    pub passed: usize,
    /// Those that did not, in the order of the sources.
    pub failures: Vec<Failure>,
    /// How many inputs stand under `notest`.
    pub skipped: usize,
}

/// A failed test. It displays with its file and line, input, expected and actual result.
#[derive(Debug)]
pub struct Failure {
    path: PathBuf,
    line: usize,
    input: String,
    expected: Option<String>,
    actual: String,
}

impl Failure {
    fn at(place: &Span, input: &str, expected: Option<&str>, actual: String) -> Self {
        let (path, line) = (place.file.path.clone(), place.line());
        Self { path, line, input: input.into(), expected: expected.map(Into::into), actual }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 2000;
        write!(f, "FAILED {}:{}", self.path.display(), self.line)?;
        let rows = [
            ("input", Some(&self.input)),
            ("expected", self.expected.as_ref()),
            ("actual", Some(&self.actual)),
        ];
        for (name, text) in rows.into_iter().filter_map(|(name, text)| Some((name, text?.trim()))) {
            let shown = &text[..text.floor_char_boundary(SHOWN)];
            let more = if shown.len() < text.len() { "…" } else { "" };
            write!(f, "\n  {name:<9} {}{more}", shown.replace('\n', "\n            "))?;
        }
        Ok(())
    }
}

/// What a running group of tests tells its supervisor.
enum Progress {
    /// The failure to record if nothing more is heard.
    Started(Failure),
    Finished(Result<(), Failure>),
}

type Run = Box<dyn FnOnce(&mut Interpreter, &mut dyn FnMut(Progress)) + Send>;

/// Tests that share an interpreter.
struct Group {
    start: Span,
    /// How many tests there are, if that is known beforehand.
    size: usize,
    run: Run,
}

impl Project {
    /// Runs the examples of each reference entry, and each `.yts` script, in an interpreter of its own.
    pub fn test(&self, options: TestOptions, engine: &Engine) -> TestReport {
        let mut sessions: Vec<_> = self.books.iter().flat_map(transcript::sessions).collect();
        // A file that several books include is tested once.
        let mut seen = HashSet::new();
        sessions.retain(|session| {
            seen.insert((session[0].place.file.path.clone(), session[0].place.line()))
        });

        let mut report = TestReport::default();
        let mut groups = Vec::new();
        for mut examples in sessions {
            report.skipped += examples.extract_if(.., |example| !example.tested).count();
            if let Some(first) = examples.first() {
                let (start, size) = (first.place.clone(), examples.len());
                let run: Run =
                    Box::new(move |yacas, tell| session::run(&examples, options, yacas, tell));
                groups.push(Group { start, size, run });
            }
        }
        for file in self.suites.clone() {
            let Some(start) = file.lines().next() else { continue };
            let run: Run = Box::new(move |yacas, tell| script::run(&file, options, yacas, tell));
            groups.push(Group { start, size: 0, run });
        }
        let supervised = groups
            .into_par_iter()
            .map(|group| supervise(group, options.time_limit, engine.clone()));
        for outcome in supervised.collect::<Vec<_>>().into_iter().flatten() {
            match outcome {
                Ok(()) => report.passed += 1,
                Err(failure) => report.failures.push(failure),
            }
        }
        report
    }
}

/// The interpreter keeps its own time limit, but cannot look at the clock inside one huge
/// multiplication. So the group gets a thread, which is left behind if it falls silent.
fn supervise(
    Group { start, size, run }: Group,
    time_limit: Duration,
    engine: Engine,
) -> Vec<Result<(), Failure>> {
    const GRACE: Duration = Duration::from_secs(5);
    const STACK: usize = 16 << 20;
    let (sender, receiver) = mpsc::channel();
    let place = start.clone();
    let whole_group = |reason: String| Failure::at(&start, start.text(), None, reason);
    let worker = thread::Builder::new().stack_size(STACK).spawn(move || {
        let mut tell = |progress| drop(sender.send(progress));
        match engine(Sandbox::beside(&place.file.path)) {
            Ok(mut yacas) => run(&mut yacas, &mut tell),
            Err(error) => tell(Progress::Finished(Err(Failure::at(
                &place,
                place.text(),
                None,
                format!("cannot start Yacas: {error}"),
            )))),
        }
    });
    let (mut outcomes, mut running) = (Vec::new(), None);
    let silent = loop {
        match receiver.recv_timeout(time_limit.saturating_add(GRACE)) {
            Ok(Progress::Started(failure)) => running = Some(failure),
            Ok(Progress::Finished(outcome)) => {
                running = None;
                outcomes.push(outcome);
            }
            Err(reason) => break reason == RecvTimeoutError::Timeout,
        }
    };
    if silent || !worker.is_ok_and(|worker| worker.join().is_ok()) {
        let reason = if silent {
            format!("no result within {time_limit:?}")
        } else {
            "the interpreter crashed".into()
        };
        outcomes.push(Err(Failure {
            actual: reason,
            ..running.unwrap_or_else(|| whole_group(String::new()))
        }));
    }
    let unreached = (outcomes.len()..size)
        .map(|_| Err(whole_group("a later input of this entry was not reached".into())));
    outcomes.extend(unreached.collect::<Vec<_>>());
    outcomes
}
