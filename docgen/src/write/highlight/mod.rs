//! Splits code into pieces to colour.

mod other;
mod yacas;

pub(super) use self::yacas::Highlighter;
use crate::document::tree::Code;

/// The pieces of a line, each with its class: prompt, comment, string, number, call, keyword, type,
/// or none.
pub(super) type Pieces<'a> = Vec<(&'static str, &'a str)>;

/// Code in a language that is not known stays in one colour.
pub(super) fn lines(code: &Code) -> Vec<Pieces<'_>> {
    let texts = code.lines.iter().map(|line| line.text());
    match code.language().filter(|language| !language.eq_ignore_ascii_case("yacas")) {
        None => {
            let mut highlighter = Highlighter::default();
            texts.map(|line| highlighter.line(line)).collect()
        }
        Some(language) => other::lines(language, texts.clone())
            .unwrap_or_else(|| texts.map(|line| vec![("", line)]).collect()),
    }
}
