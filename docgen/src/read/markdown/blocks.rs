//! Markdown's blocks as the parts of a file.

use std::mem;
use std::sync::Arc;

use pulldown_cmark::{BlockQuoteKind, Tag};

use super::inline::{take_attributes, trimmed};
use super::nodes::{self, Kind, Node};
use super::notes::Notes;
use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span};
use crate::document::address::link_name;
use crate::document::labels::topic_titled;
use crate::document::markdown::ENTRY_MARK;
use crate::document::tree::{
    Block, Caption, Command, Definition, Figure, Heading, Inline, Level, List, Part, label, plain,
};
use crate::read::{Reading, markup};

pub(super) struct Reader<'a, 'b> {
    file: &'a Arc<SourceFile>,
    pub(super) reading: &'a mut Reading<'b>,
    pub(super) notes: Notes<'a>,
    /// Each with the position of the part that follows it.
    pub(super) comments: Vec<(usize, String)>,
    /// The position of the outermost part that is being read.
    position: usize,
    /// How many blocks are open around the one being read.
    depth: usize,
    /// The label in a comment that is about the next block.
    role: &'static str,
    pub(super) excerpted_chapters: usize,
}

impl<'a, 'b> Reader<'a, 'b> {
    /// `length` is that of the text.
    pub(super) fn new(
        file: &'a Arc<SourceFile>,
        notes: &'a [nodes::Definition],
        length: usize,
        reading: &'a mut Reading<'b>,
    ) -> Self {
        Self {
            file,
            notes: Notes::new(notes, length),
            reading,
            comments: Vec::new(),
            position: 0,
            depth: 0,
            role: "",
            excerpted_chapters: 0,
        }
    }

    pub(super) fn parts(&mut self, nodes: &[Node]) -> Vec<Part> {
        let mut parts = Vec::new();
        self.depth += 1;
        // The items of a tight list have text with no paragraph around it, and so has HTML.
        for run in nodes.chunk_by(|a, b| !a.is_block() && !b.is_block()) {
            if self.depth == 1 {
                self.position = parts.len();
            }
            if run[0].is_block() {
                self.block(&run[0], &mut parts)
            } else {
                self.paragraph(run, &mut parts)
            }
        }
        self.depth -= 1;
        parts
    }

    /// For nodes inside a list, a quotation, a table or a note, where no chapter can start.
    pub(super) fn blocks(&mut self, nodes: &[Node]) -> Vec<Block> {
        let parts = self.parts(nodes);
        let block = |part| match part {
            Part::Block(block) => Some(block),
            Part::Chapter(heading) => {
                Some(Block::Heading(Heading { level: Level::Minor, ..heading }))
            }
            Part::Title(text) => Some(Block::heading(Level::Minor, text)),
            Part::Blurb(text) => Some(Block::Paragraph(text)),
            Part::Include(name) => {
                let message = "*INCLUDE cannot stand inside another block, and is left out";
                self.reading
                    .diagnostics
                    .push(Diagnostic::warning(&name, message).hiding_examples());
                None
            }
            Part::Comment(_) => None,
        };
        parts.into_iter().filter_map(block).collect()
    }

    /// One that stands inside a block is kept after it.
    pub(super) fn keep_comment(&mut self, text: &str, is_inside: bool) {
        let position = self.position + usize::from(is_inside || self.depth > 1);
        self.comments.extend((!text.is_empty()).then(|| (position, text.into())));
    }

