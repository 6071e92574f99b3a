//! Runs a `.yts` script. Each statement is a test, but for definitions that succeed.

use std::sync::Arc;
use std::time::Instant;

use yacas_engine::{ErrorKind, Interpreter};

use super::supervise::Desk;
use super::{Input, Outcome};
use crate::base::source::{SourceFile, Span};

/// What `Verify` and its relatives print around a failure.
const FAILURE_MARK: &str = "******";
const KNOWN_FAILURE_MARK: &str = "Known failure";

pub(super) fn run(file: &Arc<SourceFile>, yacas: &mut Interpreter, desk: &mut Desk) {
    let lines: Vec<Span> = file.lines().collect();
    let place = |line: u32| &lines[(line as usize).clamp(1, lines.len()) - 1];
    let outcome = |line: u32| Outcome::at(place(line), place(line).text());
    let mut has_exited = false;
    let name = file.path.to_string_lossy();
    desk.tally.name(&name, None);
    let finished = yacas.run_statements(&name, &file.text, &mut |yacas, statement, line| {
        if has_exited {
            desk.skip(Input::at(place(line), "", place(line).text(), Some("it follows Exit()")));
            return Ok(());
        }
        let start = Instant::now();
        desk.start(&outcome(line), yacas);
        let (result, printed) =
            desk.counting(yacas, |yacas| yacas.capture(|yacas| yacas.eval(statement)));
        let outcome = Outcome { time: start.elapsed(), ..outcome(line) };
        let head = yacas.parts_of(statement).map(|(head, _)| head);
        match result {
            Err(error) if error.kind() == ErrorKind::Exit => has_exited = true,
            Err(error) => desk.finish(outcome.failed(format!("{printed}error: {error}"))),
            Ok(_) if reports_failure(&printed) => desk.finish(outcome.failed(printed)),
            Ok(_) if matches!(head, Some(":=" | "<--")) => {}
            Ok(_) => desk.finish(outcome),
        }
        Ok(())
    });
    if let Some(error) = finished.err().filter(|_| !has_exited) {
        let line = error.location().map_or(1, |location| location.line);
        desk.finish(outcome(line).failed(format!("error: {error}")));
    }
}

/// A known failure excuses the one framed report that follows it.
fn reports_failure(printed: &str) -> bool {
    let mut excused_marks = 0;
    printed.lines().any(|line| {
        if line.starts_with(KNOWN_FAILURE_MARK) {
            excused_marks = 2;
        } else if line.starts_with("Failure resolved") {
            excused_marks = 0;
        } else if line.contains(FAILURE_MARK) {
            excused_marks -= 1;
        }
        excused_marks < 0
    })
}
