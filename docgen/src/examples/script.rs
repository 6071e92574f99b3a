//! Runs a `.yts` script. Each statement is a test, but for definitions that succeed.

use std::sync::Arc;
use std::time::Duration;

use yacas_engine::{ErrorKind, Interpreter};

use super::{Outcome, Progress};
use crate::base::source::{SourceFile, Span};

/// What `Verify` and its relatives print around a failure.
const FAILURE_MARK: &str = "******";
const KNOWN_FAILURE_MARK: &str = "Known failure";

pub(super) fn run(
    file: &Arc<SourceFile>,
    time_limit: Duration,
    yacas: &mut Interpreter,
    tell: &mut dyn FnMut(Progress),
) {
    let lines: Vec<Span> = file.lines().collect();
    let outcome = |line: u32| {
        let place = &lines[(line as usize).clamp(1, lines.len()) - 1];
        Outcome::at(place, place.text())
    };
    let name = file.path.to_string_lossy();
    let finished = yacas.run_statements(&name, &file.text, &mut |yacas, statement, line| {
        tell(Progress::Started(outcome(line)));
        yacas.set_time_limit(Some(time_limit));
        let (result, printed) = yacas.capture(|yacas| yacas.eval(statement));
        let head = yacas.call("Type", std::slice::from_ref(statement))?;
        match result {
            Err(error) if error.kind() == ErrorKind::Exit => return Err(error),
            Err(error) => {
                tell(Progress::Finished(outcome(line).failed(format!("{printed}error: {error}"))))
            }
            Ok(_) if reports_failure(&printed) => {
                tell(Progress::Finished(outcome(line).failed(printed)))
            }
            Ok(_) if matches!(head.as_str(), Some(":=" | "<--")) => {}
            Ok(_) => tell(Progress::Finished(outcome(line))),
        }
        Ok(())
    });
    if let Some(error) = finished.err().filter(|error| error.kind() != ErrorKind::Exit) {
        let line = error.location().map_or(1, |location| location.line);
        tell(Progress::Finished(outcome(line).failed(format!("error: {error}"))));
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
