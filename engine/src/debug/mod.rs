//! Watching an evaluation step by step. With no observer, none of this is reached.

mod custom;
mod profile;
mod trace;

use std::mem;

use crate::{Expr, Interpreter, Native, Result};

pub(crate) const FUNCTIONS: [&[Native]; 3] =
    [custom::FUNCTIONS, profile::FUNCTIONS, trace::FUNCTIONS];

/// Its own evaluations are not observed. [`Watch::steps`] ends with the step in question.
trait Observer {
    fn enter(&mut self, yacas: &mut Interpreter) -> Result<()>;

    /// True if the step is to be taken again.
    fn leave(&mut self, yacas: &mut Interpreter, outcome: &Result<Expr>) -> Result<bool>;

    /// The whole expression has been evaluated.
    fn finish(&mut self, _yacas: &mut Interpreter, _outcome: &Result<Expr>) -> Result<()> {
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Watch {
    observer: Option<Box<dyn Observer>>,
    /// The expressions being evaluated, the outermost first.
    steps: Vec<Step>,
    /// How many redirections of the output there were at the start.
    redirections: usize,
    hook: custom::HookState,
}

struct Step {
    expr: Expr,
    /// The number of the rule being tried, and whether it has matched.
    rule: Option<(usize, bool)>,
}

impl Watch {
    #[inline(always)]
    pub(crate) fn is_on(&self) -> bool {
        self.observer.is_some()
    }

    fn current(&self) -> Option<&Expr> {
        self.steps.last().map(|step| &step.expr)
    }
}

impl Interpreter {
    fn observe(&mut self, observer: impl Observer + 'static, expr: &Expr) -> Result<Expr> {
        let redirections = self.streams.redirections();
        let own = Watch { observer: Some(Box::new(observer)), redirections, ..Watch::default() };
        let outer = mem::replace(&mut self.watch, own);
        let outcome = self.eval(expr);
        let finished = self.tell(|observer, me| observer.finish(me, &outcome));
        self.watch = outer;
        outcome.and_then(|value| finished.and(Ok(value)))
    }

    #[cold]
    pub(crate) fn eval_observed(&mut self, expr: &Expr) -> Result<Expr> {
        self.watch.steps.push(Step { expr: expr.clone(), rule: None });
        let outcome = self.take_step(expr);
        self.watch.steps.pop();
        outcome
    }

    fn take_step(&mut self, expr: &Expr) -> Result<Expr> {
        loop {
            self.tell(|observer, me| observer.enter(me))?;
            let outcome = self.eval_plainly(expr);
            if !self.tell(|observer, me| observer.leave(me, &outcome))? {
                return outcome;
            }
            self.step()?;
        }
    }

    pub(crate) fn note_rule(&mut self, number: usize, has_matched: bool) {
        if let Some(step) = self.watch.steps.last_mut() {
            step.rule = Some((number, has_matched));
        }
    }

    pub(crate) fn unobserved<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let observer = self.watch.observer.take();
        let result = body(self);
        self.watch.observer = observer;
        result
    }

    /// The observer has room to run at any depth, and prints past the observed code's redirections.
    fn tell<T: Default>(
        &mut self,
        news: impl FnOnce(&mut dyn Observer, &mut Self) -> Result<T>,
    ) -> Result<T> {
        let Some(mut observer) = self.watch.observer.take() else { return Ok(T::default()) };
        let depth = mem::take(&mut self.limits.depth);
        let result = self.writing_past(self.watch.redirections, |me| news(&mut *observer, me));
        (self.watch.observer, self.limits.depth) = (Some(observer), depth);
        result
    }
}
