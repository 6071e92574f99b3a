//! Building, searching and sorting lists, and looking at whole expressions.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::argument::List;
use crate::core::lists::{association, check_new_list, insert};
use crate::expr::Compound;
use crate::syntax::Style;
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("List'Append" => append(list, item)),
    native!("List'Prepend" => prepend(item, list)),
    native!("List'Range" => range(first, last)),
    native!("List'Fill" => fill(item, count)),
    native!("List'Slice" => slice(list, first, count)),
    native!("List'Find" => find(list, item)),
    native!("List'LookUp" => look_up(list, key)),
    native!("List'Sort" => sort(list, precedes)).scoped(),
    native!("Expression'Differs" => differs(a, b)).on_integers(|a, b| Some((a != b).into())),
    native!("Expression'Contains" => contains(expr, part)),
    native!("Expression'Compare" => compare(a, b)),
    native!("Write'Display" => display(expr)),
];

fn append(yacas: &mut Interpreter, list: &Expr, item: &Expr) -> Result<Expr> {
    let length = list.as_compound().map_or(0, Compound::len);
    insert(yacas, list, length as i64 + 1, item)
}

fn prepend(_: &mut Interpreter, item: &Expr, List(list): List) -> Expr {
    Expr::list([std::slice::from_ref(item), &list.args()].concat())
}

fn range(yacas: &mut Interpreter, first: BigInt, last: BigInt) -> Result<Expr> {
    let span = &last - &first;
    let count = span.magnitude().to_usize().unwrap_or(usize::MAX).saturating_add(1);
    check_new_list(yacas, count)?;
    let step = if span.is_negative() { -1 } else { 1 };
    let offsets = (0..count as i64).map(|k| k * step);
    Ok(Expr::list(match (first.to_i64(), last.to_i64()) {
        (Some(first), Some(_)) => offsets.map(|offset| (first + offset).into()).collect(),
        _ => offsets.map(|offset| (&first + offset).into()).collect(),
    }))
}

fn fill(yacas: &mut Interpreter, item: &Expr, count: usize) -> Result<Expr> {
    check_new_list(yacas, count)?;
    Ok(Expr::list(vec![item.clone(); count]))
}

fn slice(_: &mut Interpreter, list: &Compound, first: usize, count: usize) -> Result<Expr> {
    let items = list.args();
    match first.checked_sub(1).and_then(|start| items.get(start..)?.get(..count)) {
        Some(part) => Ok(Expr::list(part.to_vec())),
        None => Err(Error::new(format!(
            "a list of {} has no {count} members from position {first}",
            items.len()
        ))),
    }
}

/// -1 if the item is not there.
fn find(_: &mut Interpreter, list: &Compound, item: &Expr) -> Result<i64> {
    for (position, member) in (1..).zip(list.args().iter()) {
        if member.equals(item)? {
            return Ok(position);
        }
    }
    Ok(-1)
}

/// The value under `key` in an association list, or `Empty`.
fn look_up(yacas: &mut Interpreter, list: &Rc<Compound>, key: &Expr) -> Result<Expr> {
    match association(yacas, key, list)? {
        Expr::Compound(entry) => {
            entry.get(1).ok_or_else(|| Error::new("the entry has a key but no value"))
        }
        empty => Ok(empty),
    }
}

/// A merge sort of our own, because the comparison can fail and need not be a consistent order.
fn sort(yacas: &mut Interpreter, list: &Compound, precedes: &Expr) -> Result<Expr> {
    let precedes = match precedes {
        Expr::Text(_) => yacas.function_name(precedes)?.into(),
        _ => precedes.clone(),
    };
    let mut items = list.to_vec();
    let mut merged = Vec::with_capacity(items.len());
    let mut width = 1;
    while width < items.len() {
        for pair in items.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let ([a, ..], [b, ..]) = (left, right) {
                yacas.step()?;
                // Only a strictly earlier item overtakes, which keeps the sort stable.
                let overtakes = yacas.apply(&precedes, &[b.clone(), a.clone()])?;
                if !overtakes.is_true() && !overtakes.is_false() {
                    return Err(Error::new(format!(
                        "the comparison {} is undecided",
                        yacas.brief(&overtakes)
                    )));
                }
                let source = if overtakes.is_true() { &mut right } else { &mut left };
                merged.extend(source.split_off_first().cloned());
            }
            merged.extend(left.iter().chain(right).cloned());
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(Expr::list(items))
}

fn differs(_: &mut Interpreter, a: &Expr, b: &Expr) -> Result<bool> {
    Ok(!a.equals(b)?)
}

fn contains(_: &mut Interpreter, expr: &Expr, part: &Expr) -> Result<bool> {
    expr.contains(part, 0)
}

fn compare(yacas: &mut Interpreter, a: &Expr, b: &Expr) -> Result<i64> {
    Ok(a.order(b, &|name| yacas.symbols.name(name), 0)? as i64)
}

fn display(yacas: &mut Interpreter, expr: &Expr) -> Result<()> {
    yacas.write_expr(expr, Style::Display)
}
