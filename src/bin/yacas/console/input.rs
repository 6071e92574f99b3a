//! Tells whether more of an input is to come.

/// How far the lines so far have got.
#[derive(Default)]
pub(super) struct Progress {
    /// For each open bracket, the name before it.
    pub(super) calls: Vec<String>,
    /// What ends the string or comment that is open.
    closer: Option<&'static str>,
    ends_in_backslash: bool,
    /// It is a question, or it has closed a bracket too many.
    is_hopeless: bool,
}

impl Progress {
    pub(super) fn of(text: &str) -> Self {
        let mut progress = Self::default();
        progress.add(text);
        progress
    }

    pub(super) fn add(&mut self, text: &str) {
        self.ends_in_backslash = text.trim_end().ends_with('\\');
        self.is_hopeless |= text.starts_with('?') && !self.is_open();
        let mut rest = text;
        while let Some(c) = rest.chars().next() {
            let mut length = c.len_utf8();
            match (self.closer, c) {
                (Some("\""), '\\') => length += rest[1..].chars().next().map_or(0, char::len_utf8),
                (Some(closer), _) if rest.starts_with(closer) => {
                    (self.closer, length) = (None, closer.len())
                }
                (Some(_), _) => {}
                (None, '"') => self.closer = Some("\""),
                (None, '/') if rest.starts_with("/*") => (self.closer, length) = (Some("*/"), 2),
                (None, '/') if rest.starts_with("//") => {
                    length = rest.find('\n').unwrap_or(rest.len())
                }
                (None, '(') => self.calls.push(last_name(&text[..text.len() - rest.len()]).into()),
                (None, '[' | '{') => self.calls.push(String::new()),
                (None, ')' | ']' | '}') => self.is_hopeless |= self.calls.pop().is_none(),
                _ => {}
            }
            rest = &rest[length..];
        }
    }

    pub(super) fn is_open(&self) -> bool {
        !self.is_hopeless && (self.closer.is_some() || !self.calls.is_empty())
    }

    pub(super) fn is_continued(&self) -> bool {
        self.ends_in_backslash
    }
}

/// The name with which the text ends, which may be empty.
pub(super) fn last_name(text: &str) -> &str {
    let start = text.trim_end_matches(|c: char| c.is_alphanumeric() || c == '\'').len();
    text[start..].trim_start_matches(|c: char| c.is_ascii_digit())
}

/// A backslash at the end of a line joins it to the next.
pub(super) fn joined(text: &str) -> String {
    let pieces = text.split_inclusive('\n');
    pieces.map(|line| line.trim_end().strip_suffix('\\').unwrap_or(line)).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn brackets_in_strings_and_comments_do_not_count() {
        let is_open = |text| super::Progress::of(text).is_open();
        assert_eq!(["f(1,", "[a; // ]\n", "\"a\\\"", "/* ", "{(1)"].map(is_open), [true; 5]);
        assert_eq!(["f(\"(\")", "1 // (", "/* ( */", "?(", ")(("].map(is_open), [false; 5]);
    }
}
