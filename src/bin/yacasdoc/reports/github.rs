//! Annotations, which GitHub Actions shows at their lines. Elsewhere there are none.

use std::env;
use std::path::Path;

use yacas_docgen::{Diagnostic, Outcome};

use super::text::{details, harmless};
use crate::is_error;

fn is_on() -> bool {
    env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true")
}

/// Text from a book, such that the runner takes none of it for a command.
pub(crate) fn defused(text: String) -> String {
    if !is_on() {
        return text;
    }
    let line = |line: &str| match line.trim_start().starts_with("::") {
        true => line.replacen("::", ": :", 1),
        false => line.into(),
    };
    text.replace("##[", "## [").split_inclusive('\n').map(line).collect()
}

fn escaped(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

/// `more` are further properties.
fn annotation(level: &str, path: &Path, more: &str, message: &str) -> Option<String> {
    is_on().then_some(())?;
    // GitHub knows a file by its path in the repository.
    let inside = |top| {
        Some(
            path.canonicalize()
                .ok()?
                .strip_prefix(Path::new(&top).canonicalize().ok()?)
                .ok()?
                .to_owned(),
        )
    };
    let path = env::var_os("GITHUB_WORKSPACE").and_then(inside).unwrap_or(path.into());
    let name = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let file = escaped(name.trim_start_matches("./")).replace(':', "%3A").replace(',', "%2C");
    Some(format!("::{level} file={file}{more}::{}\n", escaped(&harmless(message))))
}

pub(crate) fn of_flaw(flaw: &Diagnostic) -> Option<String> {
    let place = flaw.position().map(|(line, column)| format!(",line={line},col={column}"));
    let level = if is_error(flaw) { "error" } else { "warning" };
    annotation(level, flaw.path(), &place.unwrap_or_default(), flaw.message())
}

pub(crate) fn of_outcome(outcome: &Outcome) -> Option<String> {
    outcome.failure.as_ref()?;
    let more = format!(",line={},title=Failed example", outcome.line);
    annotation("error", &outcome.path, &more, details(outcome, false).trim_end())
}
