//! Arrays, pattern objects and tags.

use std::cell::RefCell;
use std::rc::Rc;

use super::lists::{check_new_list, index_of};
use crate::eval::Pattern;
use crate::expr::{Compound, Object};
use crate::{Expr, FromArgument, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("GenericTypeName" => type_name(object)),
    native!("Array'Create" => array(size, item)),
    native!("Array'Size" => size(array)),
    native!("Array'Get" => get(array, position)),
    native!("Array'Set" => set(array, position, item)),
    native!("Pattern'Create" => pattern(patterns, predicate)),
    native!("Pattern'Matches" => matches(pattern, arguments)).scoped(),
    native!("ExtraInfo'Get" => tag(expr)),
    native!("ExtraInfo'Set" => tagged(expr, tag)),
];

pub(crate) struct Array<'a>(pub(crate) &'a RefCell<Vec<Expr>>);

impl<'a> FromArgument<'a> for Array<'a> {
    const EXPECTED: &'static str = "an array";

    fn from_argument(expr: &'a Expr, _: &mut Interpreter) -> Option<Self> {
        expr.as_array().map(Array)
    }
}

impl FromArgument<'_> for Rc<Pattern> {
    const EXPECTED: &'static str = "a pattern from Pattern'Create";

    fn from_argument(expr: &Expr, _: &mut Interpreter) -> Option<Self> {
        match expr {
            Expr::Object(object) if let Object::Pattern(pattern) = &**object => {
                Some(pattern.clone())
            }
            _ => None,
        }
    }
}

fn type_name(yacas: &mut Interpreter, object: &Expr) -> Result<&'static str> {
    match object {
        Expr::Object(object) => Ok(object.type_name()),
        _ => Err(yacas.bad_argument(1, "a generic object", object)),
    }
}

fn array(yacas: &mut Interpreter, size: usize, item: &Expr) -> Result<Object> {
    check_new_list(yacas, size)?;
    Ok(Object::Array(vec![item.clone(); size].into()))
}

fn size(_: &mut Interpreter, Array(cells): Array) -> usize {
    cells.borrow().len()
}

fn get(_: &mut Interpreter, Array(cells): Array, position: i64) -> Result<Expr> {
    let cells = cells.borrow();
    Ok(cells[index_of(position, cells.len())?].clone())
}

pub(crate) fn set(
    _: &mut Interpreter,
    Array(cells): Array,
    position: i64,
    item: &Expr,
) -> Result<()> {
    let mut cells = cells.borrow_mut();
    let index = index_of(position, cells.len())?;
    cells[index] = item.clone();
    Ok(())
}

fn pattern(yacas: &mut Interpreter, patterns: &Compound, predicate: &Expr) -> Result<Object> {
    let pattern = Pattern::compile(yacas, &patterns.args(), std::slice::from_ref(predicate))?;
    Ok(Object::Pattern(Rc::new(pattern)))
}

/// A match leaves its variables as locals of the block around the call.
fn matches(yacas: &mut Interpreter, pattern: Rc<Pattern>, arguments: &Compound) -> Result<bool> {
    let args = arguments.to_vec();
    let matched = pattern.fits(&args) && yacas.in_block(|yacas| pattern.bind(yacas, &args))?;
    if matched {
        pattern.bind_variables(yacas, &args)?;
    }
    Ok(matched)
}

fn tag(yacas: &mut Interpreter, expr: &Expr) -> Expr {
    yacas.tags.get(expr).cloned().unwrap_or(Expr::FALSE)
}

fn tagged(yacas: &mut Interpreter, expr: &Expr, tag: &Expr) -> Expr {
    yacas.tags.attach(expr, tag.clone())
}
