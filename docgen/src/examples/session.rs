//! Types an entry's examples into one interpreter, and judges the answers.

use yacas_engine::{ErrorKind, Expr, Interpreter, Result};

use super::compare::{self, WILDCARD};
use super::transcript::{Example, joined};
use super::update::Edit;
use super::{Failure, Outcome, Progress, TestOptions};
use crate::base::source::Span;

pub(super) fn run(
    examples: &[Example],
    options: &TestOptions,
    yacas: &mut Interpreter,
    tell: &mut dyn FnMut(Progress),
) {
    for example in examples {
        let (input, shown_lines) = complete_input(example, yacas);
        let mut outcome = Outcome::at(&example.place, &input);
        tell(Progress::Started(outcome.clone()));
        yacas.set_time_limit(Some(options.time_limit));
        let (answer, printed) = yacas.capture(|yacas| ask(&input, yacas));
        let trial =
            Trial { example, shown_lines, shown_value: example.shown_value(), printed, answer };
        let verdict = yacas.capture(|yacas| trial.judge(options, yacas)).0;
        if options.update {
            outcome.edit = trial.edit(verdict);
        }
        if outcome.edit.is_none() && verdict != (Verdict { lines: true, value: true }) {
            outcome.failure = Some(trial.failure(verdict));
        }
        tell(Progress::Finished(outcome));
    }
}

/// Takes in following lines while the input is unfinished, or while they are indented and extend
/// it. Gives the whole input and the lines that are left.
pub(super) fn complete_input<'a>(
    example: &'a Example,
    yacas: &mut Interpreter,
) -> (String, &'a [Span]) {
    let (mut input, mut rest) = (example.input.clone(), &example.between[..]);
    let kind =
        |yacas: &mut Interpreter, text: &str| yacas.parse(text).err().map(|error| error.kind());
    // The input is parsed again with each line.
    const MAX_LINES: usize = 1000;
    while let [next, later @ ..] = rest
        && example.between.len() - rest.len() < MAX_LINES
    {
        let longer = format!("{}\n{}", input.trim_end_matches('\\'), next.text());
        let extends = match kind(yacas, &input) {
            Some(ErrorKind::Incomplete) => !next.text().starts_with("error: "),
            None if next.text().starts_with("  ") && !input.trim_end().ends_with(';') => {
                matches!(kind(yacas, &longer), None | Some(ErrorKind::Incomplete))
            }
            _ => input.ends_with('\\'),
        };
        if !extends {
            break;
        }
        (input, rest) = (longer, later);
    }
    (input, rest)
}

struct Answer {
    value: Expr,
    text: String,
    /// A pretty printer has printed it, and the console shows no `Out>`.
    is_printed: bool,
}

fn ask(input: &str, yacas: &mut Interpreter) -> Result<Answer> {
    let value = yacas.eval_line(input)?;
    let presented = yacas.present(&value)?;
    let is_printed = presented.is_none();
    let text = presented.map_or_else(|| yacas.display(&value), Ok)?;
    Ok(Answer { value, text, is_printed })
}

/// Which parts of an example are right.
#[derive(Clone, Copy, PartialEq)]
struct Verdict {
    lines: bool,
    value: bool,
}

struct Trial<'a> {
    example: &'a Example,
    shown_lines: &'a [Span],
    shown_value: Option<String>,
    printed: String,
    answer: Result<Answer>,
}

