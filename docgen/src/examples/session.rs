//! Types an entry's examples into one interpreter, and judges the answers.

use yacas_engine::{ErrorKind, Expr, Interpreter};

use super::transcript::Example;
use super::{Failure, Progress, TestOptions, compare};

pub(super) fn run(
    examples: &[Example],
    options: TestOptions,
    yacas: &mut Interpreter,
    tell: &mut dyn FnMut(Progress),
) {
    for example in examples {
        let (input, shown_lines) = complete_input(example, yacas);
        let failure =
            |actual| Failure::at(&example.place, &input, example.output.as_deref(), actual);
        tell(Progress::Started(failure(String::new())));
        yacas.set_time_limit(Some(options.time_limit));
        let (verdict, _) = yacas
            .capture(|yacas| judge(&input, shown_lines, example.output.as_deref(), options, yacas));
        tell(Progress::Finished(verdict.map_err(failure)));
    }
}

/// Takes in following lines while the input is unfinished, or while they are indented and extend
/// it. Gives the whole input and the lines that are left.
fn complete_input<'a>(example: &'a Example, yacas: &mut Interpreter) -> (String, &'a [String]) {
    let (mut input, mut rest) = (example.input.clone(), &example.between[..]);
    let kind =
        |yacas: &mut Interpreter, text: &str| yacas.parse(text).err().map(|error| error.kind());
    while let [next, later @ ..] = rest {
        let longer = format!("{}\n{next}", input.trim_end_matches('\\'));
        let extends = match kind(yacas, &input) {
            Some(ErrorKind::Incomplete) => true,
            None if next.starts_with("  ") && !input.trim_end().ends_with(';') => {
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

/// On failure, says what happened instead.
fn judge(
    input: &str,
    shown_lines: &[String],
    shown: Option<&str>,
    options: TestOptions,
    yacas: &mut Interpreter,
) -> Result<(), String> {
    let answer = yacas.eval_line(input).and_then(|value| Ok((yacas.display(&value)?, value)));
    match (answer, shown) {
        (Ok(_), None) => Ok(()),
        (Ok((text, _)), Some(shown)) if compare::same_text(&text, shown) => Ok(()),
        (Ok((_, value)), Some(shown)) if !options.exact && evaluates_to(shown, &value, yacas) => {
            Ok(())
        }
        (Ok((text, _)), Some(_)) => Err(text),
        (Err(error), None) if error.kind() == ErrorKind::Exit => Ok(()),
        (Err(error), None) if error.kind() != ErrorKind::TimeLimit && shows_error(shown_lines) => {
            Ok(())
        }
        (Err(error), _) => Err(format!("error: {error}")),
    }
}

fn evaluates_to(shown: &str, value: &Expr, yacas: &mut Interpreter) -> bool {
    let evaluated = yacas.parse(shown).and_then(|shown| yacas.eval(&shown));
    evaluated.and_then(|shown| shown.equals(value)).unwrap_or(false)
}

/// Whether the example is there to show an error, in our words or the original's.
fn shows_error(lines: &[String]) -> bool {
    let marks = ["error", "Error", "CommandLine(", "In function \""];
    lines.iter().any(|line| marks.iter().any(|mark| line.trim_start().starts_with(mark)))
}
