//! Markdown, with HTML, formulas and includes.
//!
//! ```text
//! file → splice includes → mask formulas → pulldown-cmark and html5gum → nodes → the tree
//! ```

mod autolink;
mod blocks;
mod dollars;
mod elements;
mod fence;
mod front_matter;
mod html;
mod include;
mod inline;
mod nodes;
mod notes;
mod spliced;
mod summary;
mod table;

use std::sync::Arc;

use self::blocks::Reader;
pub(super) use self::summary::{Listed, read_summary};
use super::{Contents, Reading, with_comments};
use crate::base::source::SourceFile;

/// A non-breaking space beside the mark of a heading, an item or a fence would undo the mark.
fn with_plain_marks(file: &Arc<SourceFile>) -> Arc<SourceFile> {
    if !file.text.contains('\u{a0}') {
        return file.clone();
    }
    let plain = |line: &str| {
        let is_mark = |c: char| c.is_whitespace() || c.is_ascii_digit() || "#-*+>.".contains(c);
        let marks = line.len() - line.trim_start_matches(is_mark).len();
        let end = if line[marks..].starts_with("```") { line.len() } else { marks };
        line[..end].replace('\u{a0}', " ") + &line[end..]
    };
    SourceFile::new(file.path.clone(), file.text.split_inclusive('\n').map(plain).collect())
}

pub(super) fn read(file: &Arc<SourceFile>, reading: &mut Reading) -> Contents {
    let file = &with_plain_marks(file);
    let front_matter = front_matter::at_start(&file.text);
    let (text, own_title) = include::splice(file, front_matter.len(), reading);
    let (nodes, notes) = nodes::parse(&text, reading);
    let mut reader = Reader::new(file, &notes, text.text.len(), reading);
    if !front_matter.is_empty() {
        reader.comments.push((0, front_matter.trim_end().into()));
    }
    let parts = reader.parts(&nodes);
    reader.warn_of_unused_notes();
    Contents {
        parts: with_comments(parts, reader.comments),
        listed: Vec::new(),
        page_title: own_title.or_else(|| front_matter::title(front_matter)),
        excerpted_chapters: reader.excerpted_chapters,
    }
}
