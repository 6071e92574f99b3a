//! Completes the outline of a book whose chapters have all been read.

use std::mem;

use crate::document::book::{Book, Line, LineKind};

/// Gives each chapter a line, and each line that is to have a number its number.
pub(super) fn complete(book: &mut Book) {
    book.outline = with_every_chapter(mem::take(&mut book.outline), book.chapters.len());
    let mut counts: Vec<usize> = Vec::new();
    for line in &mut book.outline {
        if let Some(number) = &mut line.number {
            counts.resize(line.depth + 1, 0);
            counts[line.depth] += 1;
            *number = counts.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
        }
        if let LineKind::Chapter(position) = line.kind {
            book.chapters[position].heading.number = line.number.clone().unwrap_or_default();
        }
    }
}

/// A chapter that no line names comes after the one before it, and is of the same kind.
fn with_every_chapter(listed: Vec<Line>, chapter_count: usize) -> Vec<Line> {
    let position =
        |line: &Line| if let LineKind::Chapter(own) = line.kind { Some(own) } else { None };
    let starts: Vec<_> = listed.iter().filter_map(position).chain([chapter_count]).collect();
    let line_for = |chapter, depth, number| Line {
        kind: LineKind::Chapter(chapter),
        title: Vec::new(),
        depth,
        number,
    };
    let mut lines: Vec<_> = (1..starts[0]).map(|at| line_for(at, 0, Some(String::new()))).collect();
    let mut ends = starts[1..].iter();
    for line in listed {
        let further = position(&line).map_or(0..0, |own| own + 1..*ends.next().unwrap_or(&0));
        let (depth, number) = (line.depth, line.number.clone());
        lines.push(line);
        lines.extend(further.map(|chapter| line_for(chapter, depth, number.clone())));
    }
    lines
}
