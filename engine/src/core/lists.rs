//! Lists, and function calls taken apart like lists. Positions count from 1.

use std::rc::Rc;

use crate::argument::List;
use crate::expr::{Compound, sym};
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("List" => list(..items)),
    native!("Head" => head(list)),
    native!("Tail" => tail(list)),
    native!("MathNth" => nth(list, position)),
    native!("Length" => length(sequence)),
    native!("Listify" => listify(call)),
    native!("UnList" => unlist(list)),
    native!("FlatCopy" => flat_copy(list)),
    native!("Concat" => concatenate(..lists)),
    native!("Insert" => inserted(list, position, item)),
    native!("Delete" => deleted(list, position)),
    native!("Replace" => replaced(list, position, item)),
    native!("DestructiveInsert" => insert(list, position, item)),
    native!("DestructiveDelete" => delete(list, position)),
    native!("DestructiveReplace" => replace(list, position, item)),
    native!("DestructiveReverse" => reverse(list)),
    native!("Builtin'Assoc" => association(key, list)),
];

/// Lists and arrays longer than this would take gigabytes.
const MAX_LENGTH: usize = 1 << 27;

/// For a list that is about to be made at once.
pub(crate) fn check_new_list(yacas: &Interpreter, length: usize) -> Result<()> {
    check_length(length)?;
    if length < 1 << 12 { Ok(()) } else { yacas.check_memory(length * size_of::<Expr>()) }
}

fn check_length(length: usize) -> Result<()> {
    if length <= MAX_LENGTH {
        Ok(())
    } else {
        Err(Error::limit(format!("the result would have over {MAX_LENGTH} members")))
    }
}

/// The index from 0 for a `position` from 1 to `last`.
#[inline]
pub(crate) fn index_of(position: i64, last: usize) -> Result<usize> {
    match usize::try_from(position) {
        Ok(position) if (1..=last).contains(&position) => Ok(position - 1),
        _ => Err(out_of_range(position, last)),
    }
}

#[cold]
fn out_of_range(position: i64, last: usize) -> Error {
    Error::new(match last {
        0 => format!("there is no position {position} in an empty list"),
        _ => format!("position {position} is not between 1 and {last}"),
    })
}

fn list(_: &mut Interpreter, items: &[Expr]) -> Expr {
    Expr::call(sym::LIST, items)
}

fn head(_: &mut Interpreter, list: &Compound) -> Result<Expr> {
    list.get(0).ok_or_else(|| Error::new("the list is empty"))
}

fn tail(_: &mut Interpreter, list: &Compound) -> Result<Expr> {
    list.tail().ok_or_else(|| Error::new("the list is empty"))
}

/// Position 0 is the head.
fn nth(_: &mut Interpreter, list: &Compound, position: i64) -> Result<Expr> {
    if position == 0 {
        return Ok(list.head().clone());
    }
    let items = list.args();
    Ok(items[index_of(position, items.len())?].clone())
}

fn length(yacas: &mut Interpreter, sequence: &Expr) -> Result<usize> {
    match sequence {
        Expr::Compound(list) => Ok(list.len()),
        Expr::Text(text) => Ok(text.len()),
        _ if let Some(cells) = sequence.as_array() => Ok(cells.borrow().len()),
        _ => Err(yacas.bad_argument(1, "a list, a call, a string or an array", sequence)),
    }
}

fn listify(_: &mut Interpreter, call: &Compound) -> Expr {
    Expr::list([std::slice::from_ref(call.head()), &call.args()].concat())
}

fn unlist(_: &mut Interpreter, list: &Compound) -> Result<Expr> {
    match &*list.args() {
        [head, args @ ..] => Ok(Expr::call(head.clone(), args)),
        [] => Err(Error::new("the list is empty")),
    }
}

fn flat_copy(_: &mut Interpreter, list: &Compound) -> Compound {
    list.flat_copy()
}

fn concatenate(yacas: &mut Interpreter, lists: &[Expr]) -> Result<Expr> {
    let mut items = Vec::new();
    for List(list) in yacas.convert_all(lists, 1)? {
        check_new_list(yacas, items.len() + list.len())?;
        items.extend_from_slice(&list.args());
    }
    Ok(Expr::list(items))
}

fn inserted(_: &mut Interpreter, List(list): List, position: i64, item: &Expr) -> Result<Expr> {
    let items = list.args();
    let (before, after) = items.split_at(index_of(position, items.len() + 1)?);
    Ok(Expr::list([before, std::slice::from_ref(item), after].concat()))
}

fn deleted(_: &mut Interpreter, List(list): List, position: i64) -> Result<Expr> {
    let items = list.args();
    let index = index_of(position, items.len())?;
    Ok(Expr::list([&items[..index], &items[index + 1..]].concat()))
}

fn replaced(yacas: &mut Interpreter, list: &Compound, position: i64, item: &Expr) -> Result<Expr> {
    replace(yacas, &list.flat_copy().into(), position, item)
}

pub(crate) fn insert(
    yacas: &mut Interpreter,
    list: &Expr,
    position: i64,
    item: &Expr,
) -> Result<Expr> {
    let List(target) = yacas.convert(list, 1)?;
    let index = index_of(position, target.len() + 1)?;
    check_length(target.len() + 1)?;
    // Tried first, so that no table learns of a member that the list then refuses.
    drop(target.args_mut()?);
    yacas.keys.note_change(target, index, Some(item));
    target.args_mut()?.insert(index, item.clone());
    Ok(list.clone())
}

fn delete(yacas: &mut Interpreter, list: &Expr, position: i64) -> Result<Expr> {
    let List(target) = yacas.convert(list, 1)?;
    let index = index_of(position, target.len())?;
    yacas.keys.note_change(target, index, None);
    target.args_mut()?.remove(index);
    Ok(list.clone())
}

pub(crate) fn replace(
    yacas: &mut Interpreter,
    list: &Expr,
    position: i64,
    item: &Expr,
) -> Result<Expr> {
    let target: &Compound = yacas.convert(list, 1)?;
    let index = index_of(position, target.len())?;
    yacas.keys.note_change(target, index, None);
    target.args_mut()?.set(index, item.clone());
    Ok(list.clone())
}

/// The argument is left with just its first member, as the manual shows.
fn reverse(yacas: &mut Interpreter, List(list): List) -> Result<Expr> {
    yacas.keys.note_change(list, 1, None);
    let mut target = list.args_mut()?;
    let mut items = std::mem::take(target.owned());
    *target = items[..items.len().min(1)].into();
    items.reverse();
    Ok(Expr::list(items))
}

/// The first member that starts with `key`, or `Empty`.
pub(crate) fn association(
    yacas: &mut Interpreter,
    key: &Expr,
    list: &Rc<Compound>,
) -> Result<Expr> {
    if let Some(found) = yacas.keys.look_up(list, key) {
        return Ok(found.unwrap_or(sym::EMPTY.into()));
    }
    for member in list.args().iter() {
        let is_wanted = match (member.as_compound().map(Compound::args).as_deref(), key) {
            (Some([Expr::Text(own), ..]), Expr::Text(key)) => own == key,
            (Some([own, ..]), _) => own.equals(key)?,
            _ => false,
        };
        if is_wanted {
            return Ok(member.clone());
        }
    }
    Ok(sym::EMPTY.into())
}
