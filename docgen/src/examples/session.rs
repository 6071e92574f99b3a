//! Types the steps of a session into one interpreter.

use std::time::Instant;

use yacas_engine::{ErrorKind, Expr, Interpreter};

use super::comments::without_comments;
use super::find::Step;
use super::own_code::{Context, Reader};
use super::promises::{Promise, Promises};
use super::supervise::Desk;
use super::transcript::{Example, complete_input};
use super::trial::{Trial, ask};
use super::update::Edit;
use super::{Outcome, TestOptions};
use crate::document::code::Script;

pub(super) struct Typist<'a, 'b> {
    options: &'a TestOptions,
    desk: &'a mut Desk<'b>,
    own_code: Reader,
    promises: Promises,
    /// Code that ends inside a statement, and how many statements before that have been run.
    unfinished: (Script, usize),
    scripts_run: usize,
    /// Some code has failed, so results may be wrong through no fault of the examples.
    is_spoilt: bool,
}

impl<'a, 'b> Typist<'a, 'b> {
    pub(super) fn new(options: &'a TestOptions, own_code: Reader, desk: &'a mut Desk<'b>) -> Self {
        let (promises, unfinished) = Default::default();
        Self { options, desk, own_code, promises, unfinished, scripts_run: 0, is_spoilt: false }
    }

    pub(super) fn run(mut self, steps: &[(Step, Context)], yacas: &mut Interpreter) {
        for (step, context) in steps {
            self.catch_up(context, yacas);
            match step {
                Step::Example(example) => self.example(example, context, yacas),
                Step::Setup(lines) => {
                    let mut script = Script::default();
                    lines.iter().for_each(|line| script.add("", line));
                    self.code(&script, Purpose::Setup, yacas);
                }
            }
        }
    }

    /// Runs the book's own code as far as this place.
    fn catch_up(&mut self, context: &Context, yacas: &mut Interpreter) {
        let (new, may_go_on) = self.own_code.take(context);
        if new.text.is_empty() {
            return;
        }
        let (mut script, done) = std::mem::take(&mut self.unfinished);
        script.append(&new);
        if let Some(done) = self.code(&script, Purpose::Program { done, may_go_on }, yacas) {
            self.unfinished = (script, done);
        }
    }

    /// Gives the number of its whole statements if it ends inside one that may go on.
    fn code(
        &mut self,
        script: &Script,
        purpose: Purpose,
        yacas: &mut Interpreter,
    ) -> Option<usize> {
        let (done, may_go_on) = match purpose {
            Purpose::Program { done, may_go_on } => (done, may_go_on),
            Purpose::Setup => (0, false),
        };
        self.scripts_run += 1;
        let name = format!("code {}", self.scripts_run);
        self.desk.tally.name(&name, (!matches!(purpose, Purpose::Setup)).then(|| script.clone()));
        let lines: Vec<_> = script.text.lines().collect();
        let outcome = |line: u32| {
            let (path, own) = script.origin(line as usize).unwrap_or(("".as_ref(), 1));
            let input = lines.get((line as usize).saturating_sub(1)).unwrap_or(&"").trim().into();
            Outcome { path: path.into(), line: own, input, is_code: true, ..Outcome::default() }
        };
        let mut count = 0;
        let read = yacas.run_statements(&name, &script.text, &mut |yacas, statement, line| {
            count += 1;
            if count > done {
                self.statement(statement, outcome(line), yacas);
            }
            Ok(())
        });
        let error = read.err()?;
        if may_go_on && error.kind() == ErrorKind::Incomplete {
            return Some(count);
        }
        let line = error.location().map_or(1, |location| location.line);
        self.fail(outcome(line), error.message());
        None
    }

    fn statement(&mut self, statement: &Expr, outcome: Outcome, yacas: &mut Interpreter) {
        self.desk.start(&outcome, yacas);
        match yacas.capture(|yacas| yacas.eval(statement)).0 {
            Err(error) if error.kind() != ErrorKind::Exit => self.fail(outcome, error.message()),
            _ => drop(self.promises.of_statement(statement, yacas)),
        }
    }

    fn fail(&mut self, outcome: Outcome, message: &str) {
        self.is_spoilt = true;
        self.desk.finish(outcome.failed(format!("error: {message}")));
    }

    fn example(&mut self, example: &Example, context: &Context, yacas: &mut Interpreter) {
        let (input, shown_lines) = complete_input(example, yacas);
        let (mut outcome, start) = (Outcome::at(&example.place, &input), Instant::now());
        self.desk.start(&outcome, yacas);
        let (answer, printed) =
            self.desk.counting(yacas, |yacas| yacas.capture(|yacas| ask(&input, yacas)));
        let promise = answer.as_ref().ok().and_then(|_| self.promises.of_input(&input, yacas));
        let trial =
            Trial { example, shown_lines, shown_value: example.shown_value(), printed, answer };
        let mut verdict = yacas.capture(|yacas| trial.judge(self.options, yacas)).0;
        if let Some(promise) = promise.filter(|_| !verdict.value && !self.options.exact) {
            // The proof has a time limit of its own.
            self.desk.start(&outcome, yacas);
            verdict.value = is_kept(&promise, &trial, yacas);
            outcome.is_equivalent = verdict.value && verdict.lines;
        }
        outcome.failure = (!verdict.lines || !verdict.value).then(|| trial.failure(verdict));
        let edit = self.options.update.then(|| Edit::of(&trial, verdict, self.options)).flatten();
        if outcome.failure.is_some() || edit.is_some() {
            let shown = trial.shown_value.as_deref().map(without_comments);
            outcome.note = self.own_code.hint(context, (&input, shown.as_deref()), yacas);
        }
        if edit.is_some() && self.is_spoilt {
            outcome.note = Some("code that runs before it has failed".into());
        }
        outcome.edit = edit.filter(|_| outcome.note.is_none());
        outcome.shows_lines = shown_lines.iter().any(|line| !line.text().trim().is_empty());
        outcome.time = start.elapsed();
        self.desk.finish(outcome);
    }
}

#[derive(Clone, Copy)]
enum Purpose {
    /// Its first statements may have been run before.
    Program {
        done: usize,
        may_go_on: bool,
    },
    Setup,
}

fn is_kept(promise: &Promise, trial: &Trial, yacas: &mut Interpreter) -> bool {
    let (Ok(answer), Some(shown)) = (&trial.answer, &trial.shown_value) else { return false };
    let shown = without_comments(shown);
    yacas.capture(|yacas| promise.is_kept_by(&shown, &answer.value, yacas)).0.unwrap_or(false)
}
