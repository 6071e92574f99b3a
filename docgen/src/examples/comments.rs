//! Tells an author's comments from the output that an example shows.

/// Each line of a shown result, as what is no comment and what is one.
pub(super) fn split(text: &str) -> Vec<(String, String)> {
    let (mut lines, mut rest) = (vec![<(String, String)>::default()], text);
    while let Some(first) = rest.chars().next() {
        let block_end = rest.strip_prefix("/*").and_then(|inside| inside.find("*/"));
        let (length, is_comment) = match first {
            '"' => (string_length(rest), false),
            _ if rest.starts_with("//") => (rest.find('\n').unwrap_or(rest.len()), true),
            _ => block_end.map_or((first.len_utf8(), false), |end| (end + 4, true)),
        };
        for (position, piece) in rest[..length].split('\n').enumerate() {
            lines.extend((position > 0).then(Default::default));
            if let Some((value, comment)) = lines.last_mut() {
                if is_comment { comment } else { value }.push_str(piece);
            }
        }
        rest = &rest[length..];
    }
    lines
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let closes = |c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    };
    text[1..].find(closes).map_or(text.len(), |at| at + 2)
}

pub(super) fn without_comments(text: &str) -> String {
    let values: Vec<_> = split(text).into_iter().map(|(value, _)| value).collect();
    values.join("\n").trim().into()
}

/// Of a line before `Out>`.
pub(super) fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with("//")
}

/// What follows the text of a line before `Out>`. An address such as `https://` has no space there.
pub(super) fn trailing(line: &str) -> Option<&str> {
    let mut starts = line.match_indices("//").map(|(at, _)| at);
    starts.find(|&at| line[..at].ends_with(char::is_whitespace)).map(|at| &line[at..])
}