impl Trial<'_> {
    /// What the console shows before any `Out>`.
    fn actual_lines(&self) -> String {
        match &self.answer {
            Err(error) if error.kind() != ErrorKind::Exit => {
                let separator =
                    if self.printed.is_empty() || self.printed.ends_with('\n') { "" } else { "\n" };
                format!("{}{separator}error: {}", self.printed, error.message())
            }
            _ => self.printed.clone(),
        }
    }

    fn judge(&self, options: &TestOptions, yacas: &mut Interpreter) -> Verdict {
        let is_comment = |line: &&Span| line.text().trim_start().starts_with("//");
        let shown: Vec<_> =
            self.shown_lines.iter().filter(|line| !is_comment(line)).cloned().collect();
        let shown = joined(&shown);
        let lines = options.values_only || shown.trim().is_empty() || {
            let actual = self.actual_lines();
            compare::same_text(&actual, &shown)
                || compare::same_text(&actual, &joined(self.shown_lines))
        };
        let starts = |marks: &[&str]| {
            shown.lines().any(|line| marks.iter().any(|mark| line.trim_start().starts_with(mark)))
        };
        match (&self.answer, &self.shown_value) {
            (Ok(_), None) => Verdict { lines, value: true },
            (Ok(answer), Some(shown)) => {
                let value = compare::same_text(&answer.text, shown)
                    || !options.exact && evaluates_to(shown, &answer.value, yacas);
                Verdict { lines, value }
            }
            (Err(error), shown) if error.kind() == ErrorKind::Exit => {
                Verdict { lines, value: shown.is_none() }
            }
            (Err(error), shown) => {
                // The original words its errors otherwise, so any will do for one of those.
                let is_expected = starts(&["Error", "CommandLine(", "In function \""])
                    || starts(&["error"]) && lines;
                Verdict {
                    lines: is_expected && error.kind() != ErrorKind::TimeLimit,
                    value: shown.is_none(),
                }
            }
        }
    }

    fn failure(&self, verdict: Verdict) -> Failure {
        let text = self.answer.as_ref().ok().map(|answer| answer.text.clone());
        if verdict.lines && text.is_some() || self.shown_lines.is_empty() {
            let actual = text.unwrap_or_else(|| self.actual_lines());
            return Failure { expected: self.shown_value.clone(), actual };
        }
        Failure { expected: Some(joined(self.shown_lines)), actual: self.actual_lines() }
    }

    /// What makes the example pass and gives it an `Out>`, if anything is needed and will do.
    fn edit(&self, verdict: Verdict) -> Option<Edit> {
        let Example { place, between, output, last_input_line, .. } = self.example;
        let has_wildcard = self.shown_value.as_ref().is_some_and(|shown| shown.contains(WILDCARD));
        let is_late = self.answer.as_ref().is_err_and(|error| error.kind() == ErrorKind::TimeLimit);
        let value = self.answer.as_ref().ok().filter(|answer| !answer.is_printed);
        let needs_value = !verdict.value || output.is_empty() && value.is_some();
        if is_late || has_wildcard && !verdict.value || verdict.lines && !needs_value {
            return None;
        }
        let more_input = &between[..between.len() - self.shown_lines.len()];
        let input_end = more_input.last().map_or(*last_input_line, Span::line);
        let shares_line =
            between.last().zip(output.first()).is_some_and(|(a, b)| a.line() == b.line());
        let (mut removed, mut lines) = (Vec::new(), Vec::new());
        let after = if verdict.lines && !shares_line {
            output
                .first()
                .map_or(between.last().map_or(input_end, Span::line), |first| first.line() - 1)
        } else {
            removed.extend(self.shown_lines.iter().map(Span::line));
            let kept = |line: &str| {
                let mut shown = self.shown_lines.iter().map(Span::text);
                let pattern = shown.find(|shown| {
                    shown.contains(WILDCARD)
                        && shown.trim() != WILDCARD
                        && compare::same_text(line, shown)
                });
                pattern.unwrap_or(line.trim_end()).to_owned()
            };
            lines.extend(self.actual_lines().lines().map(kept));
            input_end
        };
        // A value that is right keeps its text, but stays next to the lines before it.
        removed.extend(output.iter().map(Span::line));
        if needs_value {
            let end = if self.shown_value.as_ref().is_some_and(|shown| shown.ends_with(';')) {
                ";"
            } else {
                ""
            };
            let text = value.map(|answer| format!("Out> {}{end}", answer.text));
            lines.extend(text.iter().flat_map(|text| text.lines()).map(str::to_owned));
        } else if !output.is_empty() {
            lines.extend(format!("Out>{}", joined(output)).lines().map(str::to_owned));
        }
        Some(Edit { input_line: place.line(), removed, after, lines })
    }
}

fn evaluates_to(shown: &str, value: &Expr, yacas: &mut Interpreter) -> bool {
    let evaluated = yacas.parse(shown).and_then(|shown| yacas.eval(&shown));
    evaluated.and_then(|shown| shown.equals(value)).unwrap_or(false)
}
