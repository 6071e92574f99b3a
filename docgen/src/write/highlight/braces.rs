//! The tokens of languages like C. They are simple, and found many times faster here than by
//! a grammar, which would take most of the time of building a book about programs.

use super::Pieces;

pub(super) struct Language {
    names: &'static [&'static str],
    keywords: &'static str,
    /// Those that do not start with a capital.
    types: &'static str,
    /// What starts and ends each kind of string, and whether a backslash escapes in it.
    strings: &'static [(&'static str, &'static str, bool)],
    has_nested_comments: bool,
}

const STRING: (&str, &str, bool) = ("\"", "\"", true);

const LANGUAGES: [Language; 4] = [
    Language {
        names: &["rust", "rs"],
        keywords: "as async await break const continue crate dyn else enum extern fn for if impl in \
            let loop match mod move mut pub ref return self static struct super trait type union \
            unsafe use where while",
        types: "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize",
        strings: &[STRING, ("r\"", "\"", false), ("r#\"", "\"#", false), ("r##\"", "\"##", false)],
        has_nested_comments: true,
    },
    Language {
        names: &["c", "h", "cpp", "c++", "cc", "hpp"],
        keywords: "break case catch class const constexpr continue default delete do else enum \
            explicit extern for friend goto if inline namespace new noexcept operator override \
            private protected public return sizeof static struct switch template this throw try \
            typedef typename union using virtual volatile while",
        types: "auto bool char double float int long short signed size_t unsigned void",
        strings: &[STRING, ("R\"(", ")\"", false)],
        has_nested_comments: false,
    },
    Language {
        names: &["java"],
        keywords: "abstract break case catch class continue default do else enum extends final \
            finally for if implements import instanceof interface new package private protected \
            public record return static super switch synchronized this throw throws try while",
        types: "boolean byte char double float int long short var void",
        strings: &[("\"\"\"", "\"\"\"", true), STRING],
        has_nested_comments: false,
    },
    Language {
        names: &["go", "golang"],
        keywords: "break case chan const continue default defer else fallthrough for func go goto if \
            import interface map package range return select struct switch type var",
        types: "any bool byte error float32 float64 int int32 int64 rune string uint uint32 uint64",
        strings: &[STRING, ("`", "`", false)],
        has_nested_comments: false,
    },
];

const CONSTANTS: &str = "true false null nullptr nil NULL";

/// What an earlier line has left open.
#[derive(Clone, Copy)]
enum Open {
    Nothing,
    /// With its depth.
    Comment(usize),
    /// With what ends it, and whether a backslash escapes in it.
    String(&'static str, bool),
}

/// `None` for any other language.
pub(super) fn lines<'a>(
    name: &str,
    lines: impl Iterator<Item = &'a str>,
) -> Option<Vec<Pieces<'a>>> {
    let language = LANGUAGES.iter().find(|language| language.names.contains(&name))?;
    let mut open = Open::Nothing;
    let pieces = |line| super::split(line, 0, |rest| language.token(rest, &mut open));
    Some(lines.map(pieces).collect())
}

fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

/// The length of a character in quotes, such as `'a'` or `'\n'`.
fn character_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 12;
    let first = text[1..].chars().next()?;
    let after = 1 + first.len_utf8() + usize::from(first == '\\');
    let more =
        text.as_bytes().get(after..)?.iter().take(LONGEST).position(|&byte| byte == b'\'')?;
    (first == '\\' || more == 0).then_some(after + more + 1)
}

impl Language {
    /// The class and the length of the token that `text` starts with.
    fn token(&self, text: &str, open: &mut Open) -> (&'static str, usize) {
        let one = text.ceil_char_boundary(1);
        match *open {
            Open::Comment(depth) if text.starts_with("*/") => {
                *open = if depth == 1 { Open::Nothing } else { Open::Comment(depth - 1) };
                ("comment", 2)
            }
            Open::Comment(depth) if self.has_nested_comments && text.starts_with("/*") => {
                *open = Open::Comment(depth + 1);
                ("comment", 2)
            }
            Open::Comment(_) => ("comment", one),
            Open::String(_, true) if text.starts_with('\\') => {
                ("string", text.ceil_char_boundary(2))
            }
            Open::String(end, _) if text.starts_with(end) => {
                *open = Open::Nothing;
                ("string", end.len())
            }
            Open::String(..) => ("string", one),
            Open::Nothing if text.starts_with("//") => ("comment", text.len()),
            Open::Nothing if text.starts_with("/*") => {
                *open = Open::Comment(1);
                ("comment", 2)
            }
            Open::Nothing => {
                match self.strings.iter().find(|(start, ..)| text.starts_with(start)) {
                    Some(&(start, end, has_escapes)) => {
                        *open = Open::String(end, has_escapes);
                        ("string", start.len())
                    }
                    None => self.word_or_sign(text).unwrap_or(("", one)),
                }
            }
        }
    }

    fn word_or_sign(&self, text: &str) -> Option<(&'static str, usize)> {
        let (word, after) = text.split_at(word_length(text));
        let is_among = |words: &str| words.split(' ').any(|known| known == word);
        let class = match text.chars().next()? {
            '\'' if let Some(length) = character_length(text) => return Some(("string", length)),
            // A lifetime, or a command for the preprocessor.
            '\'' | '#' => {
                return Some(("keyword", 1 + word_length(&text[1..]))).filter(|token| token.1 > 1);
            }
            _ if word.is_empty() => return None,
            '0'..='9' => {
                let fraction = after
                    .strip_prefix('.')
                    .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
                return Some((
                    "number",
                    word.len() + fraction.map_or(0, |rest| 1 + word_length(rest)),
                ));
            }
            _ if is_among(self.keywords) => "keyword",
            _ if is_among(CONSTANTS) => "number",
            first if first.is_uppercase() || is_among(self.types) => "type",
            _ if ["(", "!(", "![", "::<"].iter().any(|mark| after.starts_with(mark)) => "call",
            _ => "",
        };
        Some((class, word.len()))
    }
}

#[cfg(test)]
mod tests {
    fn classes(language: &str, code: &str) -> String {
        let pieces = super::lines(language, code.lines()).unwrap().concat();
        let coloured = pieces.into_iter().filter(|(class, _)| !class.is_empty());
        coloured.map(|(class, text)| format!("{class}:{text}")).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn quotes_and_comments_end_where_the_language_says() {
        let rust = classes("rust", "f::<'a>('\\'', 'é', r#\"a\"\\\"#) /* a /* b */\nc */ 1.5..x");
        let expected = "call:f|keyword:'a|string:'\\''|string:'é'|string:r#\"a\"\\\"#|\
                        comment:/* a /* b */|comment:c */|number:1.5";
        assert_eq!(rust, expected);
        let c = classes("c", "#if /* a /* b */ int \"\\\"\" // x");
        assert_eq!(c, "keyword:#if|comment:/* a /* b */|type:int|string:\"\\\"\"|comment:// x");
    }
}
