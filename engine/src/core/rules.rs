//! Rule bases and rules. Each `Macro…` function is its plain twin with the arguments evaluated.

use std::rc::Rc;

use crate::argument::{List, Name};
use crate::eval::{Condition, Declaration, Pattern, Warming};
use crate::expr::Symbol;
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("RuleBase" => rule_base(name, parameters)).held(),
    native!("MacroRuleBase" => rule_base(name, parameters)),
    native!("RuleBaseListed" => listed_rule_base(name, parameters)).held(),
    native!("MacroRuleBaseListed" => listed_rule_base(name, parameters)),
    native!("DefMacroRuleBase" => macro_base(name, parameters)).held(),
    native!("DefMacroRuleBaseListed" => listed_macro_base(name, parameters)).held(),
    native!("Rule" => rule(name, arity, precedence, predicate, body)).held(),
    native!("MacroRule" => rule(name, arity, precedence, predicate, body)),
    native!("RulePattern" => held_pattern_rule(name, arity, precedence, pattern, body)).held(),
    native!("MacroRulePattern" => pattern_rule(name, arity, precedence, pattern, body)),
    native!("HoldArg" => hold_argument(name, parameter)).held(),
    native!("UnFence" => unfence(name, arity)),
    native!("Retract" => retract(name, arity)),
    native!("RuleBaseDefined" => is_defined(name, arity)),
    native!("RuleBaseArgList" => parameters(name, arity)),
];

fn rule_base(yacas: &mut Interpreter, Name(name): Name, List(parameters): List) -> Result<()> {
    yacas.declare(name, &parameters.args(), Declaration::default())
}

fn listed_rule_base(
    yacas: &mut Interpreter,
    Name(name): Name,
    List(parameters): List,
) -> Result<()> {
    yacas.declare(name, &parameters.args(), Declaration { listed: true, is_macro: false })
}

fn macro_base(yacas: &mut Interpreter, Name(name): Name, List(parameters): List) -> Result<()> {
    yacas.declare(name, &parameters.args(), Declaration { listed: false, is_macro: true })
}

fn listed_macro_base(
    yacas: &mut Interpreter,
    Name(name): Name,
    List(parameters): List,
) -> Result<()> {
    yacas.declare(name, &parameters.args(), Declaration { listed: true, is_macro: true })
}

fn rule(
    yacas: &mut Interpreter,
    Name(name): Name,
    arity: usize,
    precedence: i64,
    predicate: &Expr,
    body: &Expr,
) -> Result<()> {
    yacas.add_rule(
        name,
        arity,
        precedence,
        Condition::Predicate(Warming::new(predicate)),
        predicate.as_compound(),
        body,
    )
}

/// A pattern object cannot be written down, so that one argument is evaluated after all.
fn held_pattern_rule(
    yacas: &mut Interpreter,
    name: Name,
    arity: usize,
    precedence: i64,
    pattern: &Expr,
    body: &Expr,
) -> Result<()> {
    let pattern = yacas.eval(pattern)?;
    let pattern = yacas.convert(&pattern, 4)?;
    pattern_rule(yacas, name, arity, precedence, pattern, body)
}

fn pattern_rule(
    yacas: &mut Interpreter,
    Name(name): Name,
    arity: usize,
    precedence: i64,
    pattern: Rc<Pattern>,
    body: &Expr,
) -> Result<()> {
    yacas.add_rule(name, arity, precedence, Condition::Pattern(pattern), None, body)
}

fn hold_argument(yacas: &mut Interpreter, Name(name): Name, parameter: Symbol) -> Result<()> {
    let Some(bases) = yacas.rule_bases_mut(name)? else { return Ok(()) };
    if bases.is_empty() {
        return Err(Error::new(format!("{} has no rule base", yacas.symbols.name(name))));
    }
    for base in bases {
        Rc::make_mut(base).hold(parameter);
    }
    Ok(())
}

fn unfence(yacas: &mut Interpreter, Name(name): Name, arity: usize) -> Result<()> {
    yacas.change_rule_base(name, arity, |base| base.fenced = false)
}

fn retract(yacas: &mut Interpreter, Name(name): Name, arity: usize) -> Result<()> {
    yacas.retract(name, arity)
}

fn is_defined(yacas: &mut Interpreter, Name(name): Name, arity: usize) -> Result<bool> {
    Ok(yacas.find_rule_base(name, arity)?.is_some())
}

fn parameters(yacas: &mut Interpreter, Name(name): Name, arity: usize) -> Result<Expr> {
    let base = yacas.find_rule_base(name, arity)?.ok_or_else(|| yacas.no_rule_base(name, arity))?;
    Ok(Expr::list(base.parameters.iter().map(|&name| name.into()).collect()))
}
