//! Puts new outputs into the bytes of a file, and changes no other byte.

use std::collections::{BTreeMap, HashSet};

use yacas_engine::{decode, encode_like};

/// Lines are counted from 1.
#[derive(Debug, Clone)]
pub(super) struct Edit {
    /// New lines get its indent and its line end.
    pub(super) input_line: usize,
    pub(super) removed: Vec<usize>,
    pub(super) after: usize,
    pub(super) lines: Vec<String>,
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

/// `None` if the file's encoding lacks a character, or its examples are no longer where they were.
pub(super) fn apply(bytes: &[u8], edits: &[&Edit]) -> Option<Vec<u8>> {
    let encode = |text: &str| encode_like(bytes, text);
    let ends = [encode("\r\n")?, encode("\r")?, encode("\n")?];
    let (old, text) = (split(bytes, &ends), decode(bytes));
    let decoded: Vec<_> = text.split('\n').collect();
    let usual_end = Some(old[0].1).filter(|end| !end.is_empty()).unwrap_or(&ends[2]);

    let removed: HashSet<_> = edits.iter().flat_map(|edit| &edit.removed).collect();
    let mut added = BTreeMap::<usize, Vec<_>>::new();
    for edit in edits {
        let indent = decoded.get(edit.input_line - 1)?.split_once("In>")?.0;
        for line in &edit.lines {
            let content = encode(&format!("{indent}{line}"))?;
            added.entry(edit.after).or_default().push((content, old.get(edit.input_line - 1)?.1));
        }
    }
    let mut lines = Vec::new();
    for (number, &(content, end)) in (1..).zip(&old) {
        lines.extend((!removed.contains(&number)).then(|| (content.to_vec(), end)));
        lines.extend(added.remove(&number).unwrap_or_default());
    }
    // As before, only the last line has no line end.
    let mut updated = Vec::new();
    for (position, (content, end)) in lines.iter().enumerate() {
        updated.extend(content);
        if position + 1 < lines.len() {
            updated.extend(if end.is_empty() { usual_end } else { end });
        }
    }
    Some(updated)
}
