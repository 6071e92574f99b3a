//! What `:=`, `++` and `--` do.

use super::definition;
use crate::core::lists::{association, insert, replace};
use crate::core::objects::{self, Array};
use crate::eval::{Code, runner};
use crate::expr::sym;
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Assign'Value" => walk_assign(target, value))
        .compiled(runner!(|yacas, all| assign(yacas, &all[0], &all[1]))),
    native!("Assign'Increment" => increment(target))
        .compiled(runner!(|yacas, all| count(yacas, &all[0], 1))),
    native!("Assign'Decrement" => decrement(target))
        .compiled(runner!(|yacas, all| count(yacas, &all[0], -1))),
];

#[inline(always)]
fn assign<C: Code>(yacas: &mut Interpreter, target: &C, value: &C) -> Result<Expr> {
    match target.source() {
        Expr::Symbol(name) => {
            let value = value.run(yacas)?;
            yacas.assign(*name, Some(value.clone()))?;
            Ok(value)
        }
        target => assign_to_compound(yacas, target, value),
    }
}

fn walk_assign(yacas: &mut Interpreter, target: &Expr, value: &Expr) -> Result<Expr> {
    assign(yacas, target, value)
}

#[inline(never)]
fn assign_to_compound(yacas: &mut Interpreter, target: &Expr, value: &impl Code) -> Result<Expr> {
    match target.as_compound() {
        Some(call) if !call.head().is(sym::LIST) && !call.head().is(sym::NTH) => {
            yacas.expose(&[target.clone(), value.source().clone()]);
            definition::by_assignment(yacas, call, value.source()).map(Expr::from)
        }
        _ => {
            let value = value.run(yacas)?;
            store(yacas, target, &value)
        }
    }
}

/// Stores a value in a variable, a member of a container, or a list of such targets.
fn store(yacas: &mut Interpreter, target: &Expr, value: &Expr) -> Result<Expr> {
    if let Expr::Symbol(name) = target {
        yacas.assign(*name, Some(value.clone()))?;
        return Ok(value.clone());
    }
    if let Some([container, index]) = target.operands(sym::NTH) {
        let (container, index) = (yacas.eval(&container)?, yacas.eval(&index)?);
        return store_member(yacas, &container, &index, value).map(Expr::from);
    }
    let Some(targets) = target.to_list() else {
        return Err(Error::new(format!("cannot assign to {}", yacas.brief(target))));
    };
    let Some(mut values) = value.to_list().filter(|values| values.len() >= targets.len()) else {
        let (target, value) = (yacas.brief(target), yacas.brief(value));
        return Err(Error::new(format!(
            "{target} needs a list that is at least as long, but got {value}"
        )));
    };
    values.truncate(targets.len());
    for (target, value) in targets.iter().zip(&values) {
        crate::stack::with_room(|| yacas.one_level_down(|yacas| store(yacas, target, value)))?;
    }
    Ok(Expr::list(values))
}

fn store_member(
    yacas: &mut Interpreter,
    container: &Expr,
    index: &Expr,
    value: &Expr,
) -> Result<()> {
    match (container, index, index.as_i64()) {
        (Expr::Compound(_), _, Some(position)) => {
            replace(yacas, container, position, value).map(drop)
        }
        (_, _, Some(position)) if let Some(cells) = container.as_array() => {
            objects::set(yacas, Array(cells), position, value)
        }
        (Expr::Compound(list), Expr::Text(_), _) => match association(yacas, index, list)? {
            entry @ Expr::Compound(_) => replace(yacas, &entry, 2, value).map(drop),
            _ => insert(yacas, container, 1, &Expr::list(vec![index.clone(), value.clone()]))
                .map(drop),
        },
        _ => {
            let (container, index) = (yacas.brief(container), yacas.brief(index));
            Err(Error::new(format!("cannot assign to member {index} of {container}")))
        }
    }
}

fn increment(yacas: &mut Interpreter, target: &Expr) -> Result<()> {
    count(yacas, target, 1)
}

fn decrement(yacas: &mut Interpreter, target: &Expr) -> Result<()> {
    count(yacas, target, -1)
}

/// Machine integers are counted directly; anything else goes through `+` or `-`.
#[inline(always)]
fn count(yacas: &mut Interpreter, target: &impl Code, step: i64) -> Result<()> {
    let old = target.run(yacas)?;
    if let (Expr::Symbol(name), Expr::Int(n)) = (target.source(), &old)
        && let Some(next) = n.checked_add(step)
    {
        old.discard();
        return yacas.assign(*name, Some(next.into()));
    }
    count_by_rules(yacas, target.source(), old, step)
}

#[inline(never)]
fn count_by_rules(yacas: &mut Interpreter, target: &Expr, old: Expr, step: i64) -> Result<()> {
    let operator = if step > 0 { sym::PLUS } else { sym::MINUS };
    if old.same_atom(target) {
        return Err(Error::new(format!("{} has no value to count from", yacas.brief(target))));
    }
    let new = yacas.apply(&operator.into(), &[old, Expr::Int(1)])?;
    store(yacas, target, &new).map(drop)
}
