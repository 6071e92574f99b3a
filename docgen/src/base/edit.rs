//! Replaces whole lines in the bytes of a file, and changes no other byte.

use std::collections::{BTreeMap, BTreeSet};

use yacas_engine::{decode, encode_like};

/// Lines are counted from 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Edits {
    pub(crate) removed: BTreeSet<usize>,
    /// By the line that they follow; 0 for the start of the file.
    pub(crate) added: BTreeMap<usize, Vec<String>>,
}

/// Each line as its content and its line end.
fn split<'a>(mut bytes: &'a [u8], ends: &[Vec<u8>; 3]) -> Vec<(&'a [u8], &'a [u8])> {
    let mut lines = Vec::new();
    loop {
        let end_at =
            |at: usize| Some((at, ends.iter().find(|end| bytes[at..].starts_with(end))?.len()));
        let Some((at, length)) = (0..bytes.len()).step_by(ends[2].len()).find_map(end_at) else {
            lines.push((bytes, &bytes[..0]));
            return lines;
        };
        lines.push((&bytes[..at], &bytes[at..at + length]));
        bytes = &bytes[at + length..];
    }
}

impl Edits {
    pub(crate) fn add(&mut self, after: usize, line: String) {
        self.added.entry(after).or_default().push(line);
    }

    /// `new` is given the number of the line before, and the added one.
    fn splice<T>(&self, old: Vec<T>, new: impl Fn(usize, &str) -> Option<T>) -> Option<Vec<T>> {
        let mut lines = Vec::new();
        for (number, line) in [None].into_iter().chain(old.into_iter().map(Some)).enumerate() {
            lines.extend(line.filter(|_| !self.removed.contains(&number)));
            for added in self.added.get(&number).into_iter().flatten() {
                lines.push(new(number, added)?);
            }
        }
        Some(lines)
    }

    /// `None` if the file's encoding cannot hold the new lines.
    pub(crate) fn apply(&self, bytes: &[u8]) -> Option<Vec<u8>> {
        let encode = |text: &str| encode_like(bytes, text);
        let ends = [encode("\r\n")?, encode("\r")?, encode("\n")?];
        let mut edited =
            encode("\u{feff}").filter(|mark| bytes.starts_with(mark)).unwrap_or_default();
        let old = split(&bytes[edited.len()..], &ends);
        let usual_end = Some(old[0].1).filter(|end| !end.is_empty()).unwrap_or(&ends[2]);
        let kept = old.iter().map(|&(content, end)| (content.to_vec(), end)).collect();
        // A new line ends as the one before it does.
        let lines =
            self.splice(kept, |after, line| Some((encode(line)?, old[after.saturating_sub(1)].1)))?;
        // As before, only the last line has no line end.
        for (position, (content, end)) in lines.iter().enumerate() {
            edited.extend(content);
            if position + 1 < lines.len() {
                edited.extend(if end.is_empty() { usual_end } else { end });
            }
        }
        // New bytes can change which encoding the file is taken to have.
        let text = decode(bytes);
        let meant =
            self.splice(text.split('\n').map(String::from).collect(), |_, line| Some(line.into()))?;
        (decode(&edited) == meant.join("\n")).then_some(edited)
    }
}
