//! What `:=`, `++` and `--` do.

use super::definition;
use crate::core::lists::{association, insert, replace};
use crate::core::objects::{self, Array};
use crate::expr::{Symbol, sym};
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Assign'Value" => assign(target, value)).held(),
    native!("Assign'Increment" => increment(target)).held(),
    native!("Assign'Decrement" => decrement(target)).held(),
];

fn assign(yacas: &mut Interpreter, target: &Expr, value: &Expr) -> Result<Expr> {
    match target {
        Expr::Symbol(name) => {
            let value = yacas.eval(value)?;
            yacas.assign(*name, Some(value.clone()))?;
            Ok(value)
        }
        _ => assign_to_compound(yacas, target, value),
    }
}

#[inline(never)]
fn assign_to_compound(yacas: &mut Interpreter, target: &Expr, value: &Expr) -> Result<Expr> {
    match target.as_compound() {
        Some(call) if !call.head().is(sym::LIST) && !call.head().is(sym::NTH) => {
            definition::by_assignment(yacas, call, value).map(Expr::from)
        }
        _ => {
            let value = yacas.eval(value)?;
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
    count(yacas, target, 1, sym::PLUS)
}

fn decrement(yacas: &mut Interpreter, target: &Expr) -> Result<()> {
    count(yacas, target, -1, sym::MINUS)
}

/// Machine integers are counted directly; anything else goes through `operator`.
#[inline]
fn count(yacas: &mut Interpreter, target: &Expr, step: i64, operator: Symbol) -> Result<()> {
    let old = yacas.eval(target)?;
    if let (Expr::Symbol(name), Expr::Int(n)) = (target, &old)
        && let Some(next) = n.checked_add(step)
    {
        return yacas.assign(*name, Some(next.into()));
    }
    if old.same_atom(target) {
        return Err(Error::new(format!("{} has no value to count from", yacas.brief(target))));
    }
    let new = yacas.apply(&operator.into(), &[old, Expr::Int(1)])?;
    store(yacas, target, &new).map(drop)
}
