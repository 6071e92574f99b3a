//! Runs one group of tests, and accounts for all of them whatever happens to it.

use std::sync::Arc;
use std::time::Duration;

use yacas_engine::Interpreter;

use super::{Outcome, Progress};
use crate::base::source::{SourceFile, Span};
use crate::document::settings::Settings;
use crate::run::{self, Engine, worker};

pub(super) type Run = Box<dyn FnOnce(&mut Interpreter, &mut dyn FnMut(Progress)) + Send>;

/// Tests that share an interpreter.
pub(super) struct Group {
    pub(super) name: String,
    pub(super) start: Span,
    /// How many tests there are, if that is known beforehand.
    pub(super) size: usize,
    pub(super) settings: Arc<Settings>,
    /// The script in whose comments the tests stand.
    pub(super) script: Option<Arc<SourceFile>>,
    pub(super) run: Run,
}

pub(super) fn supervise(group: Group, time_limit: Duration, engine: Engine) -> Vec<Outcome> {
    let Group { name, start, size, settings, script, run } = group;
    let whole_group = Outcome::at(&start, start.text());
    let unstarted = whole_group.clone();
    let job = move |tell: &mut dyn FnMut(Progress)| {
        let started = run::start(&settings, &engine, &start.file.path).and_then(|mut yacas| {
            let load = |file: &Arc<SourceFile>| {
                run::load(&mut yacas, &file.path.to_string_lossy(), &file.text)
            };
            script.iter().try_for_each(load).map(|()| yacas)
        });
        match started {
            Ok(mut yacas) => run(&mut yacas, tell),
            Err(error) => {
                tell(Progress::Finished(unstarted.failed(format!("cannot start Yacas: {error}"))))
            }
        }
    };
    let (mut outcomes, mut running) = (Vec::new(), None);
    let hear = |progress| match progress {
        Progress::Started(outcome) => running = Some(outcome),
        Progress::Finished(outcome) => {
            running = None;
            outcomes.push(outcome);
        }
    };
    if let Err(reason) = worker::supervise(time_limit, job, hear) {
        outcomes.push(running.unwrap_or_else(|| whole_group.clone()).failed(reason));
    }
    let unreached = whole_group.failed("a later input of this entry was not reached".into());
    outcomes.resize(size.max(outcomes.len()), unreached);
    outcomes.iter_mut().for_each(|outcome| outcome.group.clone_from(&name));
    outcomes
}
