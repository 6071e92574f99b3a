//! Runs one group of tests, and accounts for all of them whatever happens to it.

use std::sync::Arc;
use std::time::Duration;

use yacas_engine::Interpreter;

use super::coverage::Tally;
use super::{Input, Outcome, RuleCoverage};
use crate::base::source::{SourceFile, Span};
use crate::document::code::Script;
use crate::document::settings::Settings;
use crate::run::{self, Engine, worker};

pub(super) type Run = Box<dyn FnOnce(&mut Interpreter, &mut Desk) + Send>;

/// Tests that share an interpreter.
pub(super) struct Group {
    pub(super) name: String,
    pub(super) start: Span,
    /// One for each example, with no verdict yet.
    pub(super) examples: Vec<Outcome>,
    pub(super) settings: Arc<Settings>,
    /// The script in whose comments the tests stand.
    pub(super) script: Option<Arc<SourceFile>>,
    pub(super) run: Run,
}

/// What a running group tells its supervisor.
enum Progress {
    /// The test that has failed if nothing more is heard.
    Started(Outcome),
    Finished(Outcome),
    Skipped(Input),
    Counted(Vec<RuleCoverage>),
}

#[derive(Default)]
pub(super) struct Results {
    pub(super) outcomes: Vec<Outcome>,
    pub(super) skips: Vec<Input>,
    pub(super) coverage: Vec<RuleCoverage>,
}

/// Where a running group reports.
pub(super) struct Desk<'a> {
    tell: &'a mut dyn FnMut(Progress),
    time_limit: Duration,
    pub(super) tally: Tally,
}

impl Desk<'_> {
    /// Starts the clock.
    pub(super) fn start(&mut self, outcome: &Outcome, yacas: &mut Interpreter) {
        (self.tell)(Progress::Started(outcome.clone()));
        yacas.set_time_limit(Some(self.time_limit));
    }

    pub(super) fn finish(&mut self, outcome: Outcome) {
        (self.tell)(Progress::Finished(outcome));
    }

    pub(super) fn skip(&mut self, input: Input) {
        (self.tell)(Progress::Skipped(input));
    }

    /// Only the rules that are applied in here count as reached.
    pub(super) fn counting<T>(
        &mut self,
        yacas: &mut Interpreter,
        test: impl FnOnce(&mut Interpreter) -> T,
    ) -> T {
        self.tally.note(yacas, false);
        let result = test(yacas);
        self.tally.note(yacas, true);
        result
    }
}

pub(super) fn supervise(group: Group, time_limit: Duration, engine: Engine) -> Results {
    let Group { name, start, examples, settings, script, run } = group;
    let first = examples.first().cloned().unwrap_or_else(|| Outcome::at(&start, start.text()));
    let unstarted = first.clone();
    let job = move |tell: &mut dyn FnMut(Progress)| {
        let mut desk = Desk { tell, time_limit, tally: Tally::new(&start.file.path, &settings) };
        let started = run::start(&settings, &engine, &start.file.path).and_then(|mut yacas| {
            if let Some(file) = script {
                let name = file.path.to_string_lossy();
                desk.tally.name(&name, Some(Script::default()));
                run::load(&mut yacas, &name, &file.text)?;
            }
            Ok(yacas)
        });
        match started {
            Ok(mut yacas) => {
                run(&mut yacas, &mut desk);
                desk.tally.note(&mut yacas, false);
                (desk.tell)(Progress::Counted(desk.tally.finish()));
            }
            Err(error) => desk.finish(unstarted.failed(format!("cannot start Yacas: {error}"))),
        }
    };
    let (Results { mut outcomes, mut skips, mut coverage }, mut running) =
        (Results::default(), None);
    let hear = |progress| match progress {
        Progress::Started(outcome) => running = Some(outcome),
        Progress::Finished(outcome) => {
            running = None;
            outcomes.push(outcome);
        }
        Progress::Skipped(input) => skips.push(input),
        Progress::Counted(rules) => coverage = rules,
    };
    if let Err(reason) = worker::supervise(time_limit, job, hear) {
        outcomes.push(running.unwrap_or(first).failed(reason));
    }
    let reached = outcomes.iter().filter(|outcome| !outcome.is_code).count();
    let unreached = |example: Outcome| example.failed("it was not reached".into());
    outcomes.extend(examples.into_iter().skip(reached).map(unreached));
    outcomes.iter_mut().for_each(|outcome| outcome.group.clone_from(&name));
    Results { outcomes, skips, coverage }
}
