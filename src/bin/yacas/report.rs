//! Shows an error with its source line and the calls that led to it.

use std::io::{self, Write};

use yacas::{Error, Interpreter, Location};

use crate::literate::Origins;

/// With standard error closed there is nobody left to tell.
pub(crate) fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn print(error: &Error, yacas: &mut Interpreter, origins: &Origins) {
    // The error must follow what was printed before it; a failure to write shows elsewhere.
    let _ = yacas.host().flush();
    let mut report = match error.location().map(|place| origins.resolve(place)) {
        Some(place) => format!("error: {place}: {}\n{}", error.message(), excerpt(&place, yacas)),
        None => format!("error: {error}\n"),
    };
    let mut calls = Vec::new();
    for frame in error.trace().iter().filter(|frame| frame.user_defined) {
        let place = frame.location.as_ref().filter(|_| !frame.in_library);
        let place = place.map(|place| format!(" at {}", origins.resolve(place)));
        calls.push(format!("  in {}{}", frame.function, place.unwrap_or_default()));
    }
    for run in calls.chunk_by(|a, b| a == b) {
        report += &format!("{}{}\n", run[0], if run.len() > 1 { ", repeatedly" } else { "" });
    }
    say(&report);
}

fn excerpt(place: &Location, yacas: &mut Interpreter) -> String {
    const SHOWN: usize = 120;
    let Some(line) = yacas.source_line(&place.file, place.line as usize) else {
        return String::new();
    };
    let column = place.column.map(|column| column as usize - 1);
    let start = column.unwrap_or(0).saturating_sub(SHOWN / 2);
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let shown: String = line.chars().skip(start).take(SHOWN).map(visible).collect();
    let mark = column.map(|column| format!("  | {}^\n", " ".repeat(column - start)));
    format!("  | {shown}\n{}", mark.unwrap_or_default())
}