    fn block(&mut self, node: &Node, parts: &mut Vec<Part>) {
        let Node { kind, place, children } = node;
        let block = match kind {
            Kind::Comment(text, _) => return self.comment(text, place, parts),
            Kind::Markdown(Tag::Paragraph) if !children.iter().any(Node::is_block) => {
                return self.paragraph(children, parts);
            }
            Kind::Markdown(Tag::Heading { level, .. }) => {
                return self.heading(*level as usize, node, parts);
            }
            Kind::Html(tag) => return self.element(tag, node, parts),
            Kind::Listing(info, lines) => {
                self.role = "";
                return parts.extend(self.fence(info, lines, place).into_iter().map(Part::Block));
            }
            Kind::Rule => Block::Rule,
            Kind::Markdown(Tag::List(start)) => self.list(*start, children),
            Kind::Markdown(Tag::DefinitionList) => self.definitions(children),
            Kind::Markdown(Tag::Table(alignments)) => {
                Block::Table(self.table(alignments, children))
            }
            Kind::Markdown(Tag::BlockQuote(None)) => Block::Quote(self.blocks(children)),
            Kind::Markdown(Tag::BlockQuote(Some(kind))) => {
                let title = match kind {
                    BlockQuoteKind::Note => "Note",
                    BlockQuoteKind::Tip => "Tip",
                    BlockQuoteKind::Important => "Important",
                    BlockQuoteKind::Warning => "Warning",
                    BlockQuoteKind::Caution => "Caution",
                };
                Block::Alert(title, self.blocks(children))
            }
            // A paragraph with blocks of HTML in it, or a part of something that was flattened.
            _ => return parts.extend(self.parts(children)),
        };
        self.role = "";
        parts.push(Part::Block(block));
    }

    fn paragraph(&mut self, nodes: &[Node], parts: &mut Vec<Part>) {
        let mut text = trimmed(self.inlines(nodes));
        if text.is_empty() {
            return;
        }
        if let Some(Part::Block(Block::Table(table))) = parts.last_mut()
            && table.take_caption(&mut text)
        {
            return;
        }
        parts.push(match mem::take(&mut self.role) {
            "*BLURB" => Part::Blurb(text),
            "*INTRO" => Part::Block(Block::Intro(text)),
            _ => Part::Block(figure(&text).map_or(Block::Paragraph(text), Block::Figure)),
        });
    }

    pub(super) fn list(&mut self, start: Option<u64>, nodes: &[Node]) -> Block {
        let is_item = |node: &Node| {
            matches!(node.kind, Kind::Markdown(Tag::Item))
                || node.tag().is_some_and(|tag| tag.name == "li")
        };
        let is_paragraph = |node: &Node| matches!(node.kind, Kind::Markdown(Tag::Paragraph));
        let is_tight = !nodes.iter().flat_map(|item| &item.children).any(is_paragraph);
        let mut items: Vec<Vec<Block>> = Vec::new();
        for run in nodes.chunk_by(|a, b| !is_item(a) && !is_item(b)) {
            match (is_item(&run[0]), items.last_mut()) {
                (true, _) => items.push(self.content_of(&run[0])),
                (false, Some(item)) => item.extend(self.blocks(run)),
                (false, None) => {
                    items.extend(Some(self.blocks(run)).filter(|item| !item.is_empty()))
                }
            }
        }
        Block::List(List { start, is_tight, items })
    }

    pub(super) fn definitions(&mut self, nodes: &[Node]) -> Block {
        let mut definitions: Vec<Definition> = Vec::new();
        for node in nodes.iter().filter(|node| !node.is_space()) {
            let is = |name| node.tag().is_some_and(|tag| tag.name == name);
            if is("dt") || matches!(node.kind, Kind::Markdown(Tag::DefinitionListTitle)) {
                let term = trimmed(self.inlines(std::slice::from_ref(node)));
                definitions.push(Definition { term, meanings: Vec::new() });
                continue;
            }
            let meaning = self.blocks(std::slice::from_ref(node));
            match definitions.last_mut() {
                Some(last) => last.meanings.push(meaning),
                None => definitions.push(Definition { term: Vec::new(), meanings: vec![meaning] }),
            }
        }
        Block::Definitions(definitions)
    }

