//! Loops and calls.

use crate::eval::{Code, Warming, runner};
use crate::expr::{Compound, Symbol};
use crate::{Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Control'For" => walk_for(start, condition, next, body))
        .compiled(runner!(|yacas, all| count(yacas, [&all[0], &all[1], &all[2], &all[3]]))),
    native!("Control'ForEach" => walk_for_each(variable, members, body))
        .compiled(runner!(|yacas, all| for_each(yacas, all[0].source(), &all[1], &all[2]))),
    native!("Control'Until" => walk_until(condition, body))
        .compiled(runner!(|yacas, all| until(yacas, &all[0], &all[1]))),
    native!("Control'Finally" => finally(body, cleanup)).held(),
    native!("Function'Call" => call(function, arguments)).scoped(),
];

fn walk_for(
    yacas: &mut Interpreter,
    start: &Expr,
    condition: &Expr,
    next: &Expr,
    body: &Expr,
) -> Result<()> {
    count(yacas, [start, condition, next, body].map(Warming::new).each_ref())
}

fn count(yacas: &mut Interpreter, [start, condition, next, body]: [&impl Code; 4]) -> Result<()> {
    yacas.in_block(|yacas| {
        start.run_for_effect(yacas)?;
        while condition.decide(yacas, 2)? {
            body.run_for_effect(yacas)?;
            next.run_for_effect(yacas)?;
            yacas.step()?;
        }
        Ok(())
    })
}

/// The variable is local to the loop. Members that the body appends are visited too.
fn for_each(
    yacas: &mut Interpreter,
    variable: &Expr,
    members: &impl Code,
    body: &impl Code,
) -> Result<()> {
    let (variable, members): (Symbol, _) = (yacas.convert(variable, 1)?, members.run(yacas)?);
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
            body.run_for_effect(yacas)?;
            yacas.step()?;
        }
        Ok(())
    })
}

fn walk_for_each(
    yacas: &mut Interpreter,
    variable: &Expr,
    members: &Expr,
    body: &Expr,
) -> Result<()> {
    for_each(yacas, variable, members, &Warming::new(body))
}

fn walk_until(yacas: &mut Interpreter, condition: &Expr, body: &Expr) -> Result<()> {
    until(yacas, &Warming::new(condition), &Warming::new(body))
}

fn until<C: Code>(yacas: &mut Interpreter, condition: &C, body: &C) -> Result<()> {
    loop {
        body.run_for_effect(yacas)?;
        if condition.decide(yacas, 1)? {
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
