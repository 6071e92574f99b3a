//! The outcome of `yacasdoc test`, for people and for programs.

use serde_json::json;
use yacas_docgen::{Outcome, TestReport};

fn failed(outcomes: &[Outcome]) -> usize {
    outcomes.iter().filter(|outcome| outcome.failure.is_some()).count()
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

pub(crate) fn failures(report: &TestReport, in_colour: bool) -> String {
    const SHOWN: usize = 2000;
    const RED: u8 = 31;
    const GREEN: u8 = 32;
    let shortened = |text: &str| {
        let (text, end) = (text.trim(), text.trim().floor_char_boundary(SHOWN));
        format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" })
    };
    let mut text = String::new();
    for outcome in &report.outcomes {
        let Some(failure) = &outcome.failure else { continue };
        let (mut expected, mut actual) =
            (failure.expected.as_deref().map(shortened), shortened(&failure.actual));
        if let Some(shown) = expected.as_mut().filter(|_| in_colour) {
            (*shown, actual) = (marked(shown, &actual, RED), marked(&actual, shown, GREEN));
        }
        text += &format!("FAILED {}:{}\n", outcome.path.display(), outcome.line);
        for (name, row) in [
            ("input", Some(shortened(&outcome.input))),
            ("expected", expected),
            ("actual", Some(actual)),
        ] {
            text.extend(
                row.map(|row| format!("  {name:<9} {}\n", row.replace('\n', "\n            "))),
            );
        }
        text.push('\n');
    }
    text
}

/// The failures, and a line that counts all outcomes.
pub(crate) fn text(report: &TestReport, in_colour: bool) -> String {
    let failed = failed(&report.outcomes);
    failures(report, in_colour)
        + &format!(
            "{} passed, {failed} failed, {} skipped\n",
            report.outcomes.len() - failed,
            report.skipped
        )
}

pub(crate) fn json(report: &TestReport) -> String {
    let test = |outcome: &Outcome| {
        let failure = outcome.failure.as_ref();
        json!({
            "file": outcome.path.to_string_lossy(),
            "line": outcome.line,
            "group": outcome.group,
            "input": outcome.input,
            "passed": failure.is_none(),
            "expected": failure.and_then(|failure| failure.expected.as_ref()),
            "actual": failure.map(|failure| &failure.actual),
        })
    };
    let failed = failed(&report.outcomes);
    let whole = json!({
        "version": 1,
        "passed": report.outcomes.len() - failed,
        "failed": failed,
        "skipped": report.skipped,
        "tests": report.outcomes.iter().map(test).collect::<Vec<_>>(),
    });
    format!("{whole:#}\n")
}

fn xml(text: &str) -> String {
    let escaped = |c: char| match c {
        '<' | '>' | '&' | '"' | '\n' | '\t' => format!("&#{};", u32::from(c)),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
            char::REPLACEMENT_CHARACTER.into()
        }
        _ => c.to_string(),
    };
    text.chars().map(escaped).collect()
}

pub(crate) fn junit(report: &TestReport) -> String {
    let counts = |outcomes: &[Outcome]| {
        format!("tests=\"{}\" failures=\"{}\"", outcomes.len(), failed(outcomes))
    };
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n",
        counts(&report.outcomes)
    );
    for suite in report.outcomes.chunk_by(|a, b| a.path == b.path) {
        let file = xml(&suite[0].path.to_string_lossy());
        text += &format!("  <testsuite name=\"{file}\" {}>\n", counts(suite));
        for Outcome { line, group, input, failure, .. } in suite {
            text += &format!(
                "    <testcase classname=\"{}\" name=\"{line}: {}\" file=\"{file}\" line=\"{line}\">",
                xml(group),
                xml(input)
            );
            if let Some(failure) = failure {
                let expected =
                    failure.expected.as_ref().map(|shown| format!("expected {shown}, but got "));
                text += &format!(
                    "<failure message=\"{}\"/>",
                    xml(&(expected.unwrap_or_default() + &failure.actual))
                );
            }
            text += "</testcase>\n";
        }
        text += "  </testsuite>\n";
    }
    text + "</testsuites>\n"
}
