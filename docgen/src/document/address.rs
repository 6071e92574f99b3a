//! The names of pages and anchors, and the way from one page to another.

use std::path::{Component, Path};

use crate::base::source::has_suffix;

/// Any link may use these: none of them runs anything.
const SCHEMES: [&str; 12] = [
    "http", "https", "ftp", "mailto", "tel", "sms", "irc", "ircs", "xmpp", "matrix", "news", "git",
];

/// These run code, or reach the reader's own files and programs. So do those that start with `ms-`.
const HARMFUL_SCHEMES: [&str; 18] = [
    "javascript",
    "vbscript",
    "livescript",
    "data",
    "blob",
    "about",
    "view-source",
    "jar",
    "mhtml",
    "file",
    "filesystem",
    "res",
    "resource",
    "chrome",
    "intent",
    "run",
    "search-ms",
    "smb",
];

pub(crate) fn numbered_page(book: &str, chapter: usize) -> String {
    match chapter {
        0 => format!("{book}manual.html"),
        _ => format!("{book}chapter{chapter}.html"),
    }
}

/// The page that is named after a file, given its path from the book's folder.
pub(crate) fn page_of_file(path: &Path) -> String {
    let is_name = |part: &Component| matches!(part, Component::Normal(_));
    let path = with_slashes(path.components().filter(is_name));
    let stem = without_suffix(without_suffix(&path, &[".md", ".txt"]), &[".chapt", ".book"]);
    match stem.rsplit('/').next() {
        Some(name) if name.eq_ignore_ascii_case("readme") => format!("{}index.html", folder(stem)),
        _ => format!("{stem}.html"),
    }
}

pub(crate) fn with_slashes(names: impl IntoIterator<Item = impl AsRef<Path>>) -> String {
    let names = names.into_iter().map(|name| name.as_ref().to_string_lossy().into_owned());
    names.collect::<Vec<_>>().join("/")
}

pub(crate) fn without_suffix<'a>(name: &'a str, suffixes: &[&str]) -> &'a str {
    let suffix = suffixes.iter().find(|suffix| has_suffix(name.as_ref(), suffix));
    &name[..name.len() - suffix.map_or(0, |suffix| suffix.len())]
}

/// Empty, or up to and with the last slash.
pub(crate) fn folder(path: &str) -> &str {
    &path[..path.rfind('/').map_or(0, |at| at + 1)]
}

/// The path, and the query or fragment after it.
pub(crate) fn split(address: &str) -> (&str, &str) {
    address.split_at(address.find(['#', '?']).unwrap_or(address.len()))
}

/// What stands before a colon that no slash precedes. A browser may find a scheme there, even
/// among spaces and control characters.
pub(crate) fn scheme(address: &str) -> Option<String> {
    let end = address.find([':', '/', '#', '?'])?;
    address[end..].starts_with(':').then(|| address[..end].to_ascii_lowercase())
}

/// Whether a reader can follow it without harm.
pub(crate) fn is_safe(address: &str) -> bool {
    scheme(address).is_none_or(|scheme| SCHEMES.contains(&scheme.as_str()))
}

/// An address that is its own text hides nothing, so it may have any scheme not known to do harm.
pub(crate) fn is_safe_when_shown(address: &str) -> bool {
    scheme(address).is_some_and(|scheme| {
        let is_name = scheme.len() > 1
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
        is_name && !scheme.starts_with("ms-") && !HARMFUL_SCHEMES.contains(&scheme.as_str())
    })
}

/// Whether it names another file by the way there from the page.
pub(crate) fn is_relative(address: &str) -> bool {
    !address.is_empty() && !address.starts_with(['/', '#', '?']) && scheme(address).is_none()
}

/// A path that starts with a name and a colon would be taken for a scheme.
fn as_relative(path: String) -> String {
    if is_relative(&path) { path } else { format!("./{path}") }
}

/// An address on a page in `folder`, as it leads from the top of the site.
pub(crate) fn from_top(folder: &str, address: &str) -> String {
    if !is_relative(address) {
        return address.into();
    }
    let ((path, rest), mut steps) = (split(address), Vec::new());
    for step in folder.split_terminator('/').chain(path.split('/')) {
        match step {
            "." => {}
            ".." if steps.last().is_some_and(|last| *last != "..") => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    as_relative(steps.join("/")) + rest
}

/// An address that leads from the top of the site, as it is on a page in `folder`.
pub(crate) fn from_folder(folder: &str, address: &str) -> String {
    if !is_relative(address) {
        return address.into();
    }
    let (mut folder, mut address) = (folder, address);
    while let Some((first, deeper)) = folder.split_once('/')
        && let Some(rest) = address.strip_prefix(first).and_then(|rest| rest.strip_prefix('/'))
    {
        (folder, address) = (deeper, rest);
    }
    as_relative("../".repeat(folder.matches('/').count()) + address)
}

/// The words of a heading, joined by hyphens: its id on a numbered page.
pub(crate) fn slug(title: &str) -> String {
    let words: Vec<_> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "section".into() } else { words.join("-").to_lowercase() }
}

/// As GitHub and mdBook name a heading.
pub(crate) fn link_name(title: &str) -> String {
    let part = |c: char| match c {
        c if c.is_whitespace() => Some('-'),
        c => Some(c).filter(|&c| c.is_alphanumeric() || c == '-' || c == '_'),
    };
    title.chars().filter_map(part).collect::<String>().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_are_named_as_mdbook_names_them() {
        let pages = ["./a/b.md", "a/README.md", "../Readme.md", "x.chapt.txt", "no-readme.md"];
        let expected = ["a/b.html", "a/index.html", "index.html", "x.html", "no-readme.html"];
        assert_eq!(pages.map(|path| page_of_file(path.as_ref())), expected);
    }

    #[test]
    fn an_address_is_the_same_after_the_way_to_the_top_and_back() {
        for address in ["c.html#x/../y", "../d/c.html", "../../../std/", "/a", "#b", "http://a/b"] {
            assert_eq!(from_folder("a/b/", &from_top("a/b/", address)), address);
        }
        assert_eq!(from_top("a/b/", "./../c.html"), "a/c.html");
    }

    #[test]
    fn no_path_turns_into_a_scheme() {
        assert_eq!(from_top("", "./javascript:x"), "./javascript:x");
        assert_eq!(from_folder("a/", "a/javascript:x"), "./javascript:x");
        assert!(!is_safe(" Java\tScript:x") && is_safe("HTTPS://a") && is_safe("a/b:c"));
    }
}
