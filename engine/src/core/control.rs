//! Evaluation, branches, loops, logic and hard errors.

use crate::eval::{Code, Warming, pure_function, runner};
use crate::expr::{Compound, Symbol, sym};
use crate::{Error, ErrorKind, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Hold" => hold(expr)).held(),
    native!("Eval" => eval(expr)).scoped(),
    native!("`" => backquote(template)).held(),
    native!("ApplyPure" => apply_pure(function, arguments)).scoped(),
    native!("Subst" => substitute(from, to, expr)),
    native!("Prog" => block(..statements)).compiled(runner!(|yacas, all| block(yacas, all))),
    native!("If" => walk_branch(condition, then; otherwise))
        .compiled(runner!(|yacas, all| branch(yacas, &all[0], &all[1], all.get(2)))),
    native!("While" => walk_while(condition, body))
        .compiled(runner!(|yacas, all| repeat(yacas, &all[0], &all[1]))),
    native!("And" => and(..operands)).compiled(runner!(|yacas, all| and(yacas, all))),
    native!("Or" => or(..operands)).compiled(runner!(|yacas, all| or(yacas, all))),
    native!("Not" => not(operand)),
    native!("MathAnd" => math_and(..operands)).compiled(runner!(|yacas, all| math_and(yacas, all))),
    native!("MathOr" => math_or(..operands)).compiled(runner!(|yacas, all| math_or(yacas, all))),
    native!("MathNot" => math_not(operand)),
    native!("Check" => check(condition, message)).held(),
    native!("TrapError" => trap_error(body, handler)).held(),
    native!("GetCoreError" => trapped_error()),
    native!("MaxEvalDepth" => set_max_depth(depth)),
];

fn hold(_: &mut Interpreter, expr: &Expr) -> Expr {
    expr.clone()
}

fn eval(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    yacas.eval_nested(expr)
}

fn backquote(yacas: &mut Interpreter, template: &Expr) -> Result<Expr> {
    let filled = yacas.fill_in(template)?;
    yacas.eval_nested(&filled)
}

/// A function given by name is called in the usual way, so it evaluates its arguments again.
fn apply_pure(yacas: &mut Interpreter, function: &Expr, arguments: &Compound) -> Result<Expr> {
    if pure_function(function).is_some() {
        return yacas.apply(function, &arguments.to_vec());
    }
    let call = Expr::call(yacas.function_name(function)?, &*arguments.args());
    yacas.eval_nested(&call)
}

/// Every compound is copied, which makes `Subst(a, a)` the way to copy a whole tree. What
/// becomes of a call that binds `from` is left to the library.
fn substitute(yacas: &mut Interpreter, from: &Expr, to: &Expr, expr: &Expr) -> Result<Expr> {
    let copy = expr.rewrite(0, &mut |part| {
        Ok(if part.equals(from)? {
            Some(to.clone())
        } else if binds(yacas, part, from) {
            Some(yacas.call("Subst'InBinder", &[part.clone(), from.clone(), to.clone()])?)
        } else {
            part.as_compound().is_none().then(|| part.clone())
        })
    })?;
    Ok(copy.unwrap_or_else(|| expr.clone()))
}

/// Whether this is a binder's call that begins with the variable, as `Deriv(x) f(x)` does, or with
/// such a call, as `(Deriv(x) f(x)) Where x==2` does.
fn binds(yacas: &Interpreter, expr: &Expr, variable: &Expr) -> bool {
    let first_of_binder = |expr: &Expr| {
        let call = expr.as_compound()?;
        let is_binder = yacas.symbols[call.head().as_symbol()?].binds;
        call.get(0).filter(|_| is_binder)
    };
    let Some(variable) = variable.as_symbol() else {
        return false;
    };
    std::iter::successors(first_of_binder(expr), first_of_binder)
        .take(2)
        .any(|first| first.is(variable))
}

#[inline(always)]
fn block(yacas: &mut Interpreter, statements: &[impl Code]) -> Result<Expr> {
    let height = yacas.locals.len();
    let mut outcome = Ok(Expr::TRUE);
    for statement in statements {
        match outcome {
            Ok(value) => value.discard(),
            Err(_) => break,
        }
        outcome = statement.run(yacas);
    }
    yacas.drop_locals_above(height);
    outcome
}

