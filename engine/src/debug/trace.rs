//! Observers that print the steps, or those that led to an error.

use super::custom::place;
use super::{Observer, Step};
use crate::eval::Function;
use crate::expr::{Compound, Symbol};
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("CustomEval'Trace" => trace_all(expr)).held(),
    native!("TraceRule" => trace_rule(template, expr)).held(),
    native!("TraceStack" => trace_stack(expr)).held(),
];

fn trace_all(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    yacas.observe(Tracer { only: None, level: 0 }, expr)
}

fn trace_rule(yacas: &mut Interpreter, template: &Compound, expr: &Expr) -> Result<Expr> {
    let name = yacas.function_name(template.head())?;
    yacas.observe(Tracer { only: Some((name, template.len())), level: 0 }, expr)
}

fn trace_stack(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    yacas.observe(PostMortem(None), expr)
}

struct Tracer {
    /// The name and arity of the calls to show, with their arguments.
    only: Option<(Symbol, usize)>,
    level: usize,
}

impl Tracer {
    fn shows(&self, expr: &Expr) -> bool {
        self.only
            .is_none_or(|(name, arity)| expr.as_call_of(name).is_some_and(|c| c.len() == arity))
    }

    fn print(
        &self,
        yacas: &mut Interpreter,
        level: usize,
        what: &str,
        parts: &[&Expr],
    ) -> Result<()> {
        let parts: Vec<_> = parts.iter().map(|part| yacas.display(part)).collect::<Result<_>>()?;
        yacas.write(&format!("{}{what}({});\n", "  ".repeat(level), parts.join(",")))
    }
}

fn current(yacas: &Interpreter) -> Result<Expr> {
    yacas.watch.current().cloned().ok_or_else(|| Error::new("nothing is being evaluated"))
}

impl Observer for Tracer {
    fn enter(&mut self, yacas: &mut Interpreter) -> Result<()> {
        let expr = current(yacas)?;
        if self.shows(&expr) {
            self.level += 1;
            self.print(yacas, self.level, "TrEnter", &[&expr])?;
        }
        Ok(())
    }

    fn leave(&mut self, yacas: &mut Interpreter, outcome: &Result<Expr>) -> Result<bool> {
        let (expr, level) = (current(yacas)?, self.level);
        self.level -= usize::from(self.shows(&expr));
        let Ok(value) = outcome else { return Ok(false) };
        if self.shows(&expr) {
            self.print(yacas, level, "TrLeave", &[&expr, value])?;
        }
        if let [.., Step { expr: call, rule: None }, _] = &yacas.watch.steps[..]
            && self.only.is_some()
            && self.shows(call)
        {
            self.print(yacas, self.level + 1, "TrArg", &[&expr, value])?;
        }
        Ok(false)
    }
}

/// The last steps before the error that is on its way out.
struct PostMortem(Option<String>);

fn describe(yacas: &Interpreter, depth: usize, Step { expr, rule }: &Step) -> Option<String> {
    let name = expr.as_compound()?.head().as_symbol()?;
    let state = match (rule, &yacas.symbols[name].function) {
        (_, Function::Native(_) | Function::Foreign(_)) => "Internal function".into(),
        (Some((number, true)), _) => format!("Rule # {number} in body"),
        (Some((number, false)), _) => format!("Rule # {number} in pattern"),
        (None, _) => "User function".into(),
    };
    let place = place(yacas, expr).map(|place| format!(" at {place}")).unwrap_or_default();
    Some(format!("Debug> {depth} :  {} ({state}){place}\n", yacas.symbols.name(name)))
}

impl Observer for PostMortem {
    fn enter(&mut self, _: &mut Interpreter) -> Result<()> {
        Ok(())
    }

    fn leave(&mut self, yacas: &mut Interpreter, outcome: &Result<Expr>) -> Result<bool> {
        const SHOWN: usize = 16;
        let steps = &yacas.watch.steps;
        match outcome {
            // The error was trapped, unless this is a cleanup on its way.
            Ok(_) if yacas.trapped.is_some() => self.0 = None,
            Err(_) if self.0.is_none() => {
                let last = (1..).zip(steps).skip(steps.len().saturating_sub(SHOWN));
                self.0 =
                    Some(last.filter_map(|(depth, step)| describe(yacas, depth, step)).collect());
            }
            _ => {}
        }
        Ok(false)
    }

    fn finish(&mut self, yacas: &mut Interpreter, outcome: &Result<Expr>) -> Result<()> {
        self.0.iter().filter(|_| outcome.is_err()).try_for_each(|steps| yacas.write(steps))
    }
}
