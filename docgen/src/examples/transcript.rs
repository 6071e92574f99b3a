//! Finds the `In>` and `Out>` lines of a book's examples.

use crate::source::Span;
use crate::tree::{Block, Book, Examples, Level};

pub(super) struct Example {
    /// The `In>` line.
    pub(super) place: Span,
    /// With the lines that a backslash joins to it.
    pub(super) input: String,
    /// The lines before `Out>`: more input, or what it prints. Only a parser can tell which.
    pub(super) between: Vec<String>,
    pub(super) output: Option<String>,
    pub(super) tested: bool,
}

/// The examples of each entry or section that has any.
pub(super) fn sessions(book: &Book) -> Vec<Vec<Example>> {
    let starts_session = |block: &Block| match block {
        Block::Heading(heading) => heading.level != Level::Minor,
        other => matches!(other, Block::Entry(_)),
    };
    let stretches = book.chapters.iter().flat_map(|chapter| chapter.blocks.split(starts_session));
    let session = |blocks| {
        let mut examples = Vec::new();
        collect(blocks, &mut None, &mut examples);
        (!examples.is_empty()).then_some(examples)
    };
    stretches.filter_map(session).collect()
}

fn collect(blocks: &[Block], mode: &mut Option<Examples>, examples: &mut Vec<Example>) {
    for block in blocks {
        match (block, *mode) {
            (Block::Topic(topic), _) => *mode = topic.examples,
            (Block::SeeAlso(_) | Block::Heading(_), _) => *mode = None,
            (Block::List { items, .. }, _) => {
                items.iter().for_each(|item| collect(item, mode, examples))
            }
            (Block::Code(lines), Some(mode)) => read(lines, mode == Examples::Tested, examples),
            _ => {}
        }
    }
}

fn read(lines: &[Span], tested: bool, examples: &mut Vec<Example>) {
    let mut output_goes_on = false;
    for line in lines {
        let text = line.text();
        let input = text.trim_start().strip_prefix("In>");
        match (examples.last_mut(), input) {
            (Some(open), _)
                if open.between.is_empty()
                    && open.output.is_none()
                    && open.input.ends_with('\\') =>
            {
                open.input.pop();
                open.input += input.unwrap_or(text);
            }
            (_, Some(input)) => {
                let (place, input) = (line.clone(), input.trim().to_owned());
                examples.push(Example { place, input, between: Vec::new(), output: None, tested });
                output_goes_on = false;
            }
            // What an input prints need not end its line.
            (Some(open @ Example { output: None, .. }), None) => match text.split_once("Out>") {
                Some((_, output)) => {
                    output_goes_on = !output.ends_with(';');
                    open.output = Some(output.trim().to_owned());
                }
                None => open.between.push(text.to_owned()),
            },
            (Some(Example { output: Some(output), .. }), None) if output_goes_on => {
                // A blank line ends a result, unless it stands in a string.
                output_goes_on = !text.ends_with(';')
                    && (!text.is_empty() || output.matches('"').count() % 2 == 1);
                *output += &format!("\n{text}");
            }
            _ => {}
        }
    }
}
