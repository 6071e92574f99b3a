//! Writes examples as a script, in which each that shows a result is a call of `Verify`.

use yacas_engine::{Interpreter, Result};

use super::find::{Step, find};
use super::transcript::{Example, complete_input, joined};
use crate::document::book::Book;
use crate::document::settings::Settings;
use crate::run::{self, Engine};

pub(crate) fn verify_calls(book: &Book, engine: &Engine) -> Result<String> {
    let mut yacas = run::start(&Settings::bare(&book.settings.access), engine, &book.path)?;
    let steps = find(book, false).sessions.into_iter().flat_map(|session| session.steps);
    let line = |(step, _)| match step {
        Step::Example(example) => call(&example, &mut yacas),
        Step::Setup(lines) => joined(&lines) + "\n",
    };
    Ok(steps.map(line).collect())
}

fn statement(text: &str) -> String {
    let end = if text.contains("//") { "\n" } else { "" };
    format!("{}{end}", text.trim().trim_end_matches(';'))
}

/// One that cannot be read becomes a comment.
fn call(example: &Example, yacas: &mut Interpreter) -> String {
    let input = complete_input(example, yacas).0;
    // A comment may follow the semicolon, which is allowed in a block.
    let has_both = input.contains("; ") && input.contains("//");
    let input = if has_both { format!("[{input}\n]") } else { statement(&input) };
    let line = match example.shown_value() {
        Some(shown) => format!("Verify({input}, {});\n", statement(&shown)),
        None => format!("{input};\n"),
    };
    if yacas.parse(&line).is_ok() {
        return line;
    }
    format!("// {}\n", line.trim_end().replace('\n', "\n// "))
}
