//! Questions that automatic simplification asks about every sum, answered without evaluation.

use crate::expr::{Classes, Compound, Symbol, sym};
use crate::stack::descend;
use crate::{Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Term'AreLike" => are_like(a, b)),
    native!("Term'Factor" => factor(term)),
    native!("Term'Body" => body(term)),
    native!("Expression'Variables" => variables(expr, constants)),
    native!("Expression'Calls" => calls(expr, function)),
];

/// `(numerator * body) / denominator`, where the first and last are numbers.
struct Term {
    numerator: Expr,
    body: Expr,
    denominator: Expr,
}

fn split(term: &Expr) -> Term {
    let is_number = |expr: &Expr| Classes::NUMBER.contains(expr);
    let (above, denominator) = match term.operands(sym::DIVIDE) {
        Some([above, below]) if is_number(&below) => (above, below),
        _ => (term.clone(), Expr::Int(1)),
    };
    let (numerator, body) = match (above.operands(sym::TIMES), above.operands(sym::MINUS)) {
        (Some([number, body]), _) if is_number(&number) => (number, body),
        (_, Some([body])) => (Expr::Int(-1), body),
        _ => (Expr::Int(1), above),
    };
    Term { numerator, body, denominator }
}

/// Whether two terms differ only in a numeric factor. Infinite ones do not combine.
fn are_like(yacas: &mut Interpreter, a: &Expr, b: &Expr) -> Result<bool> {
    let (a, b) = (split(a).body, split(b).body);
    Ok(a.equals(&b)? && !a.contains(&yacas.symbols.intern("Infinity").into(), 0)?)
}

fn factor(yacas: &mut Interpreter, term: &Expr) -> Result<Expr> {
    let Term { numerator, denominator, .. } = split(term);
    yacas.apply(&sym::DIVIDE.into(), &[numerator, denominator])
}

fn body(_: &mut Interpreter, term: &Expr) -> Expr {
    split(term).body
}

/// Visits every part from left to right, heads excepted, until `visit` gives `true`.
fn any_part(expr: &Expr, depth: usize, visit: &mut impl FnMut(&Expr) -> bool) -> Result<bool> {
    if visit(expr) {
        return Ok(true);
    }
    for arg in expr.as_compound().map(Compound::args).as_deref().unwrap_or_default() {
        if descend(depth, || any_part(arg, depth + 1, visit))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The names other than `constants`, each once, in order of appearance.
fn variables(_: &mut Interpreter, expr: &Expr, constants: &Compound) -> Result<Expr> {
    let mut seen: rustc_hash::FxHashSet<usize> = Default::default();
    let mut found = Vec::new();
    any_part(expr, 0, &mut |part| {
        let is_variable =
            |&name: &Symbol| !constants.args().iter().any(|constant| constant.is(name));
        if part.as_symbol().filter(is_variable).is_some_and(|name| seen.insert(name.index())) {
            found.push(part.clone());
        }
        false
    })?;
    Ok(Expr::list(found))
}

fn calls(yacas: &mut Interpreter, expr: &Expr, function: &Expr) -> Result<bool> {
    let name = yacas.function_name(function)?;
    any_part(expr, 0, &mut |part| part.as_call_of(name).is_some())
}
