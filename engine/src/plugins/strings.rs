//! Searching and cutting strings. Positions count characters from 1.

use crate::core::strings::check_new_string;
use crate::expr::Text;
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("String'Code" => code(text)),
    native!("String'Characters" => characters(text)),
    native!("String'Find" => find(text, part)),
    native!("String'From" => from(text, position)),
    native!("String'Replace" => replace(text, old, new)),
    native!("String'IsWord" => is_word(text)),
];

/// Of the first character.
fn code(_: &mut Interpreter, text: &str) -> Result<i64> {
    let first = text.chars().next().ok_or_else(|| Error::new("the string is empty"))?;
    Ok(u32::from(first).into())
}

fn characters(yacas: &mut Interpreter, text: &str) -> Result<Expr> {
    yacas.check_memory(text.len() * size_of::<(Expr, Text)>())?;
    Ok(Expr::list(text.chars().map(|character| character.to_string().into()).collect()))
}

/// 0 if the part is not there.
fn find(_: &mut Interpreter, text: &str, part: &str) -> usize {
    text.find(part).map_or(0, |at| text[..at].chars().count() + 1)
}

/// Empty if the position is outside the text.
fn from(_: &mut Interpreter, text: &Text, position: i64) -> Expr {
    let start = usize::try_from(position).ok().and_then(|position| text.span(position, 0));
    start.map_or("", |start| &text.as_str()[start.start..]).into()
}

fn replace(yacas: &mut Interpreter, text: &str, old: &str, new: &str) -> Result<String> {
    check_new_string(yacas, text.matches(old).count().saturating_mul(new.len()))?;
    Ok(text.replace(old, new))
}

/// Whether the parser would read it as one name.
fn is_word(_: &mut Interpreter, text: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || c == '\'';
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_part)
}
