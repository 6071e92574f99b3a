//! Variables, private names and protection. Each `Macro…` function is its plain twin with the
//! arguments evaluated first.

use crate::argument::Name;
use crate::expr::Symbol;
use crate::{Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Set" => set(variable, value)).held(),
    native!("MacroSet" => set_to_value(variable, value)).scoped(),
    native!("Clear" => clear(..variables)).held(),
    native!("MacroClear" => clear(..variables)).scoped(),
    native!("Local" => local(..variables)).held(),
    native!("MacroLocal" => local(..variables)).scoped(),
    native!("IsBound" => is_bound(variable)).held(),
    native!("SetGlobalLazyVariable" => set_lazily(variable, value)).held(),
    native!("LocalSymbols" => local_symbols(first..rest)).held(),
    native!("Protect" => protect(name)).held(),
    native!("UnProtect" => unprotect(name)).held(),
    native!("IsProtected" => is_protected(name)).held(),
];

fn set(yacas: &mut Interpreter, variable: Symbol, value: &Expr) -> Result<()> {
    let value = yacas.eval(value)?;
    yacas.assign(variable, Some(value))
}

fn set_to_value(yacas: &mut Interpreter, variable: Symbol, value: &Expr) -> Result<()> {
    yacas.assign(variable, Some(value.clone()))
}

fn clear(yacas: &mut Interpreter, variables: &[Expr]) -> Result<()> {
    yacas.convert_all(variables, 1)?.into_iter().try_for_each(|name| yacas.assign(name, None))
}

fn local(yacas: &mut Interpreter, variables: &[Expr]) -> Result<()> {
    for (position, variable) in (1..).zip(variables) {
        let name = yacas.convert(variable, position)?;
        yacas.declare_local(name, None);
    }
    Ok(())
}

fn is_bound(yacas: &mut Interpreter, variable: &Expr) -> bool {
    variable.as_symbol().is_some_and(|name| yacas.is_bound(name))
}

fn set_lazily(yacas: &mut Interpreter, variable: Symbol, value: &Expr) -> Result<()> {
    let value = yacas.eval(value)?;
    yacas.assign_lazily(variable, value)
}

fn local_symbols(yacas: &mut Interpreter, first: &Expr, rest: &[Expr]) -> Result<Expr> {
    let Some((body, others)) = rest.split_last() else { return yacas.eval(first) };
    let mut names = vec![yacas.convert(first, 1)?];
    names.extend(yacas.convert_all::<Symbol>(others, 2)?);
    let private = privatize(yacas, &names, body)?;
    yacas.eval(&private)
}

/// `expr` with a fresh symbol in place of each of `names`.
pub(crate) fn privatize(yacas: &mut Interpreter, names: &[Symbol], expr: &Expr) -> Result<Expr> {
    let fresh = yacas.symbols.fresh(names);
    let renamed = expr.rewrite(0, &mut |part| {
        let position = part.as_symbol().and_then(|name| names.iter().position(|&own| own == name));
        Ok(position.map(|position| fresh[position].into()))
    })?;
    Ok(renamed.unwrap_or_else(|| expr.clone()))
}

fn protect(yacas: &mut Interpreter, Name(name): Name) {
    yacas.symbols[name].protected = true;
}

fn unprotect(yacas: &mut Interpreter, Name(name): Name) {
    yacas.symbols[name].protected = false;
}

fn is_protected(yacas: &mut Interpreter, Name(name): Name) -> bool {
    yacas.symbols[name].protected
}
