//! The Yacas-language form of a book: calls of `Text()`, `Chapter()`, `TeXMath()` and so on. It is
//! read as text and never run.

/// The call for each generated note, by its label.
pub(crate) const AVAILABILITIES: [(&str, &str); 5] = [
    ("STD", "StandardLib"),
    ("CORE", "BuiltIn"),
    ("UNIX", "UnixSpecific"),
    ("MSWIN", "MSWinSpecific"),
    ("MAC", "MacSpecific"),
];

/// The length of the string at the start of `text`, quotes included.
pub(crate) fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = true;
    let closes = |c: char| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && c == '\\';
        !was_escaped && c == '"'
    };
    text.find(closes).map(|end| end + 1)
}

/// The arguments in the brackets with which `text` starts, and the text after them.
pub(crate) fn arguments(text: &str) -> Option<(Vec<&str>, &str)> {
    let (mut found, mut start, mut at, mut depth) = (Vec::new(), 1, 0, 0);
    loop {
        at += text.get(at..)?.find(['"', '(', ')', '{', '}', ','])?;
        match text.as_bytes()[at] {
            b'"' => at += string_length(&text[at..])? - 1,
            b'(' | b'{' => depth += 1,
            b',' if depth > 1 => {}
            b')' | b'}' if depth > 1 => depth -= 1,
            mark => {
                found.push(text.get(start..at)?.trim());
                start = at + 1;
                if mark != b',' {
                    return Some((found, &text[start..]));
                }
            }
        }
        at += 1;
    }
}
