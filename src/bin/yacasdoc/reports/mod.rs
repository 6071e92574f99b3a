//! The outcome of `yacasdoc test`, for people and for programs.

pub(crate) mod coverage;
pub(crate) mod github;
pub(crate) mod junit;
pub(crate) mod text;

use serde_json::json;
use yacas_docgen::{Input, Outcome, TestReport};

fn failed(report: &TestReport) -> usize {
    report.outcomes.iter().filter(|outcome| outcome.failure.is_some()).count()
}

fn equivalent(report: &TestReport) -> usize {
    report.outcomes.iter().filter(|outcome| outcome.is_equivalent).count()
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
            "equivalent": outcome.is_equivalent,
            "expected": failure.and_then(|failure| failure.expected.as_ref()),
            "actual": failure.map(|failure| &failure.actual),
        })
    };
    let skip = |Input { path, line, group, text, reason, .. }: &Input| json!({ "file": path.to_string_lossy(), "line": line, "group": group, "input": text, "reason": reason });
    let whole = json!({
        "version": 1,
        "passed": report.outcomes.len() - failed(report),
        "equivalent": equivalent(report),
        "failed": failed(report),
        "skipped": report.skipped,
        "tests": report.outcomes.iter().map(test).collect::<Vec<_>>(),
        "skips": report.skips.iter().map(skip).collect::<Vec<_>>(),
    });
    format!("{whole:#}\n")
}
