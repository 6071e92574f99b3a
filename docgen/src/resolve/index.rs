//! A book's index: topics in alphabetical order, each with its subtopics.

use std::collections::BTreeMap;

use serde::Serialize;

type SortKey = (bool, String, String);

/// Words sort without regard to case, after all operators.
pub(crate) fn sort_key(text: &str) -> SortKey {
    (text.starts_with(char::is_alphabetic), text.to_lowercase(), text.to_owned())
}

#[derive(Serialize)]
pub(crate) struct Entry<Place> {
    /// 0 for a topic, 1 for its subtopics, and so on.
    pub(crate) depth: usize,
    /// The first letter of the topic, if it starts with one.
    pub(crate) initial: String,
    pub(crate) title: String,
    pub(crate) places: Vec<Place>,
}

/// Entries by their path of terms, so that subtopics sort under their topic.
pub(crate) struct Index<Place>(BTreeMap<Vec<SortKey>, Entry<Place>>);

impl<Place> Index<Place> {
    pub(crate) fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// `terms` are the topic and subtopics, each as plain text and as it is set.
    pub(crate) fn add(&mut self, terms: Vec<(String, String)>, place: Place) {
        let first = terms.first().and_then(|(text, _)| text.chars().next());
        let initial = first.filter(|c| c.is_alphabetic()).map(|c| c.to_uppercase().to_string());
        let mut path = Vec::new();
        for (depth, (text, title)) in terms.into_iter().enumerate() {
            path.push(sort_key(&text));
            let initial = initial.clone().unwrap_or_default();
            self.0.entry(path.clone()).or_insert(Entry {
                depth,
                initial,
                title,
                places: Vec::new(),
            });
        }
        if let Some(entry) = self.0.get_mut(&path) {
            entry.places.push(place);
        }
    }

    pub(crate) fn into_entries(self) -> Vec<Entry<Place>> {
        self.0.into_values().collect()
    }
}
