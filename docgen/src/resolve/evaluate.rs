//! Runs `*EVAL` lines and turns formulas into TeX. One interpreter serves a book in reading order,
//! so an `*EVAL` can declare the operators and `TeXForm` rules that later formulas need.

use std::time::Duration;

use yacas_engine::{Error, Interpreter, Result};

use crate::tree::{Book, Inline};
use crate::{Diagnostic, Engine};

const TIME_LIMIT: Duration = Duration::from_secs(10);

pub(super) fn evaluate(book: &mut Book, engine: &Engine) -> Vec<Diagnostic> {
    let mut yacas = match book.settings.start(engine, &book.path) {
        Ok(yacas) => yacas,
        Err(error) => {
            return vec![Diagnostic::file_error(
                &book.path,
                format!("cannot start Yacas: {error}"),
            )];
        }
    };
    let mut flaws = Vec::new();
    book.each_inline_mut(&mut |_, inline| match inline {
        Inline::Eval(source) => match output_of(&mut yacas, source.text()) {
            Ok(text) => *inline = Inline::Text(text),
            Err(error) => {
                flaws.push(Diagnostic::warning(source, format!("*EVAL failed: {error}")));
                *inline = Inline::Code(source.text().into());
            }
        },
        Inline::Formula(formula) => match tex_of(&mut yacas, formula.source.text()) {
            Ok(tex) => formula.tex = tex,
            Err(error) => {
                flaws.push(Diagnostic::warning(&formula.source, format!("bad formula: {error}")));
                *inline = Inline::Text(formula.as_written());
            }
        },
        _ => {}
    });
    flaws
}

/// What the expression prints, then its value unless that is `True`.
fn output_of(yacas: &mut Interpreter, source: &str) -> Result<String> {
    yacas.set_time_limit(Some(TIME_LIMIT));
    let (value, printed) = yacas.capture(|yacas| yacas.eval_line(source));
    let value = value?;
    Ok(match value.as_str() {
        Some(text) => printed + text,
        None if value.is_true() => printed,
        None => printed + &yacas.display(&value)?,
    })
}

/// The formula is parsed, and never evaluated.
fn tex_of(yacas: &mut Interpreter, source: &str) -> Result<String> {
    if source.ends_with(';') {
        return Err(Error::new("the `;` belongs after the dollar sign"));
    }
    yacas.set_time_limit(Some(TIME_LIMIT));
    let formula = yacas.parse(source)?;
    let tex = yacas.call("TeXForm", &[formula])?;
    let tex = tex.as_str().ok_or_else(|| Error::new("TeXForm did not give a string"))?;
    let inside = tex.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    Ok(inside.unwrap_or(tex).to_owned())
}
