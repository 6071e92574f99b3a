//! Prefix notation, `(+ a b)`, for `FullForm` and `LispRead`.

use super::{Kind, Printer, Reader, Style, Token};
use crate::expr::sym;
use crate::stack::descend;
use crate::symbols::Symbols;
use crate::{ErrorKind, Expr, Result};

/// Every compound argument starts a line, indented by its depth.
pub(crate) fn print(expr: &Expr, symbols: &Symbols, depth: usize, text: &mut String) -> Result<()> {
    /// Keeps the text of a deep expression from growing with the square of its size.
    const DEEPEST_INDENT: usize = 40;
    let Some(call) = expr.as_compound() else {
        text.push_str(&Printer::new(symbols, Style::Exact).print(expr)?);
        text.push(' ');
        return Ok(());
    };
    if depth > 0 {
        text.push('\n');
        text.push_str(&"  ".repeat(depth.min(DEEPEST_INDENT) + 1));
    }
    text.push('(');
    for part in [call.head()].into_iter().chain(&*call.args()) {
        descend(depth, || print(part, symbols, depth + 1, text))?;
    }
    text.push(')');
    Ok(())
}

/// Reads one expression, or `EndOfFile`. With `listed`, `(a b)` is the list `{a,b}`, not `a(b)`.
pub(crate) fn read(reader: &mut Reader, symbols: &mut Symbols, listed: bool) -> Result<Expr> {
    let mut open: Vec<Vec<Expr>> = Vec::new();
    loop {
        let token = reader.next_token()?;
        let fail = |kind, message: &str, at: Token| {
            Err(reader.error(kind, at.start, at.line, message.into()))
        };
        let finished = match token.kind {
            Kind::End if open.is_empty() => sym::END_OF_FILE.into(),
            Kind::End => return fail(ErrorKind::Incomplete, "a bracket is never closed", token),
            Kind::Punctuation(b'(') => {
                open.push(Vec::new());
                continue;
            }
            Kind::Punctuation(b')') => match open.pop() {
                None => return fail(ErrorKind::Syntax, "this bracket closes nothing", token),
                Some(parts) if listed || parts.is_empty() => Expr::list(parts),
                Some(parts) => Expr::call(parts[0].clone(), &parts[1..]),
            },
            _ => reader.atom(token, symbols)?,
        };
        match open.last_mut() {
            Some(parts) => parts.push(finished),
            None => return Ok(finished),
        }
    }
}
