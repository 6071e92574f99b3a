//! Says in plainer terms what the markup and the calls have no form for, and notes what that costs.

use super::Losses;
use crate::document::tree::{
    self, Block, Code, Definition, Formula, Heading, Inline, Level, List, Look, Table,
};

fn text(words: &str) -> Inline {
    Inline::Text(words.into())
}

fn title(words: &str) -> Block {
    Block::Paragraph(vec![Inline::Emphasis(vec![text(words)])])
}

fn bullets(items: Vec<Vec<Block>>) -> Block {
    Block::List(List { start: None, is_tight: false, items })
}

/// What stands for a block that those formats lack. For any other, it is that block.
pub(super) fn block(block: &Block, losses: &mut Losses) -> Vec<Block> {
    let (loss, blocks) = match block {
        Block::Rule => ("a rule became a line of text", vec![Block::Paragraph(vec![text("⁂")])]),
        Block::Quote(blocks) => ("a quotation became plain text", blocks.clone()),
        Block::Alert(kind, blocks) => {
            ("an alert became plain text", [&[title(kind)], &blocks[..]].concat())
        }
        Block::Element(_, blocks) => ("an element of HTML became its text", blocks.clone()),
        Block::Definitions(definitions) => {
            let item = |Definition { term, meanings }: &Definition| {
                [vec![Block::Paragraph(term.clone())], meanings.concat()].concat()
            };
            ("definitions became a list", vec![bullets(definitions.iter().map(item).collect())])
        }
        Block::Table(table) => ("a table became a list of its rows", rows(table, losses)),
        other => return vec![other.clone()],
    };
    losses.note(loss);
    blocks
}

fn rows(Table { rows, caption }: &Table, losses: &mut Losses) -> Vec<Block> {
    let row = |cells: &Vec<tree::Cell>| {
        let cells: Vec<_> = cells.iter().map(|cell| running_text(&cell.blocks, losses)).collect();
        vec![Block::Paragraph(cells.join(&text(" | ")))]
    };
    let caption = caption.iter().map(|caption| Block::Paragraph(caption.text.clone()));
    caption.chain([bullets(rows.iter().map(row).collect())]).collect()
}

/// The blocks of a note or a cell, as one paragraph.
pub(super) fn running_text(blocks: &[Block], losses: &mut Losses) -> Vec<Inline> {
    let mut piece = |one: &Block| match one {
        Block::Paragraph(words) | Block::Intro(words) | Block::SeeAlso(words) => words.clone(),
        Block::Heading(heading) => heading.title.clone(),
        Block::Code(code) => code
            .lines
            .iter()
            .flat_map(|line| [Inline::Code(line.text().trim().into()), text(" ")])
            .collect(),
        Block::List(list) => running_text(&list.items.concat(), losses),
        Block::Figure(figure) => [&figure.picture[..], &[text(" ")], &figure.caption.text].concat(),
        Block::Entry(commands) => commands
            .iter()
            .flat_map(|own| {
                [&[Inline::Code(own.name.clone()), text(" ")], &own.summary[..]].concat()
            })
            .collect(),
        Block::Topic(tree::Topic { title, .. }, _) | Block::Availability(title) => {
            vec![text(title)]
        }
        Block::PageBreak | Block::Role(_) | Block::Setup(_) | Block::ScriptFile(_) => Vec::new(),
        Block::Rule
        | Block::Quote(_)
        | Block::Alert(..)
        | Block::Element(..)
        | Block::Definitions(_)
        | Block::Table(_) => running_text(&block(one, losses), losses),
    };
    let pieces: Vec<_> = blocks.iter().map(&mut piece).filter(|piece| !piece.is_empty()).collect();
    if !matches!(blocks, [] | [Block::Paragraph(_)]) {
        losses.note(
            "the blocks of a note or a cell became running text, and its examples are no tests",
        );
    }
    pieces.join(&text(" "))
}

/// What stands for an inline that those formats lack. For any other, it is that inline.
pub(super) fn inline(inline: &Inline, losses: &mut Losses) -> Vec<Inline> {
    let (loss, inlines) = match inline {
        Inline::Strong(words) => ("bold text became italic", vec![Inline::Emphasis(words.clone())]),
        Inline::Element(element, words) => {
            let around = |open, close| [&[text(open)], &words[..], &[text(close)]].concat();
            let plainer = match element.look() {
                Look::Plain | Look::Small => words.clone(),
                Look::Bold | Look::Italic | Look::Underlined => {
                    vec![Inline::Emphasis(words.clone())]
                }
                Look::Typed => {
                    [vec![Inline::Code(tree::plain(words))], tree::asides(words)].concat()
                }
                Look::Struck => around("~~", "~~"),
                Look::Quoted => around("\"", "\""),
                Look::Lowered => around("_", ""),
                Look::Raised => around("^", ""),
            };
            ("an element of HTML became its text", plainer)
        }
        Inline::Checkbox(_) => {
            ("a check box became text", vec![text(&tree::plain(std::slice::from_ref(inline)))])
        }
        Inline::Mark(_) => ("an id was left out", Vec::new()),
        Inline::FootnoteAgain(_) => ("a further mark of a note was left out", Vec::new()),
        other => return vec![other.clone()],
    };
    losses.note(loss);
    inlines
}

/// Those formats have four levels.
pub(super) fn level(heading: &Heading, losses: &mut Losses) -> Level {
    let level = heading.level.clamp(Level::Section, Level::Minor);
    losses.note_if(level != heading.level, "a heading changed its level");
    level
}

/// The title, without the id that those formats cannot give it.
pub(super) fn title_of<'a>(heading: &'a Heading, losses: &mut Losses) -> &'a [Inline] {
    losses.note_if(heading.name.is_some(), "an id was left out");
    &heading.title
}

pub(super) fn lines<'a>(code: &'a Code, losses: &mut Losses) -> Vec<&'a str> {
    let is_other = code.language().is_some_and(|language| language != "text");
    losses.note_if(is_other, "the language of a block of code was left out");
    code.lines.iter().map(|line| line.text()).collect()
}

/// Whether it has numbers, which those formats count from 1.
pub(super) fn is_ordered(list: &List, losses: &mut Losses) -> bool {
    losses.note_if(list.start.is_some_and(|start| start != 1), "a list now starts at 1");
    list.start.is_some()
}

/// Its source on one line, where a comment of TeX would hide the rest.
pub(super) fn formula(formula: &Formula, losses: &mut Losses) -> String {
    let source = formula.source.text();
    let has_comments = source.contains('\n') && (formula.is_tex || source.contains('\\'));
    let line = |line: &str| {
        let mut signs = line.match_indices('%').filter(|(at, _)| !line[..*at].ends_with('\\'));
        let end = signs.next().filter(|_| has_comments).map(|(at, _)| at);
        losses.note_if(end.is_some(), "a comment in a formula was left out");
        line[..end.unwrap_or(line.len())].to_owned()
    };
    source.split('\n').map(line).collect::<Vec<_>>().join(" ")
}
