//! Turns typewriter quotes and dashes into a printer's.

use crate::document::tree::{Inline, Link, Look, each_text_mut};

/// `previous` is the character before `inlines`, and afterwards their last.
pub(super) fn refine(inlines: &mut [Inline], previous: &mut char) {
    for inline in inlines {
        match inline {
            Inline::Text(text) => *text = refined(text, previous),
            Inline::Footnote(note) => {
                each_text_mut(&mut note.blocks, &mut |text| refine(text, &mut ' '))
            }
            Inline::Anchor(anchor) => {
                anchor.terms.iter_mut().for_each(|term| refine(term, &mut ' '))
            }
            // What is to be typed stays as it is typed.
            Inline::Link(link) if link.is_bare() => *previous = 'x',
            Inline::Element(element, _) if element.look() == Look::Typed => *previous = 'x',
            Inline::Emphasis(text)
            | Inline::Strong(text)
            | Inline::Element(_, text)
            | Inline::Link(Link { text, .. })
            | Inline::Image(Link { text, .. }) => refine(text, previous),
            Inline::Break | Inline::Checkbox(_) => *previous = ' ',
            Inline::Code(_) | Inline::Formula(_) | Inline::Eval(_) | Inline::Plot(..) => {
                *previous = 'x'
            }
            Inline::FootnoteAgain(_) | Inline::Mark(_) => {}
        }
    }
}

fn refined(text: &str, previous: &mut char) -> String {
    let mut result = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let plain = rest.bytes().position(|byte| b"\"'`-".contains(&byte)).unwrap_or(rest.len());
        if let Some(last) = rest[..plain].chars().next_back() {
            result.push_str(&rest[..plain]);
            (*previous, rest) = (last, &rest[plain..]);
            continue;
        }
        let opens = previous.is_whitespace() || "([—–“".contains(*previous);
        let next = rest[c.len_utf8()..].chars().next();
        let dashes = rest.bytes().take_while(|&byte| byte == b'-').count();
        let after_dashes = rest[dashes..].chars().next();
        let (replacement, length) = match c {
            '`' if rest.starts_with("``") => ('“', 2),
            '\'' if rest.starts_with("''") && !opens && !rest.starts_with("''(") => ('”', 2),
            '\'' if opens && next.is_some_and(char::is_alphabetic) => ('‘', 1),
            // Before a capital it is part of a name, such as Array'Get.
            '\'' if !opens && !next.is_some_and(|c| c.is_uppercase() || c == '(' || c == '\'') => {
                (if *previous == '\'' { c } else { '’' }, 1)
            }
            '"' if opens => ('“', 1),
            '"' => ('”', 1),
            '-' if *previous == '-' => (c, 1),
            '-' if dashes == 3 => ('—', 3),
            // A command-line option keeps its two hyphens.
            '-' if dashes == 2 && !(opens && after_dashes.is_some_and(char::is_alphabetic)) => {
                ('–', 2)
            }
            _ => (c, c.len_utf8()),
        };
        if replacement == '-' {
            result.push_str(&rest[..dashes]);
        } else {
            result.push(replacement);
        }
        *previous = replacement;
        rest = &rest[if replacement == '-' { dashes } else { length }..];
    }
    result
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_open_and_close_and_options_keep_their_hyphens() {
        let refined = super::refined(r#""a" ("b")---c -- 1--2 --help a-b ----"#, &mut ' ');
        assert_eq!(refined, "“a” (“b”)—c – 1–2 --help a-b ----");
        let refined = super::refined("it's 'a' ``b'' Array'Get f'(x) y''(x)", &mut ' ');
        assert_eq!(refined, "it’s ‘a’ “b” Array'Get f'(x) y''(x)");
    }
}
