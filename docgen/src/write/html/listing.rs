//! The functions of all books by letter, and where an index points.

use serde::Serialize;

use crate::resolve::index::sort_key;

#[derive(Serialize, PartialEq)]
pub(super) struct Function {
    /// Plain text.
    pub(super) name: String,
    pub(super) url: String,
    pub(super) summary: String,
}

#[derive(Serialize)]
pub(super) struct Letter<'a> {
    letter: String,
    functions: Vec<&'a Function>,
}

pub(super) fn by_initial<'a>(functions: impl Iterator<Item = &'a Function>) -> Vec<Letter<'a>> {
    let mut functions: Vec<_> = functions.collect();
    functions.sort_by_cached_key(|function| sort_key(&function.name));
    let initial = |function: &Function| match function.name.chars().next() {
        Some(letter) if letter.is_alphabetic() => letter.to_uppercase().to_string(),
        _ => "Operators".to_owned(),
    };
    let groups = functions.chunk_by(|a, b| initial(a) == initial(b));
    groups.map(|group| Letter { letter: initial(group[0]), functions: group.to_vec() }).collect()
}

#[derive(Serialize, PartialEq)]
pub(super) struct Mention {
    pub(super) url: String,
    /// The number of the section or chapter.
    pub(super) number: String,
}
