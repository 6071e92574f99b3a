//! Splits code into pieces to colour.

mod braces;
mod grammars;
mod yacas;

pub(super) use self::yacas::Highlighter;
use crate::document::tree::Code;

/// The pieces of a line, each with its class: prompt, comment, string, number, call, keyword, type,
/// or none.
pub(super) type Pieces<'a> = Vec<(&'static str, &'a str)>;

/// A line that names a chunk is its indent and one call.
pub(super) fn lines(code: &Code) -> Vec<Pieces<'_>> {
    let mut lines = by_language(code);
    for &position in code.links.iter().flat_map(|links| links.chunks.keys()) {
        let line = code.lines[position].text().trim_end();
        let (indent, name) = line.split_at(line.len() - line.trim_start().len());
        lines[position] = vec![("", indent), ("call", name)];
    }
    lines
}

/// Code in a language that is not known stays in one colour.
fn by_language(code: &Code) -> Vec<Pieces<'_>> {
    let texts = code.lines.iter().map(|line| line.text());
    let Some(name) = code.language().map(str::to_ascii_lowercase).filter(|name| name != "yacas")
    else {
        let mut highlighter = Highlighter::default();
        return texts.map(|line| highlighter.line(line)).collect();
    };
    braces::lines(&name, texts.clone())
        .or_else(|| grammars::lines(&name, texts.clone()))
        .unwrap_or_else(|| texts.map(|line| vec![("", line)]).collect())
}

/// The pieces of a line from `start` on. `token` gives the class and the length of the next.
fn split<'a>(
    line: &'a str,
    mut start: usize,
    mut token: impl FnMut(&str) -> (&'static str, usize),
) -> Pieces<'a> {
    let mut pieces: Pieces = Vec::new();
    while start < line.len() {
        let (class, length) = token(&line[start..]);
        // Classes are mostly empty, and `==` calls `memcmp`, which is slow on those.
        match pieces.last_mut() {
            Some((same, text)) if same.bytes().eq(class.bytes()) => {
                *text = &line[start - text.len()..start + length]
            }
            _ => pieces.push((class, &line[start..start + length])),
        }
        start += length;
    }
    pieces
}