    fn heading(&mut self, marks: usize, node: &Node, parts: &mut Vec<Part>) {
        let (level, is_title) = (Level::with_marks(marks), mem::take(&mut self.role) == "*BOOK");
        if level == Level::Chapter && !self.reading.settings.names_pages_after_files() {
            self.notes.start_chapter();
        }
        let mut title = trimmed(self.inlines(&node.children));
        let attributes = take_attributes(&mut title);
        let is_plain = attributes.is_none() && !has_markup(&node.children);
        let spelling = match node.children.last().map(|last| &last.kind) {
            Some(Kind::Spelling(text)) if !is_plain => Some(text.clone()),
            _ => None,
        };
        let name = attributes.clone().flatten();
        let id = name.clone().unwrap_or_else(|| link_name(&plain(&title)));
        let block = match level {
            Level::Chapter if is_title => return parts.push(Part::Title(title)),
            Level::Subsection if let Some(mut more) = entry(&title) => {
                more.last_mut().into_iter().for_each(|last| last.heading_id = Some(id.clone()));
                if let Some(Part::Block(Block::Entry(commands))) = parts.last_mut() {
                    return commands.extend(more);
                }
                Block::Entry(more)
            }
            Level::Minor
                if let (Some(topic), true) = (
                    topic_titled(&plain(&title)),
                    is_only_text(&title) && attributes.is_none(),
                ) =>
            {
                Block::Topic(topic, Some(id))
            }
            _ => Block::Heading(Heading { name, spelling, ..Heading::new(level, title) }),
        };
        match block {
            Block::Heading(heading) if level == Level::Chapter => {
                self.open_chapter(heading, &node.place, parts)
            }
            block => parts.push(Part::Block(block)),
        }
    }

    fn open_chapter(&mut self, mut heading: Heading, place: &Span, parts: &mut Vec<Part>) {
        self.excerpted_chapters += usize::from(place.file.path != self.file.path);
        // An `<a id>` just before the heading names this chapter, not the end of the last.
        let is_marks =
            |text: &[Inline]| text.iter().all(|inline| matches!(inline, Inline::Mark(_)));
        while let Some(Part::Block(Block::Paragraph(marks))) = parts
            .pop_if(|part| matches!(part, Part::Block(Block::Paragraph(text)) if is_marks(text)))
        {
            heading.title.extend(marks);
        }
        parts.push(Part::Chapter(heading));
    }

    /// It may hold a label of the markup.
    fn comment(&mut self, text: &str, place: &Span, parts: &mut Vec<Part>) {
        if let Some(role) = ["*BOOK", "*BLURB", "*INTRO"].into_iter().find(|role| *role == text) {
            return self.role = role;
        }
        let label = place.standing_for(text.into());
        if !markup::is_label(&label) {
            return self.keep_comment(text, false);
        }
        for part in markup::read(&label.file, self.reading.diagnostics) {
            match part {
                Part::Comment(text) => self.keep_comment(&text, false),
                Part::Include(_) | Part::Chapter(_) => {
                    self.notes.start_chapter();
                    parts.push(part);
                }
                other => parts.push(other),
            }
        }
    }
}

fn is_only_text(title: &[Inline]) -> bool {
    label(title) == title
}

/// Whether there is HTML or struck text among the nodes.
fn has_markup(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| {
        matches!(node.kind, Kind::Html(_) | Kind::Markdown(Tag::Strikethrough))
            || has_markup(&node.children)
    })
}

/// `![caption](file){#id}`, as a paragraph of its own.
fn figure(text: &[Inline]) -> Option<Figure> {
    let [Inline::Image(image), after @ Inline::Text(_)] = text else { return None };
    let mut after = vec![after.clone()];
    let id = take_attributes(&mut after)??;
    let mut picture = image.clone();
    let caption = mem::replace(&mut picture.text, vec![Inline::Text(plain(&image.text))]);
    after.is_empty().then(|| Figure {
        picture: vec![Inline::Image(picture)],
        caption: Caption::new(caption, Some(id)),
    })
}

/// `` `Name`, `Other` --- summary ``.
fn entry(title: &[Inline]) -> Option<Vec<Command>> {
    let mut commands = Vec::new();
    for (position, pair) in title.chunks(2).enumerate() {
        let [Inline::Code(name), Inline::Text(after)] = pair else { return None };
        let mut command = Command { name: name.clone(), ..Command::default() };
        if let Some(start) = after.strip_prefix(ENTRY_MARK).or(after.strip_prefix(" —")) {
            let start = Some(start.trim_start()).filter(|start| !start.is_empty());
            command.summary.extend(start.map(|start| Inline::Text(start.into())));
            command.summary.extend_from_slice(&title[2 * position + 2..]);
            commands.push(command);
            return Some(commands);
        }
        (after == ", ").then(|| commands.push(command))?;
    }
    None
}
