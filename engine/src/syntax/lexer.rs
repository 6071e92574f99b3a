//! Splits text into tokens. It knows no operators: the parser cuts a run such as `*-` in two.

use super::Reader;
use crate::symbols::Symbols;
use crate::{ErrorKind, Expr, Result, number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    /// A run of operator characters.
    Signs,
    Number,
    String,
    /// One of `(){}[],;`.
    Punctuation(u8),
    End,
}

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) line: u32,
}

pub(super) fn is_sign(c: char) -> bool {
    matches!(c, '~' | '`' | '!' | '@' | '#' | '$' | '^' | '&' | '*' | '-' | '=' | '+')
        || matches!(c, ':' | '<' | '>' | '?' | '/' | '\\' | '|')
}

/// An accent may be a character of its own.
pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '\'' | '\u{300}'..='\u{36f}')
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// A run of signs, up to any comment. The parser has it read again after each operator that it cuts
/// off, so its length is bounded.
fn signs_length(text: &str) -> usize {
    const LONGEST: usize = 256;
    let bytes = &text.as_bytes()[..text.len().min(LONGEST)];
    let ends = |&at: &usize| {
        !is_sign(bytes[at].into())
            || bytes[at] == b'/' && matches!(bytes.get(at + 1), Some(b'/' | b'*'))
    };
    (1..bytes.len()).find(ends).unwrap_or(bytes.len())
}

/// Both quotes included; `None` if the string does not end.
fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

/// A backslash stands for nothing but makes the next character literal.
fn unescape(quoted: &str) -> String {
    let mut characters = quoted[1..quoted.len() - 1].chars();
    let mut text = String::with_capacity(quoted.len());
    while let Some(c) = characters.next() {
        text.extend(if c == '\\' { characters.next() } else { Some(c) });
    }
    text
}

impl Reader {
    pub(crate) fn next_token(&mut self) -> Result<Token> {
        self.skip_blanks()?;
        let (start, line, rest) = (self.position, self.line, self.rest());
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some(c @ ('(' | ')' | '{' | '}' | '[' | ']' | ',' | ';')) => {
                (Kind::Punctuation(c as u8), 1)
            }
            Some('"') => {
                let length = string_length(rest).ok_or_else(|| self.unclosed("string"))?;
                self.skip(length);
                return Ok(Token { kind: Kind::String, start, end: self.position, line });
            }
            Some('0'..='9' | '.') => match number::literal_length(rest) {
                0 => (Kind::Signs, run_length(rest, |c| c == '.')),
                length => (Kind::Number, length),
            },
            Some(c) if is_word(c) => (Kind::Name, run_length(rest, is_word)),
            Some(c) if is_sign(c) => (Kind::Signs, signs_length(rest)),
            Some(c) if c.is_control() => {
                let message = format!("unexpected control character U+{:04X}", u32::from(c));
                return Err(self.error(ErrorKind::Syntax, start, line, message));
            }
            Some(c) => (Kind::Signs, c.len_utf8()),
        };
        self.position += length;
        Ok(Token { kind, start, end: self.position, line })
    }

    /// The first byte of the next token.
    pub(super) fn peek(&mut self) -> Option<u8> {
        let here = (self.position, self.line);
        // An open comment is reported when it is reached.
        let _ = self.skip_blanks();
        let byte = self.rest().bytes().next();
        (self.position, self.line) = here;
        byte
    }

    /// A tag, or the text up to the next tag; `None` at the end.
    pub(crate) fn next_xml_token(&mut self, keep_spaces: bool) -> Option<&str> {
        if !keep_spaces {
            self.skip(run_length(self.rest(), char::is_whitespace));
        }
        let rest = self.rest();
        let length = if rest.starts_with('<') {
            rest.find('>').map_or(rest.len(), |at| at + 1)
        } else {
            run_length(rest, |c| c != '<')
        };
        self.skip(length);
        (length > 0).then(|| &self.text[self.position - length..self.position])
    }

    pub(crate) fn spelling(&self, token: Token) -> &str {
        &self.text[token.start..token.end]
    }

    /// The atom that a token stands for.
    pub(crate) fn atom(&self, token: Token, symbols: &mut Symbols) -> Result<Expr> {
        let text = self.spelling(token);
        if token.kind == Kind::String {
            return Ok(unescape(text).into());
        }
        if token.kind == Kind::Number
            && let Some(number) = number::parse(text)
        {
            return number.map_err(|error| {
                self.error(ErrorKind::Syntax, token.start, token.line, error.message().into())
            });
        }
        Ok(symbols.intern(text).into())
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            let rest = self.rest();
            let length = match rest.as_bytes() {
                [b' ' | b'\t', ..] => {
                    self.position += 1;
                    continue;
                }
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => {
                    rest[2..].find("*/").ok_or_else(|| self.unclosed("comment"))? + 4
                }
                [b'!'..=b'~', ..] => return Ok(()),
                _ => run_length(rest, char::is_whitespace),
            };
            if length == 0 {
                return Ok(());
            }
            self.skip(length);
        }
    }

    fn unclosed(&self, what: &str) -> crate::Error {
        let message = format!("this {what} is never closed");
        self.error(ErrorKind::Incomplete, self.position, self.line, message)
    }
}
