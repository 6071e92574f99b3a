//! Visits the nodes of a tree in reading order. A note is read at its mark.

use super::{Block, Inline, Link};

/// What stands directly inside a node.
enum Child<Text, Blocks> {
    Text(Text),
    Blocks(Blocks),
}

/// Defines a method of blocks and inlines that visits their children, with or without `mut`.
macro_rules! children {
    ($name:ident $(, $mutable:tt)?) => {
        impl Block {
            fn $name<'a>(
                &'a $($mutable)? self,
                visit: &mut dyn FnMut(Child<&'a $($mutable)? Vec<Inline>, &'a $($mutable)? [Block]>),
            ) {
                match self {
                    Self::Paragraph(text) | Self::Intro(text) | Self::SeeAlso(text) => {
                        visit(Child::Text(text))
                    }
                    Self::Heading(heading) => visit(Child::Text(&$($mutable)? heading.title)),
                    Self::Quote(blocks) | Self::Alert(_, blocks) | Self::Element(_, blocks) => {
                        visit(Child::Blocks(blocks))
                    }
                    Self::List(list) => {
                        for item in &$($mutable)? list.items {
                            visit(Child::Blocks(item));
                        }
                    }
                    Self::Definitions(definitions) => {
                        for super::Definition { term, meanings } in definitions {
                            visit(Child::Text(term));
                            for meaning in meanings {
                                visit(Child::Blocks(meaning));
                            }
                        }
                    }
                    Self::Entry(commands) => {
                        for command in commands {
                            visit(Child::Text(&$($mutable)? command.summary));
                        }
                    }
                    Self::Figure(super::Figure { picture, caption }) => {
                        visit(Child::Text(picture));
                        visit(Child::Text(&$($mutable)? caption.text));
                    }
                    Self::Table(super::Table { rows, caption }) => {
                        if let Some(caption) = caption {
                            visit(Child::Text(&$($mutable)? caption.text));
                        }
                        for cell in IntoIterator::into_iter(rows).flatten() {
                            visit(Child::Blocks(&$($mutable)? cell.blocks));
                        }
                    }
                    Self::Code(_) | Self::Topic(..) | Self::Availability(_) | Self::Rule => {}
                    Self::PageBreak | Self::Role(_) | Self::Setup(_) | Self::ScriptFile(_) => {}
                }
            }
        }

        impl Inline {
            fn $name<'a>(
                &'a $($mutable)? self,
                visit: &mut dyn FnMut(Child<&'a $($mutable)? Vec<Inline>, &'a $($mutable)? [Block]>),
            ) {
                match self {
                    Self::Emphasis(text)
                    | Self::Strong(text)
                    | Self::Element(_, text)
                    | Self::Link(Link { text, .. })
                    | Self::Image(Link { text, .. }) => visit(Child::Text(text)),
                    Self::Footnote(note) => visit(Child::Blocks(&$($mutable)? note.blocks)),
                    Self::Anchor(anchor) => {
                        for term in &$($mutable)? anchor.terms {
                            visit(Child::Text(term));
                        }
                    }
                    Self::Text(_) | Self::Code(_) | Self::Formula(_) | Self::Break => {}
                    Self::FootnoteAgain(_) | Self::Mark(_) | Self::Checkbox(_) => {}
                    Self::Eval(_) | Self::Plot(..) => {}
                }
            }
        }
    };
}

children!(children);
children!(children_mut, mut);

impl Inline {
    /// The text that it gives a style or a link.
    pub(crate) fn inner_text(&self) -> Option<&[Self]> {
        match self {
            Self::Emphasis(text) | Self::Strong(text) | Self::Element(_, text) => Some(text),
            Self::Link(link) | Self::Image(link) => Some(&link.text),
            _ => None,
        }
    }
}

/// Outer blocks come before those inside them.
pub(crate) fn each_block<'a>(blocks: &'a [Block], visit: &mut dyn FnMut(&'a Block)) {
    for block in blocks {
        visit(block);
        block.children(&mut |child| blocks_of(child, visit));
    }
}

fn blocks_of<'a>(child: Child<&'a Vec<Inline>, &'a [Block]>, visit: &mut dyn FnMut(&'a Block)) {
    match child {
        Child::Blocks(blocks) => each_block(blocks, visit),
        Child::Text(text) => {
            text.iter().for_each(|inline| inline.children(&mut |inner| blocks_of(inner, visit)))
        }
    }
}

/// Also tells whether the block is on top: inside nothing but elements of HTML.
pub(crate) fn each_block_mut(blocks: &mut [Block], visit: &mut dyn FnMut(&mut Block, bool)) {
    fn walk(
        child: Child<&mut Vec<Inline>, &mut [Block]>,
        is_on_top: bool,
        visit: &mut dyn FnMut(&mut Block, bool),
    ) {
        match child {
            Child::Blocks(blocks) => {
                for block in blocks {
                    visit(block, is_on_top);
                    let stays_on_top = is_on_top && matches!(block, Block::Element(..));
                    block.children_mut(&mut |inner| walk(inner, stays_on_top, visit));
                }
            }
            Child::Text(text) => {
                for inline in text {
                    inline.children_mut(&mut |inner| walk(inner, false, visit));
                }
            }
        }
    }
    walk(Child::Blocks(blocks), true, visit);
}

/// Each run of inlines that is not inside another, and each of those in notes.
pub(crate) fn each_text<'a>(blocks: &'a [Block], visit: &mut dyn FnMut(&'a [Inline])) {
    each_block(blocks, &mut |block| {
        block.children(&mut |child| {
            if let Child::Text(text) = child {
                visit(text);
            }
        })
    });
}

/// Each run of inlines that is not inside another, nor in a note.
pub(crate) fn each_text_mut(blocks: &mut [Block], visit: &mut dyn FnMut(&mut Vec<Inline>)) {
    for block in blocks {
        block.children_mut(&mut |child| match child {
            Child::Text(text) => visit(text),
            Child::Blocks(inner) => each_text_mut(inner, visit),
        });
    }
}

/// Outer inlines come before those inside them.
pub(crate) fn each_inline_mut(inlines: &mut [Inline], visit: &mut dyn FnMut(&mut Inline)) {
    for inline in inlines {
        visit(inline);
        inline.children_mut(&mut |child| match child {
            Child::Text(text) => each_inline_mut(text, visit),
            Child::Blocks(blocks) => {
                each_text_mut(blocks, &mut |text| each_inline_mut(text, visit))
            }
        });
    }
}

/// The blocks, with each element of HTML replaced by those inside it.
pub(crate) fn unwrapped(blocks: &[Block]) -> Vec<&Block> {
    let mut found = Vec::with_capacity(blocks.len());
    for block in blocks {
        match block {
            Block::Element(_, inner) => found.extend(unwrapped(inner)),
            other => found.push(other),
        }
    }
    found
}

/// The blocks, cut before each entry and each heading that starts a session.
pub(crate) fn stretches(blocks: &[Block]) -> Vec<Vec<&Block>> {
    unwrapped(blocks).chunk_by(|_, next| !next.starts_session()).map(<[_]>::to_vec).collect()
}
