//! Keeps text as text in HTML and in addresses.

use std::fmt::Write;

use crate::document::tree::Target;

pub(crate) fn push_text(html: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '"' => html.push_str("&quot;"),
            c if c.is_control() && !c.is_whitespace() => html.push(char::REPLACEMENT_CHARACTER),
            c => html.push(c),
        }
    }
}

pub(crate) fn text(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    push_text(&mut html, text);
    html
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

impl Target {
    /// The address of what lies outside the books.
    pub(crate) fn url(&self) -> Option<String> {
        match self {
            Self::Url(url) => Some(url.clone()),
            Self::File { name, rest } => Some(path(name) + rest),
            _ => None,
        }
    }
}
