//! Runs `*EVAL` lines and plots, and turns formulas into TeX. One interpreter serves a book in reading
//! order, so an `*EVAL` can declare the operators and `TeXForm` rules that later formulas need.

use std::collections::HashMap;
use std::time::Duration;

use yacas_engine::{Error, Expr, Interpreter, Result};

use super::Findings;
use crate::plot::Drawing;
use crate::source::Span;
use crate::tree::{Book, Inline};
use crate::{Diagnostic, Engine};

const TIME_LIMIT: Duration = Duration::from_secs(10);

/// The TeX of a book's formulas, by the number of `*EVAL` lines before them and their source.
pub(super) type Formulas = HashMap<(usize, String), String>;

pub(super) fn evaluate(book: &mut Book, engine: &Engine, findings: &mut Findings) {
    let Findings { formulas, evals, flaws, .. } = findings;
    let mut yacas = match book.settings.start(engine, &book.path) {
        Ok(yacas) => yacas,
        Err(error) => {
            let message = format!("cannot start Yacas: {error}");
            return flaws.push((0, Diagnostic::file_error(&book.path, message)));
        }
    };
    book.each_inline_mut(&mut |chapter, inline| {
        let mut warn = |source: &Span, kind, error: Error| {
            flaws.push((chapter, Diagnostic::warning(source, format!("{kind}: {error}"))));
        };
        match inline {
            Inline::Eval(source) => {
                evals.push((chapter, source.clone()));
                let output = output_of(&mut yacas, source.text());
                *inline = output.map(Inline::Text).unwrap_or_else(|error| {
                    warn(source, "*EVAL failed", error);
                    Inline::Code(source.text().into())
                });
            }
            Inline::Formula(formula) => {
                let key = (evals.len(), formula.source.text().to_owned());
                match formulas.get(&key).cloned().map_or_else(|| tex_of(&mut yacas, &key.1), Ok) {
                    Ok(tex) => formula.tex = formulas.entry(key).or_insert(tex).clone(),
                    Err(error) => {
                        warn(&formula.source, "bad formula", error);
                        *inline = Inline::Text(formula.as_written());
                    }
                }
            }
            Inline::Plot(source, drawing) => match draw(&mut yacas, source.text()) {
                Ok(drawn) => *drawing = Some(drawn.into()),
                Err(error) => warn(source, "bad figure", error),
            },
            _ => {}
        }
    });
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

fn draw(yacas: &mut Interpreter, source: &str) -> Result<Drawing> {
    yacas.set_time_limit(Some(TIME_LIMIT));
    let call = yacas.parse(source)?;
    let parts = yacas.capture(|yacas| yacas.call("Plot'Figure", &[call])).0?.to_list();
    let pair = |pair: &Expr| match &pair.to_list()?[..] {
        [x, y] => Some([x, y].map(|value| value.as_f64().unwrap_or(f64::NAN))),
        _ => None,
    };
    let curve = |points: &Expr| points.to_list()?.iter().map(pair).collect();
    let drawing = |parts: Vec<Expr>| {
        let [curves, range, names] = &parts[..] else { return None };
        let curves: Vec<_> = curves.to_list()?.iter().map(curve).collect::<Option<_>>()?;
        let names = names.to_list()?.iter().filter_map(|name| yacas.display(name).ok()).collect();
        Drawing::new(&curves, pair(range), names)
    };
    let complaint = "expected an image file, a call of Plot2D, or lists of points {x,y}";
    parts.and_then(drawing).ok_or_else(|| Error::new(complaint))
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
