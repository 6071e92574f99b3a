//! What `yacasdoc test` prints.

use yacas_docgen::{Failure, Input, Outcome, TestReport};

use super::{equivalent, failed};

/// A book must not send commands to the terminal.
pub(super) fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

/// With what lies between the start and end that it shares with `other` in a colour.
fn marked(text: &str, other: &str, colour: u8) -> String {
    let shared = |(a, b): &(char, char)| a == b;
    let start: usize =
        text.chars().zip(other.chars()).take_while(shared).map(|(c, _)| c.len_utf8()).sum();
    let ends = text[start..].chars().rev().zip(other[start..].chars().rev());
    let end = text.len() - ends.take_while(shared).map(|(c, _)| c.len_utf8()).sum::<usize>();
    format!("{}\x1b[1;{colour}m{}\x1b[0m{}", &text[..start], &text[start..end], &text[end..])
}

/// Both texts around the place where they part, unless they are short enough to see that.
fn difference(failure: &Failure) -> Option<String> {
    const SHORT: usize = 60;
    const AROUND: usize = 25;
    let (expected, actual) = (failure.expected.as_ref()?, &failure.actual);
    let is_long = |text: &str| text.trim().contains('\n') || text.chars().count() > SHORT;
    let offsets = failure.first_difference().filter(|_| is_long(expected) || is_long(actual))?;
    let excerpt = |text: &str, at: usize| {
        let before: Vec<_> = text[..at].rsplit('\n').next().unwrap_or("").chars().collect();
        let after: Vec<_> = text[at..].split('\n').next().unwrap_or("").chars().collect();
        let dots = |part: &[char]| if part.len() > AROUND { "…" } else { "" };
        let lead = String::from_iter(&before[before.len().saturating_sub(AROUND)..]);
        let rest = String::from_iter(after.iter().take(AROUND));
        let rest = if text[at..].trim().is_empty() { "(its end)".into() } else { rest };
        (dots(&before).to_owned() + &lead, rest + dots(&after), before.len() + 1)
    };
    let [(lead, rest, column), (other_lead, other_rest, _)] =
        [excerpt(expected, offsets.0), excerpt(actual, offsets.1)];
    let (line, width) = (
        expected[..offsets.0].split('\n').count(),
        lead.chars().count().max(other_lead.chars().count()),
    );
    Some(format!(
        "first at line {line}, character {column} of what is expected\n\
         {lead:>width$}{rest}\n{other_lead:>width$}{other_rest}\n{:width$}^",
        ""
    ))
}

/// The rows that explain a failure; nothing for an outcome that has passed.
pub(super) fn details(outcome: &Outcome, in_colour: bool) -> String {
    const SHOWN: usize = 2000;
    const RED: u8 = 31;
    const GREEN: u8 = 32;
    let Some(failure) = &outcome.failure else { return String::new() };
    let shortened = |text: &str| {
        let (text, end) = (text.trim(), text.trim().floor_char_boundary(SHOWN));
        format!("{}{}", harmless(&text[..end]), if end < text.len() { "…" } else { "" })
    };
    let (mut expected, mut actual) =
        (failure.expected.as_deref().map(shortened), shortened(&failure.actual));
    if let Some(shown) = expected.as_mut().filter(|_| in_colour) {
        (*shown, actual) = (marked(shown, &actual, RED), marked(&actual, shown, GREEN));
    }
    let rows = [
        ("input", Some(shortened(&outcome.input))),
        ("expected", expected),
        ("actual", Some(actual)),
        ("differs", difference(failure).as_deref().map(harmless)),
        ("note", outcome.note.as_deref().map(harmless)),
    ];
    let row = |(name, text): (&str, Option<String>)| {
        Some(format!("  {name:<9} {}\n", text?.replace('\n', "\n            ")))
    };
    rows.into_iter().filter_map(row).collect()
}

pub(crate) fn failures(report: &TestReport, in_colour: bool) -> String {
    let failure = |outcome: &Outcome| {
        format!(
            "FAILED {}:{}\n{}\n",
            outcome.path.display(),
            outcome.line,
            details(outcome, in_colour)
        )
    };
    report.outcomes.iter().filter(|outcome| outcome.failure.is_some()).map(failure).collect()
}

/// Its last line counts all outcomes.
pub(crate) fn summary(report: &TestReport) -> String {
    let (failed, skipped) = (failed(report), report.skipped);
    let forms = match equivalent(report) {
        0 => String::new(),
        count => {
            format!("{count} passed as an equivalent value in another form; --exact shows which\n")
        }
    };
    format!(
        "{forms}{} passed, {failed} failed, {skipped} skipped\n",
        report.outcomes.len() - failed
    )
}

pub(crate) fn list(inputs: &[Input]) -> String {
    let line = |Input { path, line, text, reason, .. }: &Input| match reason {
        None => format!("run   {}:{line}: {text}\n", path.display()),
        Some(reason) => format!("skip  {}:{line}: {text}  ({reason})\n", path.display()),
    };
    let skipped = inputs.iter().filter(|input| input.reason.is_some()).count();
    harmless(&inputs.iter().map(line).collect::<String>())
        + &format!("{} to run, {skipped} skipped\n", inputs.len() - skipped)
}
