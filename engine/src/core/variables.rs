//! Variables, private names and protection. Each `Macro…` function is its plain twin with the
//! arguments evaluated first.

use crate::argument::Name;
use crate::eval::{Code, runner};
use crate::expr::Symbol;
use crate::{Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Set" => walk_set(variable, value))
        .compiled(runner!(|yacas, all| set(yacas, &all[0], &all[1]))),
    native!("MacroSet" => set_to_value(variable, value)).scoped(),
    native!("Clear" => clear(..variables)).held(),
    native!("MacroClear" => clear(..variables)).scoped(),
    native!("Local" => local(..variables)).compiled(runner!(|yacas, all| local(yacas, all))),
    native!("MacroLocal" => local(..variables)).scoped(),
    native!("IsBound" => is_bound(variable)).held(),
    native!("SetGlobalLazyVariable" => set_lazily(variable, value)).held(),
    native!("LocalSymbols" => local_symbols(first..rest)).held(),
    native!("Protect" => protect(name)).held(),
    native!("UnProtect" => unprotect(name)).held(),
    native!("IsProtected" => is_protected(name)).held(),
];

#[inline(always)]
fn set<C: Code>(yacas: &mut Interpreter, variable: &C, value: &C) -> Result<()> {
    let (variable, value) = (yacas.convert(variable.source(), 1)?, value.run(yacas)?);
    yacas.assign(variable, Some(value))
}

fn walk_set(yacas: &mut Interpreter, variable: &Expr, value: &Expr) -> Result<()> {
    set(yacas, variable, value)
}

fn set_to_value(yacas: &mut Interpreter, variable: Symbol, value: &Expr) -> Result<()> {
    yacas.assign(variable, Some(value.clone()))
}

fn clear(yacas: &mut Interpreter, variables: &[Expr]) -> Result<()> {
    yacas.convert_all(variables, 1)?.into_iter().try_for_each(|name| yacas.assign(name, None))
}

fn local(yacas: &mut Interpreter, variables: &[impl Code]) -> Result<()> {
    for (position, variable) in (1..).zip(variables) {
        let name = yacas.convert(variable.source(), position)?;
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
    let (fresh, private) = privatize(yacas, &names, body)?;
    yacas.eval_privately(&fresh, &private)
}

/// A fresh symbol for each of `names`, and `expr` with those in their place.
pub(crate) fn privatize(
    yacas: &mut Interpreter,
    names: &[Symbol],
    expr: &Expr,
) -> Result<(Vec<Symbol>, Expr)> {
    let fresh = yacas.symbols.fresh(names);
    let renamed = expr.rewrite(0, &mut |part| {
        let position = part.as_symbol().and_then(|name| names.iter().position(|&own| own == name));
        Ok(position.map(|position| fresh[position].into()))
    })?;
    Ok((fresh, renamed.unwrap_or_else(|| expr.clone())))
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
