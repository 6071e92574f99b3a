//! Strings, and their conversion to and from atoms. Positions count characters from 1.

use std::ops::Range;

use crate::expr::Text;
use crate::{Error, Expr, Interpreter, Native, Result, number};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("String" => spelling(atom)),
    native!("Atom" => atom(text)),
    native!("ConcatStrings" => concatenate(..strings)),
    native!("CharString" => character(code)),
    native!("StringMid'Get" => middle(position, count, text)),
    native!("StringMid'Set" => overwrite(position, replacement, text)),
];

const MAX_LENGTH: usize = 1 << 30;

/// How an atom is written; a string keeps its quotes.
pub(super) fn spelling(yacas: &mut Interpreter, atom: &Expr) -> Result<String> {
    Ok(match atom {
        Expr::Symbol(name) => yacas.symbols.name(*name).to_owned(),
        Expr::Text(text) => format!("\"{}\"", text.as_str()),
        Expr::Int(_) | Expr::Big(_) | Expr::Float(_) => yacas.display(atom)?,
        _ => return Err(yacas.bad_argument(1, "an atom", atom)),
    })
}

pub(super) fn atom(yacas: &mut Interpreter, text: &str) -> Result<Expr> {
    if let Some(contents) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        return Ok(contents.into());
    }
    number::parse(text).unwrap_or_else(|| Ok(yacas.symbols.intern(text).into()))
}

fn concatenate(yacas: &mut Interpreter, strings: &[Expr]) -> Result<Expr> {
    if let [Expr::Text(left), Expr::Text(right)] = strings {
        check_new_string(yacas, left.bytes() + right.bytes())?;
        return Ok(Expr::Text(Text::joined(left, right).into()));
    }
    let parts: Vec<&str> = yacas.convert_all(strings, 1)?;
    check_new_string(yacas, parts.iter().map(|part| part.len()).sum())?;
    Ok(parts.concat().into())
}

pub(crate) fn check_new_string(yacas: &Interpreter, bytes: usize) -> Result<()> {
    if bytes > MAX_LENGTH {
        return Err(Error::limit("the string would be over 1 GiB"));
    }
    yacas.check_memory(bytes)
}

fn character(_: &mut Interpreter, code: i64) -> Result<String> {
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character
        .map(String::from)
        .ok_or_else(|| Error::new(format!("{code} is not a Unicode character")))
}

fn span(text: &Text, position: usize, count: usize) -> Result<Range<usize>> {
    text.span(position, count).ok_or_else(|| {
        let length = text.len();
        Error::new(format!(
            "a string of length {length} has no part of length {count} at position {position}"
        ))
    })
}

fn middle(_: &mut Interpreter, position: usize, count: usize, text: &Text) -> Result<Expr> {
    Ok(text.as_str()[span(text, position, count)?].into())
}

fn overwrite(
    _: &mut Interpreter,
    position: usize,
    replacement: &Text,
    text: &Text,
) -> Result<String> {
    let mut changed = text.as_str().to_owned();
    changed.replace_range(span(text, position, replacement.len())?, replacement.as_str());
    Ok(changed)
}
