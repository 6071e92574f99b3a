//! The outcome as JUnit XML.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::time::Duration;

use yacas_docgen::{Diagnostic, Outcome, TestReport};

use super::text::details;
use crate::is_error;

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

struct Case<'a> {
    line: usize,
    group: &'a str,
    name: &'a str,
    time: Duration,
    /// The element that says what went wrong, with its message and its text.
    trouble: Option<(&'static str, String, String)>,
}

fn case(outcome: &Outcome) -> Case<'_> {
    let Outcome { path, line, group, input, failure, time, .. } = outcome;
    let trouble = failure.as_ref().map(|failure| {
        let expected = failure.expected.as_ref().map(|shown| format!("expected {shown}, but got "));
        let text = format!("{}:{line}\n{}", path.display(), details(outcome, false));
        ("failure", expected.unwrap_or_default() + &failure.actual, text)
    });
    Case { line: *line, group, name: input, time: *time, trouble }
}

fn counts(cases: &[&Case]) -> String {
    let count = |element| {
        cases
            .iter()
            .filter(|case| case.trouble.as_ref().is_some_and(|own| own.0 == element))
            .count()
    };
    let [failures, errors, skipped] = ["failure", "error", "skipped"].map(count);
    let time = cases.iter().map(|case| case.time).sum::<Duration>().as_secs_f64();
    format!(
        r#"tests="{}" failures="{failures}" errors="{errors}" skipped="{skipped}" time="{time:.6}""#,
        cases.len()
    )
}

/// A name has no line in it, so that it stays when the text above is edited.
fn suite(path: &Path, cases: &[&Case]) -> String {
    let (file, mut repeats) = (xml(&path.to_string_lossy()), HashMap::new());
    let mut text = format!("  <testsuite name=\"{file}\" {}>\n", counts(cases));
    for Case { line, group, name, time, trouble } in cases {
        let repeat = repeats.entry((group, name)).and_modify(|count| *count += 1).or_insert(1);
        let name = if *repeat == 1 { xml(name) } else { format!("{} ({repeat})", xml(name)) };
        let class = if group.is_empty() { file.clone() } else { format!("{file}: {}", xml(group)) };
        let time = time.as_secs_f64();
        text += &format!(
            r#"    <testcase classname="{class}" name="{name}" file="{file}" line="{line}" time="{time:.6}">"#
        );
        if let Some((element, message, body)) = trouble {
            text += &format!("<{element} message=\"{}\">{}</{element}>", xml(message), xml(body));
        }
        text += "</testcase>\n";
    }
    text + "  </testsuite>\n"
}

/// Each error among the `flaws` is a case too.
pub(crate) fn xml_of(report: &TestReport, flaws: &[Diagnostic]) -> String {
    let (mut files, time) = (BTreeMap::<&Path, Vec<_>>::new(), Duration::ZERO);
    for outcome in &report.outcomes {
        files.entry(&outcome.path).or_default().push(case(outcome));
    }
    for skip in &report.skips {
        let trouble = skip.reason.clone().map(|reason| ("skipped", reason, String::new()));
        let case = Case { line: skip.line, group: &skip.group, name: &skip.text, time, trouble };
        files.entry(&skip.path).or_default().push(case);
    }
    for flaw in flaws.iter().filter(|flaw| is_error(flaw)) {
        let trouble = Some(("error", flaw.message().into(), flaw.to_string()));
        let line = flaw.position().map_or(1, |(line, _)| line);
        files.entry(flaw.path()).or_default().push(Case {
            line,
            group: "",
            name: flaw.message(),
            time,
            trouble,
        });
    }
    files.values_mut().for_each(|cases| cases.sort_by_key(|case| case.line));
    let suites: String =
        files.iter().map(|(path, cases)| suite(path, &Vec::from_iter(cases))).collect();
    let counts = counts(&Vec::from_iter(files.values().flatten()));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n{suites}</testsuites>\n"
    )
}
