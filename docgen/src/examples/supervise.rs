//! The interpreter keeps its own time limit, but cannot look at the clock inside one huge
//! multiplication. So each group of tests gets a thread, which is left behind if it falls silent.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use yacas_engine::Interpreter;

use super::{Outcome, Progress};
use crate::Engine;
use crate::settings::{self, Settings};
use crate::source::{SourceFile, Span};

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
    const GRACE: Duration = Duration::from_secs(5);
    const STACK: usize = 16 << 20;
    let Group { name, start, size, settings, script, run } = group;
    let (sender, receiver) = mpsc::channel();
    let whole_group = Outcome::at(&start, start.text());
    let unstarted = whole_group.clone();
    let worker = thread::Builder::new().stack_size(STACK).spawn(move || {
        let mut tell = |progress| drop(sender.send(progress));
        let started = settings.start(&engine, &start.file.path).and_then(|mut yacas| {
            let load = |file: &Arc<SourceFile>| {
                settings::load(&mut yacas, &file.path.to_string_lossy(), &file.text)
            };
            script.iter().try_for_each(load).map(|()| yacas)
        });
        match started {
            Ok(mut yacas) => run(&mut yacas, &mut tell),
            Err(error) => {
                tell(Progress::Finished(unstarted.failed(format!("cannot start Yacas: {error}"))))
            }
        }
    });
    let (mut outcomes, mut running) = (Vec::new(), None);
    let silent = loop {
        match receiver.recv_timeout(time_limit.saturating_add(GRACE)) {
            Ok(Progress::Started(outcome)) => running = Some(outcome),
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
        outcomes.push(running.unwrap_or_else(|| whole_group.clone()).failed(reason));
    }
    let unreached = whole_group.failed("a later input of this entry was not reached".into());
    outcomes.resize(size.max(outcomes.len()), unreached);
    outcomes.iter_mut().for_each(|outcome| outcome.group.clone_from(&name));
    outcomes
}
