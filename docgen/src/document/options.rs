//! What a fence, `*CODE` or `*CHUNK` says about a block of code, as in `test session=a name`.

use std::sync::LazyLock;

use regex::Regex;

use super::tree::{Chunk, Examples, Role};
use crate::base::source::Span;

#[derive(Default)]
pub(crate) struct Options<'a> {
    /// Such as `notest`.
    pub(crate) kind: Option<&'a str>,
    pub(crate) chunk: Option<&'a str>,
    pub(crate) file: Option<&'a str>,
    pub(crate) session: Option<&'a str>,
    /// Words that mean nothing to us. The attributes of other tools, such as `title="x"`, are not
    /// among them.
    pub(crate) unknown: Vec<&'a str>,
}

const KINDS: [&str; 5] = ["test", "notest", "shown", "program", "setup"];
const SEPARATORS: [char; 6] = [' ', '\t', '\u{a0}', ',', '{', '}'];

/// A name may have spaces and even `=`, so only what is clearly another option ends it.
static AFTER_NAME: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"[\s,]+(?:(?:file|chunk|session)=|[\w-]+=")"#).expect("it is well formed")
});
static AFTER_OTHER: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(&format!(r"[\s,]+(?:[\w-]+=|(?:{})(?:[\s,]|$))", KINDS.join("|")))
        .expect("it is well formed")
});

/// The value that the text starts with, and what follows it.
fn value<'a>(key: &str, text: &'a str) -> (&'a str, &'a str) {
    let quote = text.chars().next().filter(|c| ['"', '\''].contains(c));
    if let Some(quoted) = quote.and_then(|quote| text[1..].split_once(quote))
        && quoted.1.chars().next().is_none_or(|next| SEPARATORS.contains(&next))
    {
        return quoted;
    }
    let end = match key {
        "chunk" => AFTER_NAME.find(text).map(|found| found.start()),
        "file" | "session" => AFTER_OTHER.find(text).map(|found| found.start()),
        _ => text.find(SEPARATORS),
    };
    text.split_at(end.unwrap_or(text.len()))
}

impl<'a> Options<'a> {
    pub(crate) fn of(mut text: &'a str) -> Self {
        let mut options = Self::default();
        loop {
            text = text.trim_start_matches(SEPARATORS);
            let end = text.find(|c| SEPARATORS.contains(&c) || c == '=').unwrap_or(text.len());
            let (word, rest) = text.split_at(end);
            if let Some(rest) = rest.strip_prefix('=') {
                let found;
                (found, text) = value(word, rest);
                let found = Some(found.trim()).filter(|found| !found.is_empty());
                match (word, found) {
                    ("chunk" | "file" | "session", None) => options.unknown.push(word),
                    ("chunk", _) => options.chunk = found,
                    ("file", _) => options.file = found,
                    ("session", _) => options.session = found,
                    _ => {}
                }
                continue;
            }
            match word.trim_start_matches('.') {
                _ if word.is_empty() => return options,
                kind if KINDS.contains(&kind) && options.kind.is_none() => {
                    options.kind = Some(kind)
                }
                // A class, an id, or lines to mark.
                _ if word.starts_with(|c: char| c == '.' || c == '#' || c.is_ascii_digit()) => {}
                _ => options.unknown.push(word),
            }
            text = rest;
        }
    }

    /// `place` is where the options stand. `None` if they leave it to the block's contents.
    pub(crate) fn role(&self, place: &Span) -> Option<Role> {
        let span = |text| place.meaning(text);
        Some(match (self.kind, self.chunk, self.session) {
            (Some("shown"), ..) => Role::Shown,
            (Some("notest"), ..) => Role::Transcript(Examples::Untested),
            (_, Some(name), _) => {
                Role::Chunk(Chunk { name: span(name), file: self.file.map(span), anchor: vec![] })
            }
            (Some("program"), ..) => Role::Program,
            (.., Some(name)) => Role::Session(span(name)),
            (Some("test"), ..) => Role::Transcript(Examples::Tested),
            _ => return None,
        })
    }
}

/// An option as it is written after others, or nothing.
pub(crate) fn written(key: &str, value: &Option<Span>) -> String {
    value.as_ref().map(|value| format!(" {key}={}", value.text())).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::Options;

    #[test]
    fn names_may_have_spaces() {
        for (text, chunk, file) in [
            ("chunk=set x=1, then test it", Some("set x=1, then test it"), None),
            ("file=my file.ys chunk=a b", Some("a b"), Some("my file.ys")),
            ("chunk=a b file=x.ys title=y", Some("a b"), Some("x.ys")),
            (r#"title="file=no" chunk="a file=b" {1,3-4}"#, Some("a file=b"), None),
            (",file='x.ys',program", None, Some("x.ys")),
        ] {
            let options = Options::of(text);
            assert_eq!((options.chunk, options.file, options.unknown), (chunk, file, vec![]));
        }
        assert_eq!(Options::of("notset file=").unknown, ["notset", "file"]);
    }
}
