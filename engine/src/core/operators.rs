//! Declaring and asking about operators.

use crate::argument::Name;
use crate::expr::Symbol;
use crate::syntax::{Fixity, LOOSEST, Operator};
use crate::{Error, Interpreter, Native, Result};

use Fixity::{Bodied, Infix, Postfix, Prefix};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Infix" => infix(name; precedence)),
    native!("Prefix" => prefix(name; precedence)),
    native!("Postfix" => postfix(name; precedence)),
    native!("Bodied" => bodied(name; precedence)),
    native!("IsInfix" => is_infix(name)),
    native!("IsPrefix" => is_prefix(name)),
    native!("IsPostfix" => is_postfix(name)),
    native!("IsBodied" => is_bodied(name)),
    native!("RightAssociative" => make_right_associative(name)),
    native!("LeftPrecedence" => set_left(name, precedence)),
    native!("RightPrecedence" => set_right(name, precedence)),
    native!("OpPrecedence" => precedence(name)),
    native!("OpLeftPrecedence" => left_precedence(name)),
    native!("OpRightPrecedence" => right_precedence(name)),
];

fn checked(precedence: usize) -> Result<i32> {
    const MOST: usize = 1_000_000_000;
    if precedence <= MOST {
        Ok(precedence as i32)
    } else {
        Err(Error::new(format!("a precedence is at most {MOST}")))
    }
}

fn declare(yacas: &mut Interpreter, name: Symbol, fixity: Fixity, precedence: usize) -> Result<()> {
    *yacas.operator_to_change(name, fixity) = Some(Operator::new(checked(precedence)?));
    Ok(())
}

fn infix(yacas: &mut Interpreter, Name(name): Name, precedence: Option<usize>) -> Result<()> {
    declare(yacas, name, Infix, precedence.unwrap_or(0))
}

fn prefix(yacas: &mut Interpreter, Name(name): Name, precedence: Option<usize>) -> Result<()> {
    declare(yacas, name, Prefix, precedence.unwrap_or(0))
}

fn postfix(yacas: &mut Interpreter, Name(name): Name, precedence: Option<usize>) -> Result<()> {
    declare(yacas, name, Postfix, precedence.unwrap_or(0))
}

fn bodied(yacas: &mut Interpreter, Name(name): Name, precedence: Option<usize>) -> Result<()> {
    declare(yacas, name, Bodied, precedence.unwrap_or(LOOSEST as usize))
}

fn is_infix(yacas: &mut Interpreter, Name(name): Name) -> bool {
    yacas.symbols.operator(name, Infix).is_some()
}

fn is_prefix(yacas: &mut Interpreter, Name(name): Name) -> bool {
    yacas.symbols.operator(name, Prefix).is_some()
}

fn is_postfix(yacas: &mut Interpreter, Name(name): Name) -> bool {
    yacas.symbols.operator(name, Postfix).is_some()
}

fn is_bodied(yacas: &mut Interpreter, Name(name): Name) -> bool {
    yacas.symbols.operator(name, Bodied).is_some()
}

fn change_infix(
    yacas: &mut Interpreter,
    name: Symbol,
    change: impl FnOnce(&mut Operator),
) -> Result<()> {
    let changed = yacas.operator_to_change(name, Infix).as_mut().map(change);
    changed
        .ok_or_else(|| Error::new(format!("{} is not an infix operator", yacas.symbols.name(name))))
}

fn make_right_associative(yacas: &mut Interpreter, Name(name): Name) -> Result<()> {
    change_infix(yacas, name, |infix| infix.right_associative = true)
}

fn set_left(yacas: &mut Interpreter, Name(name): Name, precedence: usize) -> Result<()> {
    let precedence = checked(precedence)?;
    change_infix(yacas, name, |infix| infix.left = precedence)
}

fn set_right(yacas: &mut Interpreter, Name(name): Name, precedence: usize) -> Result<()> {
    let precedence = checked(precedence)?;
    change_infix(yacas, name, |infix| infix.right = precedence)
}

/// The first of these roles that `name` has.
fn role(yacas: &Interpreter, name: Symbol, fixities: &[Fixity]) -> Result<Operator> {
    let found = fixities.iter().find_map(|&fixity| yacas.symbols.operator(name, fixity));
    found.ok_or_else(|| Error::new(format!("{} has no such precedence", yacas.symbols.name(name))))
}

fn precedence(yacas: &mut Interpreter, Name(name): Name) -> Result<i64> {
    Ok(role(yacas, name, &[Infix, Prefix, Postfix, Bodied])?.precedence.into())
}

fn left_precedence(yacas: &mut Interpreter, Name(name): Name) -> Result<i64> {
    Ok(role(yacas, name, &[Infix, Postfix])?.left.into())
}

fn right_precedence(yacas: &mut Interpreter, Name(name): Name) -> Result<i64> {
    Ok(role(yacas, name, &[Infix, Prefix, Bodied])?.right.into())
}