#[inline(always)]
fn branch<C: Code>(
    yacas: &mut Interpreter,
    condition: &C,
    then: &C,
    otherwise: Option<&C>,
) -> Result<Expr> {
    match if condition.decide(yacas, 1)? { Some(then) } else { otherwise } {
        Some(chosen) => chosen.run(yacas),
        None => Ok(Expr::FALSE),
    }
}

fn walk_branch(
    yacas: &mut Interpreter,
    condition: &Expr,
    then: &Expr,
    otherwise: Option<&Expr>,
) -> Result<Expr> {
    branch(yacas, condition, then, otherwise)
}

fn repeat<C: Code>(yacas: &mut Interpreter, condition: &C, body: &C) -> Result<()> {
    while condition.decide(yacas, 1)? {
        body.run_for_effect(yacas)?;
        yacas.step()?;
    }
    Ok(())
}

fn walk_while(yacas: &mut Interpreter, condition: &Expr, body: &Expr) -> Result<()> {
    repeat(yacas, &Warming::new(condition), &Warming::new(body))
}

fn and(yacas: &mut Interpreter, operands: &[impl Code]) -> Result<Expr> {
    connective(yacas, sym::AND, false, operands)
}

fn or(yacas: &mut Interpreter, operands: &[impl Code]) -> Result<Expr> {
    connective(yacas, sym::OR, true, operands)
}

fn math_and(yacas: &mut Interpreter, operands: &[impl Code]) -> Result<Expr> {
    connective(yacas, sym::MATH_AND, false, operands)
}

fn math_or(yacas: &mut Interpreter, operands: &[impl Code]) -> Result<Expr> {
    connective(yacas, sym::MATH_OR, true, operands)
}

/// Stops at the first operand that is `decisive`. Those that are neither True nor False remain.
#[inline]
fn connective(
    yacas: &mut Interpreter,
    name: Symbol,
    decisive: bool,
    operands: &[impl Code],
) -> Result<Expr> {
    let (ends, neutral) = if decisive { (sym::TRUE, sym::FALSE) } else { (sym::FALSE, sym::TRUE) };
    let mut undecided = Vec::new();
    for operand in operands {
        let value = operand.run(yacas)?;
        if value.is(ends) {
            return Ok(value);
        } else if value.is(neutral) {
            value.discard();
        } else {
            undecided.push(value);
        }
    }
    Ok(if undecided.len() > 1 {
        Expr::call(name, undecided)
    } else {
        undecided.pop().unwrap_or(neutral.into())
    })
}

fn not(_: &mut Interpreter, operand: &Expr) -> Expr {
    negation(sym::NOT, operand)
}

fn math_not(_: &mut Interpreter, operand: &Expr) -> Expr {
    negation(sym::MATH_NOT, operand)
}

fn negation(name: Symbol, operand: &Expr) -> Expr {
    if operand.is_true() || operand.is_false() {
        operand.is_false().into()
    } else {
        Expr::call(name, [operand.clone()])
    }
}

fn check(yacas: &mut Interpreter, condition: &Expr, message: &Expr) -> Result<()> {
    if yacas.eval(condition)?.is_true() {
        return Ok(());
    }
    let message = yacas.eval(message)?;
    let text = message.as_str().map_or_else(|| yacas.brief(&message), str::to_owned);
    Err(Error::of_kind(ErrorKind::Evaluation, text))
}

fn trap_error(yacas: &mut Interpreter, body: &Expr, handler: &Expr) -> Result<Expr> {
    yacas.traps += 1;
    let outcome = yacas.eval(body);
    yacas.traps -= 1;
    match outcome {
        Err(error) if error.is_trappable() => {
            let outer = yacas.trapped.replace(error);
            let result = yacas.eval(handler);
            yacas.trapped = outer;
            result
        }
        result => result,
    }
}

fn trapped_error(yacas: &mut Interpreter) -> String {
    yacas.trapped.as_ref().map(Error::to_string).unwrap_or_default()
}

fn set_max_depth(yacas: &mut Interpreter, depth: usize) -> Result<()> {
    if depth == 0 {
        return Err(Error::new("the depth must be at least 1"));
    }
    yacas.limits.max_depth = depth;
    Ok(())
}
