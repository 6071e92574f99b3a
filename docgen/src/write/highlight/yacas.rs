//! The tokens of Yacas. Samples are often fragments, or not Yacas at all, so this never fails and
//! does not parse.

use super::Pieces;

/// Reads the lines of one block in turn.
#[derive(Default)]
pub(crate) struct Highlighter {
    in_comment: bool,
}

impl Highlighter {
    pub(crate) fn line<'a>(&mut self, line: &'a str) -> Pieces<'a> {
        let indent = line.len() - line.trim_start().len();
        let prompt = ["In>", "Out>"].iter().find(|&mark| line[indent..].starts_with(mark));
        let start = prompt.map_or(0, |prompt| indent + prompt.len());
        self.in_comment &= prompt.is_none();
        let mut pieces = super::split(line, start, |rest| token(rest, &mut self.in_comment));
        pieces.splice(..0, prompt.map(|_| ("prompt", &line[..start])));
        pieces
    }
}

/// The class and length of the token that starts `text`.
fn token(text: &str, in_comment: &mut bool) -> (&'static str, usize) {
    let run = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    let first = text.chars().next().unwrap_or(' ');
    // A lone `/*` in a shell pattern, or `//` in an address, follows a word without a space; those
    // are passed over with the word.
    if *in_comment || text.starts_with("/*") {
        let end = text.find("*/").map(|at| at + 2);
        *in_comment = end.is_none();
        ("comment", end.unwrap_or(text.len()))
    } else if text.starts_with("//") {
        ("comment", text.len())
    } else if first == '"' {
        let mut escaped = false;
        let closes = |c| {
            let closes = c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            closes
        };
        ("string", text[1..].find(closes).map_or(text.len(), |at| at + 2))
    } else if first.is_ascii_digit() {
        ("number", run(|c| c.is_ascii_digit() || c == '.'))
    } else if first.is_alphabetic() {
        let length = run(|c| c.is_alphanumeric() || c == '\'');
        match &text[length..] {
            after if after.starts_with('(') => ("call", length),
            after if after.starts_with("://") => ("", run(|c| !c.is_whitespace())),
            after if after.starts_with("/*.") => ("", length + 2),
            _ => ("", length),
        }
    } else {
        ("", first.len_utf8())
    }
}
