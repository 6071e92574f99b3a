//! Makes the changes of blocks in the bytes of the documents.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::place::Change;
use crate::base::Diagnostic;
use crate::base::edit::Edits;
use crate::base::source::{Kind, Span, kind};
use crate::document::code::{Listings, whole_line};
use crate::project::Project;

/// At one line of a block.
struct LineEdit<'a> {
    block: &'a [Span],
    position: usize,
    action: Action<'a>,
}

enum Action<'a> {
    Remove,
    AddBefore(&'a [String]),
    AddAfter(&'a [String]),
}

/// `changes` are by listing.
pub(super) fn edited(
    project: &Project,
    listings: &Listings,
    changes: &BTreeMap<usize, Change>,
) -> Result<BTreeMap<PathBuf, Vec<u8>>, Diagnostic> {
    let mut documents = BTreeMap::<&Path, Vec<_>>::new();
    for (&listing, Change { removed, added }) in changes {
        let block = &listings.all[listing].code.lines[..];
        let removals = removed.iter().map(|&position| (position, Action::Remove));
        // The lines of a block may come from several files. New ones stand where the line that they
        // replace did, or else after the one before.
        let additions =
            added.iter().map(|(&gap, lines)| match gap == 0 || removed.contains(&gap) {
                true => (gap, Action::AddBefore(lines)),
                false => (gap - 1, Action::AddAfter(lines)),
            });
        for (position, action) in removals.chain(additions) {
            let own = documents.entry(&block[position].file.path).or_default();
            own.push(LineEdit { block, position, action });
        }
    }
    let edit = |(path, edits): (&Path, Vec<_>)| {
        let new = project.bytes_to_edit(path).and_then(|bytes| apply(&edits, path, &bytes));
        let refusal = |reason| Diagnostic::file_error(path, format!("cannot edit it: {reason}"));
        Ok((path.to_owned(), new.map_err(refusal)?))
    };
    documents.into_iter().map(edit).collect()
}

fn apply(line_edits: &[LineEdit], path: &Path, bytes: &[u8]) -> Result<Vec<u8>, String> {
    let (text, mut edits) = (yacas_engine::decode(bytes), Edits::default());
    let source: Vec<_> = text.split('\n').collect();
    for LineEdit { block, position, action } in line_edits {
        let number = block[*position].line();
        let (after, lines) = match action {
            Action::AddBefore(lines) => (number - 1, lines),
            Action::AddAfter(lines) => (number, lines),
            Action::Remove => {
                edits.removed.insert(number);
                continue;
            }
        };
        let margin = margin(block, *position, &source);
        // In the markup, a line without its TAB would end the block.
        let blank = if kind(path) == Kind::Markdown { margin.trim_end() } else { margin };
        let whole =
            |line: &String| if line.is_empty() { blank.into() } else { [margin, line].concat() };
        // Lines that are included twice are edited once.
        edits.added.insert(after, lines.iter().map(whole).collect());
    }
    edits.apply(bytes).ok_or_else(|| "its encoding lacks a character of the edit".into())
}

/// What stands before the code on the lines of a block, near this position.
fn margin<'a>(lines: &[Span], position: usize, source: &[&'a str]) -> &'a str {
    let near = lines[position..].iter().chain(lines[..position].iter().rev());
    let mut own = near.filter(|line| line.file.path == lines[position].file.path);
    let margin = |line: &Span| source.get(line.line() - 1)?.strip_suffix(&whole_line(line));
    let of_code = own.clone().filter(|line| !line.text().trim().is_empty()).find_map(margin);
    of_code.or_else(|| own.find_map(margin)).unwrap_or_default()
}
