//! The read-eval-print loop.

use std::io::{self, IsTerminal};

use yacas::{ErrorKind, Interpreter, Result};

/// Reads lines until `quit`, `Exit()` or the end of the input. An error ends only its own line.
pub(crate) fn run(yacas: &mut Interpreter, plain: bool) -> Result<()> {
    if !plain && io::stdin().is_terminal() {
        let version = env!("CARGO_PKG_VERSION");
        yacas.write(&format!("Yacas {version}. Type quit or press Ctrl-D to leave.\n"))?;
    }
    while let Some(line) = read_continued_line(yacas) {
        match line.trim() {
            "" => {}
            "quit" => break,
            line => match answer(yacas, line) {
                Err(error) if error.kind() == ErrorKind::Exit => return Err(error),
                Err(error) => {
                    // The error must follow what was printed before it; a failure to write shows
                    // again at the next prompt.
                    let _ = yacas.host().flush();
                    super::print_error(&error, &Default::default());
                }
                Ok(()) => {}
            },
        }
    }
    let after_prompt = if yacas.host().shows_prompts() { "\n" } else { "" };
    yacas.write(after_prompt)
}

/// A line that ends in a backslash goes on in the next.
fn read_continued_line(yacas: &mut Interpreter) -> Option<String> {
    let mut line = yacas.host().read_line("In> ")?;
    while let Some(start) = line.trim_end().strip_suffix('\\') {
        line.truncate(start.len());
        line += &yacas.host().read_line("In> ").unwrap_or_default();
    }
    Some(line)
}

fn answer(yacas: &mut Interpreter, line: &str) -> Result<()> {
    let value = yacas.eval_line(line)?;
    let text = match yacas.pretty_printer() {
        None => yacas.display(&value)?,
        // A printer either prints by itself or, like TeXForm, gives the text.
        Some(printer) => match yacas.call(&printer, &[value])?.as_str() {
            Some(text) => text.to_owned(),
            None => return Ok(()),
        },
    };
    let prompt = if yacas.host().shows_prompts() { "Out> " } else { "" };
    yacas.write(&format!("{prompt}{text}\n"))
}
