//! Alphabetical lists: the functions of all books, and the index of one.

use std::collections::BTreeMap;

use serde::Serialize;

#[derive(Serialize)]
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

/// Words sort without regard to case, after all operators.
fn sort_key(text: &str) -> (bool, String, String) {
    (text.starts_with(char::is_alphabetic), text.to_lowercase(), text.to_owned())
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

#[derive(Serialize)]
pub(super) struct IndexEntry {
    /// 0 for a topic, 1 for its subtopics, and so on.
    depth: usize,
    title: String,
    places: Vec<Mention>,
}

#[derive(Serialize)]
pub(super) struct Mention {
    pub(super) url: String,
    /// The number of the section or chapter.
    pub(super) number: String,
}

/// Entries by their path of terms, so that subtopics sort under their topic.
#[derive(Default)]
pub(super) struct Index(BTreeMap<Vec<(bool, String, String)>, IndexEntry>);

impl Index {
    /// `terms` are the topic and subtopics, each as plain text and as HTML.
    pub(super) fn add(&mut self, terms: Vec<(String, String)>, mention: Mention) {
        let mut path = Vec::new();
        for (depth, (text, title)) in terms.into_iter().enumerate() {
            path.push(sort_key(&text));
            self.0.entry(path.clone()).or_insert(IndexEntry { depth, title, places: Vec::new() });
        }
        if let Some(entry) = self.0.get_mut(&path) {
            entry.places.push(mention);
        }
    }

    pub(super) fn into_entries(self) -> Vec<IndexEntry> {
        self.0.into_values().collect()
    }
}
