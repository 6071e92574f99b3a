//! Judges the answer to one example.

use yacas_engine::{ErrorKind, Expr, Interpreter, Result};

use super::comments::{is_comment, without_comments};
use super::compare::same_text;
use super::transcript::{Example, joined};
use super::{Failure, TestOptions};
use crate::base::source::Span;

pub(super) struct Answer {
    pub(super) value: Expr,
    pub(super) text: String,
    /// A pretty printer has printed it, and the console shows no `Out>`.
    pub(super) is_printed: bool,
}

pub(super) fn ask(input: &str, yacas: &mut Interpreter) -> Result<Answer> {
    let value = yacas.eval_line(input)?;
    let presented = yacas.present(&value)?;
    let is_printed = presented.is_none();
    let text = presented.map_or_else(|| yacas.display(&value), Ok)?;
    Ok(Answer { value, text, is_printed })
}

/// Which parts of an example are right.
#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub(super) lines: bool,
    pub(super) value: bool,
}

pub(super) struct Trial<'a> {
    pub(super) example: &'a Example,
    /// Those before `Out>` that are no input.
    pub(super) shown_lines: &'a [Span],
    pub(super) shown_value: Option<String>,
    pub(super) printed: String,
    pub(super) answer: Result<Answer>,
}

impl Trial<'_> {
    /// What the console shows before any `Out>`.
    pub(super) fn actual_lines(&self) -> String {
        match &self.answer {
            Err(error) if error.kind() != ErrorKind::Exit => {
                let separator =
                    if self.printed.is_empty() || self.printed.ends_with('\n') { "" } else { "\n" };
                format!("{}{separator}error: {}", self.printed, error.message())
            }
            _ => self.printed.clone(),
        }
    }

    /// Whether a shown line is the author's comment, and not one that was printed.
    pub(super) fn is_remark(&self, line: &Span) -> bool {
        is_comment(line.text()) && !self.printed.lines().any(|own| own.trim() == line.text().trim())
    }

    pub(super) fn is_late(&self) -> bool {
        self.answer.as_ref().is_err_and(|error| error.kind() == ErrorKind::TimeLimit)
    }

    fn shown_without(&self, is_left_out: impl Fn(&Span) -> bool) -> String {
        joined(
            &self.shown_lines.iter().filter(|line| !is_left_out(line)).cloned().collect::<Vec<_>>(),
        )
    }

    pub(super) fn judge(&self, options: &TestOptions, yacas: &mut Interpreter) -> Verdict {
        let shown = self.shown_without(|line| is_comment(line.text()));
        let lines = options.values_only || shown.trim().is_empty() || {
            let actual = self.actual_lines();
            same_text(&actual, &shown)
                || same_text(&actual, &joined(self.shown_lines))
                || same_text(&actual, &self.shown_without(|line| self.is_remark(line)))
        };
        let starts = |marks: &[&str]| {
            shown.lines().any(|line| marks.iter().any(|mark| line.trim_start().starts_with(mark)))
        };
        match (&self.answer, &self.shown_value) {
            (Ok(_), None) => Verdict { lines, value: true },
            (Ok(answer), Some(shown)) => {
                let value = same_text(&answer.text, shown)
                    || same_text(&answer.text, &without_comments(shown))
                    || !options.exact && evaluates_to(shown, &answer.value, yacas);
                Verdict { lines, value }
            }
            (Err(error), shown) if error.kind() == ErrorKind::Exit => {
                Verdict { lines, value: shown.is_none() }
            }
            (Err(_), shown) => {
                // The original words its errors otherwise, so any will do for one of those.
                let is_expected = starts(&["Error", "CommandLine(", "In function \""])
                    || starts(&["error"]) && lines;
                Verdict { lines: is_expected && !self.is_late(), value: shown.is_none() }
            }
        }
    }

    pub(super) fn failure(&self, verdict: Verdict) -> Failure {
        let text = self.answer.as_ref().ok().map(|answer| answer.text.clone());
        if verdict.lines && text.is_some() || self.shown_lines.is_empty() {
            let actual = text.unwrap_or_else(|| self.actual_lines());
            return Failure { expected: self.shown_value.clone(), actual };
        }
        Failure { expected: Some(joined(self.shown_lines)), actual: self.actual_lines() }
    }
}

fn evaluates_to(shown: &str, value: &Expr, yacas: &mut Interpreter) -> bool {
    let evaluated = yacas.parse(shown).and_then(|shown| yacas.eval(&shown));
    evaluated.and_then(|shown| shown.equals(value)).unwrap_or(false)
}
