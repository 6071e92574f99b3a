//! Colours code. Samples are often fragments, or not Yacas at all, so this never fails and does
//! not parse.

use std::collections::HashMap;

use super::escape::push_text;

/// `entries` has the address of each function that has an entry.
pub(super) fn highlight<'a>(
    lines: impl Iterator<Item = &'a str>,
    entries: &HashMap<&str, String>,
) -> String {
    let mut html = String::new();
    let mut in_comment = false;
    for (number, line) in lines.enumerate() {
        if number > 0 {
            html.push('\n');
        }
        let mut rest = line;
        let indent = line.len() - line.trim_start().len();
        if let Some(prompt) =
            ["In>", "Out>"].iter().find(|&prompt| line[indent..].starts_with(prompt))
        {
            push_span(&mut html, "prompt", &line[..indent + prompt.len()]);
            (rest, in_comment) = (&line[indent + prompt.len()..], false);
        }
        while !rest.is_empty() {
            let (class, length) = token(rest, &mut in_comment);
            match entries.get(&rest[..length]).filter(|_| class == "call") {
                // Code is full of these, so the keyboard passes over them.
                Some(url) => html.extend([
                    "<a class=\"call\" tabindex=\"-1\" href=\"",
                    url,
                    "\">",
                    &rest[..length],
                    "</a>",
                ]),
                None => push_span(&mut html, class, &rest[..length]),
            }
            rest = &rest[length..];
        }
    }
    html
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

fn push_span(html: &mut String, class: &str, text: &str) {
    if class.is_empty() {
        return push_text(html, text);
    }
    html.extend(["<span class=\"", class, "\">"]);
    push_text(html, text);
    html.push_str("</span>");
}

#[cfg(test)]
mod tests {
    #[test]
    fn tokens_get_their_classes() {
        let html = super::highlight(
            [r#"In> f(x1, "a\"<") /* 1"#, "2 */ 3 // c"].into_iter(),
            &Default::default(),
        );
        let expected = concat!(
            r#"<span class="prompt">In&gt;</span> <span class="call">f</span>(x1, "#,
            r#"<span class="string">&quot;a\&quot;&lt;&quot;</span>) <span class="comment">/* 1</span>"#,
            "\n",
            r#"<span class="comment">2 */</span> <span class="number">3</span> <span class="comment">// c</span>"#,
        );
        assert_eq!(html, expected);
    }
}
