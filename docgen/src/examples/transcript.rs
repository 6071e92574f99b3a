//! Finds the `In>` and `Out>` lines of a book's examples.

use crate::base::source::Span;
use crate::document::book::Book;
use crate::document::tree::{self, Block, Code, Examples, Role, plain};

pub(super) struct Example {
    /// The `In>` line.
    pub(super) place: Span,
    /// With the lines that a backslash joins to it.
    pub(super) input: String,
    pub(super) last_input_line: usize,
    /// The lines before `Out>`: more input, or what it prints. Only a parser can tell which.
    pub(super) between: Vec<Span>,
    /// From after `Out>`.
    pub(super) output: Vec<Span>,
    pub(super) tested: bool,
}

impl Example {
    pub(super) fn shown_value(&self) -> Option<String> {
        (!self.output.is_empty()).then(|| joined(&self.output).trim().into())
    }
}

pub(super) fn joined(lines: &[Span]) -> String {
    lines.iter().map(Span::text).collect::<Vec<_>>().join("\n")
}

/// The examples of one entry or section.
pub(super) struct Session {
    pub(super) name: String,
    pub(super) examples: Vec<Example>,
}

/// With `all`, transcripts in running text are examples too.
pub(super) fn sessions(book: &Book, all: bool) -> Vec<Session> {
    let mut found = Vec::new();
    for (position, chapter) in book.chapters.iter().enumerate() {
        // A note in a title may have examples too.
        let title =
            if position == 0 { book.blurb_with_asides() } else { chapter.heading.title.clone() };
        let title = Block::Paragraph(title);
        for blocks in [vec![&title]].into_iter().chain(tree::stretches(&chapter.blocks)) {
            let name = match blocks[0] {
                Block::Entry(commands) => {
                    commands.iter().map(|command| &*command.name).collect::<Vec<_>>().join(", ")
                }
                Block::Heading(heading) => plain(&heading.title),
                _ => plain(&chapter.heading.title),
            };
            let examples = collect(&blocks, all.then_some(Examples::Tested));
            found.extend((!examples.is_empty()).then_some(Session { name, examples }));
        }
    }
    found
}

fn collect<'a>(blocks: &[&'a Block], in_text: Option<Examples>) -> Vec<Example> {
    let (mut examples, mut mode, mut role, mut follows_code) =
        (Vec::new(), in_text, None::<&Role>, false);
    let mut visit = |block: &'a Block| {
        let mut is_code = false;
        match (block, role.take()) {
            (Block::Topic(topic, _), _) => mode = topic.examples.or(in_text),
            (Block::SeeAlso(_) | Block::Heading(_), _) => mode = in_text,
            (Block::Role(next), _) => role = Some(next),
            (Block::Code(Code { lines, .. }), Some(Role::Transcript(own))) => {
                read(lines, *own, false, &mut examples)
            }
            (Block::Code(Code { lines, .. }), None) if let Some(mode) = mode => {
                read(lines, mode, follows_code, &mut examples);
                is_code = true;
            }
            _ => {}
        }
        follows_code = is_code;
    };
    blocks.iter().for_each(|&block| tree::each_block(std::slice::from_ref(block), &mut visit));
    examples
}

/// `is_open` if the last example may go on here, with only a blank line between.
fn read(lines: &[Span], mode: Examples, mut is_open: bool, examples: &mut Vec<Example>) {
    let (mut output_goes_on, mut quotes) = (false, 0);
    for line in lines {
        let text = line.text();
        let input = text.trim_start().strip_prefix("In>");
        match (examples.last_mut().filter(|_| is_open), input) {
            (Some(open), _)
                if open.between.is_empty()
                    && open.output.is_empty()
                    && open.input.ends_with('\\') =>
            {
                open.input.pop();
                open.input += input.unwrap_or(text);
                open.last_input_line = line.line();
            }
            (_, Some(input)) => {
                examples.push(Example {
                    place: line.clone(),
                    input: input.trim().to_owned(),
                    last_input_line: line.line(),
                    between: Vec::new(),
                    output: Vec::new(),
                    tested: mode == Examples::Tested,
                });
                (is_open, output_goes_on) = (true, false);
            }
            // What an input prints need not end its line.
            (Some(open), None) if open.output.is_empty() => match text.split_once("Out>") {
                Some((printed, output)) => {
                    (output_goes_on, quotes) =
                        (!output.ends_with(';'), output.matches('"').count());
                    open.between.extend((!printed.trim().is_empty()).then(|| line.of(printed)));
                    open.output.push(line.of(output));
                }
                None => open.between.push(line.clone()),
            },
            (Some(open), None) if output_goes_on => {
                // A blank line ends a result, unless it stands in a string.
                let is_end = text.is_empty() && quotes.is_multiple_of(2);
                quotes += text.matches('"').count();
                output_goes_on = !is_end && !text.ends_with(';');
                open.output.extend((!is_end).then(|| line.clone()));
            }
            _ => {}
        }
    }
}
