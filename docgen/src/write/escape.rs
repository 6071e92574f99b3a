//! Keeps text as text in HTML and in addresses.

use std::fmt::Write;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::document::tree::{Attributes, Target};

pub(crate) fn push_text(html: &mut String, mut text: &str) {
    // The last starts the second range of control characters.
    let may_change = |byte: u8| matches!(byte, b'&' | b'<' | b'>' | b'"' | ..b' ' | 0x7f | 0xc2);
    while let Some(at) = text.bytes().position(may_change) {
        html.push_str(&text[..at]);
        let mut rest = text[at..].chars();
        match rest.next() {
            Some('&') => html.push_str("&amp;"),
            Some('<') => html.push_str("&lt;"),
            Some('>') => html.push_str("&gt;"),
            Some('"') => html.push_str("&quot;"),
            Some(c) if c.is_control() && !c.is_whitespace() => {
                html.push(char::REPLACEMENT_CHARACTER)
            }
            other => html.extend(other),
        }
        text = rest.as_str();
    }
    html.push_str(text);
}

pub(crate) fn text(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    push_text(&mut html, text);
    html
}

/// Each with a space before it.
pub(crate) fn attributes(attributes: &Attributes) -> String {
    attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", text(value))).collect()
}

/// A relative path, percent-encoded.
pub(crate) fn path(path: &str) -> String {
    path.split('/').map(url).collect::<Vec<_>>().join("/")
}

/// A file name or fragment, percent-encoded.
pub(crate) fn url(part: &str) -> String {
    part.bytes().fold(String::new(), |mut url, byte| {
        if byte.is_ascii_alphanumeric() || b"-._~!*".contains(&byte) {
            url.push(byte.into());
        } else {
            let _ = write!(url, "%{byte:02X}");
        }
        url
    })
}

/// An address as an author wrote it, with what no address may hold percent-encoded.
pub(crate) fn address(address: &str) -> String {
    const UNSAFE: &AsciiSet = &CONTROLS.add(b' ').add(b'\\').add(b'"').add(b'<').add(b'>');
    utf8_percent_encode(address, UNSAFE).to_string()
}

impl Target {
    /// The address of what lies outside the books.
    pub(crate) fn url(&self) -> Option<String> {
        match self {
            Self::Url(url) => Some(address(url)),
            Self::File { name, rest } => Some(path(name) + &address(rest)),
            _ => None,
        }
    }
}
