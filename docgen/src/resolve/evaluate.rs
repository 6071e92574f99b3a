//! Runs `*EVAL` lines and plots, and turns formulas into TeX. One interpreter serves a book in reading
//! order, so an `*EVAL` can declare the operators and `TeXForm` rules that later formulas need.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use yacas_engine::{Error, Expr, Interpreter, Result};

use crate::plot::Drawing;
use crate::tree::{Book, Inline};
use crate::{Diagnostic, Engine};

const TIME_LIMIT: Duration = Duration::from_secs(10);

/// The TeX of a book's formulas, by their source and a hash of the `*EVAL` lines before them.
pub(super) type Formulas = HashMap<(u64, String), String>;

/// `known` has the formulas of the book's last version, and afterwards those of this one.
pub(super) fn evaluate(book: &mut Book, engine: &Engine, known: &mut Formulas) -> Vec<Diagnostic> {
    let mut yacas = match book.settings.start(engine, &book.path) {
        Ok(yacas) => yacas,
        Err(error) => {
            return vec![Diagnostic::file_error(
                &book.path,
                format!("cannot start Yacas: {error}"),
            )];
        }
    };
    let (mut flaws, mut earlier, mut history) =
        (Vec::new(), std::mem::take(known), DefaultHasher::new());
    book.each_inline_mut(&mut |_, inline| match inline {
        Inline::Eval(source) => {
            source.text().hash(&mut history);
            *inline =
                output_of(&mut yacas, source.text()).map(Inline::Text).unwrap_or_else(|error| {
                    flaws.push(Diagnostic::warning(source, format!("*EVAL failed: {error}")));
                    Inline::Code(source.text().into())
                });
        }
        Inline::Formula(formula) => {
            let key = (history.finish(), formula.source.text().to_owned());
            let tex = earlier.remove(&key).or_else(|| known.get(&key).cloned());
            match tex.map_or_else(|| tex_of(&mut yacas, &key.1), Ok) {
                Ok(tex) => formula.tex = known.entry(key).or_insert(tex).clone(),
                Err(error) => {
                    let message = format!("bad formula: {error}");
                    flaws.push(Diagnostic::warning(&formula.source, message));
                    *inline = Inline::Text(formula.as_written());
                }
            }
        }
        Inline::Plot(source, drawing) => match draw(&mut yacas, source.text()) {
            Ok(drawn) => *drawing = Some(drawn.into()),
            Err(error) => flaws.push(Diagnostic::warning(source, format!("bad figure: {error}"))),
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
