//! The convenient ways to define functions: `<--`, `f(x) := …`, `Function` and `Macro`.

use std::rc::Rc;

use crate::argument::{List, Name};
use crate::core::variables::privatize;
use crate::eval::{Condition, Declaration, Pattern, Warming};
use crate::expr::{Compound, Symbol, sym};
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Define'Rule" => rule(pattern, body)).held(),
    native!("Define'Function" => function(name, parameters, body)).held(),
    native!("Define'Template" => template(name, parameters, body)).held(),
    native!("Define'Macro" => define_macro(name, parameters, body)).held(),
    native!("Declare'Function" => declare_function(call)).held(),
    native!("Declare'Macro" => declare_macro(call)).held(),
    native!("Declare'Binder" => declare_binder(name)).held(),
];

/// Tells `Subst` that the function binds the variable which it names first.
fn declare_binder(yacas: &mut Interpreter, Name(name): Name) {
    yacas.symbols[name].binds = true;
}

/// A function's one body comes after any rules that are added to it in the usual range.
const BODY_PRECEDENCE: i64 = 1025;

/// `precedence # pattern_(predicate) <-- body`, where the precedence and predicate are optional.
fn rule(yacas: &mut Interpreter, pattern: &Expr, body: &Expr) -> Result<()> {
    let (precedence, mut pattern) = match pattern.operands(sym::HASH) {
        Some([precedence, pattern]) => (yacas.eval(&precedence)?, pattern),
        None => (Expr::Int(0), pattern.clone()),
    };
    let Some(precedence) = precedence.as_i64() else {
        return Err(Error::new(format!(
            "the precedence must be an integer, but is {}",
            yacas.brief(&precedence)
        )));
    };
    let (left, mut conditions) = (pattern.clone(), Vec::new());
    while let Some([inner @ Expr::Compound(_), condition]) = pattern.operands(sym::UNDERSCORE) {
        yacas.step()?;
        conditions.push(condition);
        pattern = inner;
    }
    conditions.reverse();
    match pattern.as_compound().zip(left.as_compound()) {
        Some((call, left)) => pattern_rule(yacas, left, call, &conditions, precedence, body),
        None => {
            Err(Error::new(format!("the pattern must be a call, but is {}", yacas.brief(&pattern))))
        }
    }
}

/// `left` is the call together with its conditions.
fn pattern_rule(
    yacas: &mut Interpreter,
    left: &Compound,
    call: &Compound,
    conditions: &[Expr],
    precedence: i64,
    body: &Expr,
) -> Result<()> {
    let name = yacas.function_name(call.head())?;
    let pattern = Pattern::compile(yacas, &call.args(), conditions)?;
    yacas.declare_implicitly(name, call.len())?;
    let condition = Condition::Pattern(Rc::new(pattern));
    yacas.add_rule(name, call.len(), precedence, condition, Some(left), body)
}

/// `f(x) := body`. A body `Eval(…)` is evaluated now.
pub(super) fn by_assignment(yacas: &mut Interpreter, call: &Compound, body: &Expr) -> Result<()> {
    let name = yacas.function_name(call.head())?;
    let body = match body.operands(sym::EVAL) {
        Some([inner]) => yacas.eval(&inner)?,
        None => body.clone(),
    };
    if call.args().iter().all(|parameter| parameter.as_symbol().is_some()) {
        return redefine(yacas, name, call, false, &body);
    }
    yacas.retract(name, call.len())?;
    pattern_rule(yacas, call, call, &[], BODY_PRECEDENCE, &body)
}

fn function(
    yacas: &mut Interpreter,
    Name(name): Name,
    List(parameters): List,
    body: &Expr,
) -> Result<()> {
    redefine(yacas, name, parameters, false, body)
}

fn define_macro(
    yacas: &mut Interpreter,
    Name(name): Name,
    List(parameters): List,
    body: &Expr,
) -> Result<()> {
    redefine(yacas, name, parameters, true, body)
}

/// A function whose parameters cannot be confused with variables in its arguments.
fn template(
    yacas: &mut Interpreter,
    Name(name): Name,
    List(parameters): List,
    body: &Expr,
) -> Result<()> {
    let mut parts = parameters.to_vec();
    let names: Vec<_> = without_ellipsis(&parts).0.iter().filter_map(Expr::as_symbol).collect();
    parts.push(body.clone());
    let mut parts = privatize(yacas, &names, &Expr::list(parts))?.1.to_list().unwrap_or_default();
    let body = parts.pop().unwrap_or(Expr::TRUE);
    let renamed = Compound::new(sym::LIST.into(), parts, parameters.origin());
    redefine(yacas, name, &renamed, false, &body)
}

/// The arguments of `left` are the parameters.
fn redefine(
    yacas: &mut Interpreter,
    name: Symbol,
    left: &Compound,
    is_macro: bool,
    body: &Expr,
) -> Result<()> {
    let args = left.args();
    let (parameters, listed) = without_ellipsis(&args);
    yacas.retract(name, parameters.len())?;
    yacas.declare(name, parameters, Declaration { listed, is_macro })?;
    yacas.add_rule(
        name,
        parameters.len(),
        BODY_PRECEDENCE,
        Condition::Predicate(Warming::new(&Expr::TRUE)),
        Some(left),
        body,
    )
}

fn declare_function(yacas: &mut Interpreter, call: &Compound) -> Result<bool> {
    declare(yacas, call, false)
}

fn declare_macro(yacas: &mut Interpreter, call: &Compound) -> Result<bool> {
    declare(yacas, call, true)
}

/// False, and nothing changes, if the rule base exists.
fn declare(yacas: &mut Interpreter, call: &Compound, is_macro: bool) -> Result<bool> {
    let name = yacas.function_name(call.head())?;
    let args = call.args();
    let (parameters, listed) = without_ellipsis(&args);
    let is_new = yacas.find_rule_base(name, parameters.len())?.is_none();
    if is_new {
        yacas.declare(name, parameters, Declaration { listed, is_macro })?;
    }
    Ok(is_new)
}

/// The parameters, and whether `...` followed them.
fn without_ellipsis(parameters: &[Expr]) -> (&[Expr], bool) {
    match parameters {
        [named @ .., last] if last.is(sym::ELLIPSIS) => (named, true),
        _ => (parameters, false),
    }
}
