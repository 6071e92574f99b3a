//! `CustomEval`: an observer that is written in Yacas.

use super::Observer;
use crate::expr::Symbol;
use crate::{Error, ErrorKind, Expr, Interpreter, Location, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("CustomEval" => custom_eval(enter, leave, error, expr)).held(),
    native!("CustomEval'Expression" => expression()),
    native!("CustomEval'Result" => result()),
    native!("CustomEval'Locals" => locals()),
    native!("CustomEval'Stack" => stack()),
    native!("CustomEval'Stop" => stop()),
    native!("DebugFile" => file(expr)),
    native!("DebugLine" => line(expr)),
    native!("DebugSource" => source(file, line)),
];

/// What a hook can ask for, and what it has asked.
#[derive(Default)]
pub(super) struct HookState {
    result: Option<Expr>,
    /// The locals of the observed code, which lie below the hook's own.
    locals: std::ops::Range<usize>,
    stopped: bool,
}

struct Hooks {
    enter: Expr,
    leave: Expr,
    error: Expr,
    /// An error within more `TrapError` calls than these is none of the hooks' business.
    traps: usize,
    /// How deep the last failure was, and how many lines had been typed by then.
    last_failure: Option<(usize, u64)>,
    /// An error is on its way out.
    is_over: bool,
}

fn run(yacas: &mut Interpreter, hook: &Expr) -> Result<()> {
    yacas.watch.hook.locals = yacas.locals.visible();
    yacas.in_block(|yacas| yacas.eval(hook)).map(drop)
}

impl Hooks {
    fn run_to_go_on(&mut self, yacas: &mut Interpreter, hook: &Expr) -> Result<()> {
        let halted = || Error::of_kind(ErrorKind::Interrupted, "debugging was stopped");
        let outcome = run(yacas, hook);
        let outcome =
            outcome.and_then(|()| if yacas.watch.hook.stopped { Err(halted()) } else { Ok(()) });
        self.is_over = outcome.is_err();
        outcome
    }
}

impl Observer for Hooks {
    fn enter(&mut self, yacas: &mut Interpreter) -> Result<()> {
        if self.is_over { Ok(()) } else { self.run_to_go_on(yacas, &self.enter.clone()) }
    }

    fn leave(&mut self, yacas: &mut Interpreter, outcome: &Result<Expr>) -> Result<bool> {
        let depth = yacas.watch.steps.len();
        match outcome {
            _ if self.is_over => Ok(false),
            Ok(value) => {
                self.last_failure.take_if(|(failed_at, _)| depth <= *failed_at);
                yacas.watch.hook.result = Some(value.clone());
                self.run_to_go_on(yacas, &self.leave.clone()).and(Ok(false))
            }
            Err(error) if !error.is_trappable() || yacas.traps > self.traps => Ok(false),
            Err(error) => {
                // Unless somebody has typed a remedy, a second try is the last.
                let failure = Some((depth, yacas.streams.lines_typed));
                let is_futile = std::mem::replace(&mut self.last_failure, failure) == failure;
                self.is_over = true;
                if !is_futile {
                    let outer = yacas.trapped.replace(error.clone());
                    let outcome = run(yacas, &self.error);
                    yacas.trapped = outer;
                    outcome?;
                    self.is_over = yacas.watch.hook.stopped;
                }
                Ok(!self.is_over)
            }
        }
    }
}

fn custom_eval(
    yacas: &mut Interpreter,
    enter: &Expr,
    leave: &Expr,
    error: &Expr,
    expr: &Expr,
) -> Result<Expr> {
    let [enter, leave, error] = [enter, leave, error].map(Expr::clone);
    let hooks =
        Hooks { enter, leave, error, traps: yacas.traps, last_failure: None, is_over: false };
    yacas.observe(hooks, expr)
}

fn expression(yacas: &mut Interpreter) -> Result<Expr> {
    yacas.watch.current().cloned().ok_or_else(|| Error::new("no CustomEval is running"))
}

fn result(yacas: &mut Interpreter) -> Result<Expr> {
    yacas.watch.hook.result.clone().ok_or_else(|| Error::new("there is no result yet"))
}

fn locals(yacas: &mut Interpreter) -> Expr {
    yacas.unseen.clear();
    let range = Some(yacas.watch.hook.locals.clone()).filter(|_| yacas.watch.current().is_some());
    let mut names: Vec<Symbol> = Vec::new();
    for name in yacas.locals.names(range.unwrap_or_else(|| yacas.locals.visible())) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    Expr::list(names.into_iter().map(Expr::from).collect())
}

fn stack(yacas: &mut Interpreter) -> Expr {
    Expr::list(yacas.watch.steps.iter().map(|step| step.expr.clone()).collect())
}

fn stop(yacas: &mut Interpreter) -> Result<()> {
    expression(yacas)?;
    yacas.watch.hook.stopped = true;
    Ok(())
}

pub(super) fn place(yacas: &Interpreter, expr: &Expr) -> Option<Location> {
    yacas.library.locate(expr.as_compound()?.origin())
}

fn file(yacas: &mut Interpreter, expr: &Expr) -> String {
    place(yacas, expr).map(|place| place.file).unwrap_or_default()
}

fn line(yacas: &mut Interpreter, expr: &Expr) -> i64 {
    expr.as_compound()
        .filter(|_| place(yacas, expr).is_some())
        .map_or(0, |call| call.origin().line.into())
}

fn source(yacas: &mut Interpreter, file: &str, line: usize) -> Expr {
    yacas.source_line(file, line).map_or(Expr::FALSE, Expr::from)
}
