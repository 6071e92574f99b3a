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
        let (mut pieces, mut at) = (Vec::new(), 0);
        let indent = line.len() - line.trim_start().len();
        if let Some(prompt) = ["In>", "Out>"].iter().find(|&mark| line[indent..].starts_with(mark))
        {
            (at, self.in_comment) = (indent + prompt.len(), false);
            pieces.push(("prompt", &line[..at]));
        }
        while at < line.len() {
            let (class, length) = token(&line[at..], &mut self.in_comment);
            match pieces.last_mut() {
                Some(("", plain)) if class.is_empty() => {
                    *plain = &line[at - plain.len()..at + length]
                }
                _ => pieces.push((class, &line[at..at + length])),
            }
            at += length;
        }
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
