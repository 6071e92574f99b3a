//! Loops and calls.

use crate::expr::{Compound, Symbol};
use crate::{Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Control'For" => count(start, condition, next, body)).held(),
    native!("Control'ForEach" => for_each(variable, members, body)).held(),
    native!("Control'Until" => until(condition, body)).held(),
    native!("Control'Finally" => finally(body, cleanup)).held(),
    native!("Function'Call" => call(function, arguments)).scoped(),
];

fn count(
    yacas: &mut Interpreter,
    start: &Expr,
    condition: &Expr,
    next: &Expr,
    body: &Expr,
) -> Result<()> {
    yacas.in_block(|yacas| {
        yacas.eval(start)?;
        while yacas.decide(condition, 2)? {
            yacas.eval(body)?;
            yacas.eval(next)?;
            yacas.step()?;
        }
        Ok(())
    })
}

/// The variable is local to the loop. Members that the body appends are visited too.
fn for_each(yacas: &mut Interpreter, variable: Symbol, members: &Expr, body: &Expr) -> Result<()> {
    let members = yacas.eval(members)?;
    if members.as_compound().is_none() && members.as_array().is_none() {
        return Err(yacas.bad_argument(2, "a list, a call or an array", &members));
    }
    let member = |index| match &members {
        Expr::Compound(list) => list.get(index),
        _ => members.as_array()?.borrow().get(index).cloned(),
    };
    yacas.in_block(|yacas| {
        yacas.declare_local(variable, None);
        for value in (0..).map_while(member) {
            yacas.assign(variable, Some(value))?;
            yacas.eval(body)?;
            yacas.step()?;
        }
        Ok(())
    })
}

fn until(yacas: &mut Interpreter, condition: &Expr, body: &Expr) -> Result<()> {
    loop {
        yacas.eval(body)?;
        if yacas.decide(condition, 1)? {
            return Ok(());
        }
        yacas.step()?;
    }
}

fn finally(yacas: &mut Interpreter, body: &Expr, cleanup: &Expr) -> Result<Expr> {
    let result = yacas.eval(body);
    // When time is up the limits were just polled, so a short cleanup ends before the next poll.
    let cleaned = yacas.eval(cleanup);
    result.and_then(|value| cleaned.and(Ok(value)))
}

fn call(yacas: &mut Interpreter, function: &Expr, arguments: &Compound) -> Result<Expr> {
    yacas.apply(function, &arguments.to_vec())
}
