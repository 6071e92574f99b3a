//! Markdown's blocks as the parts of a file.

use std::collections::HashMap;
use std::iter::Peekable;
use std::ops::Range;
use std::sync::Arc;
use std::vec;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span};
use crate::document::labels::topic_titled;
use crate::document::markdown::ENTRY_MARK;
use crate::document::tree::{
    Block, Command, Examples, Inline, Level, Part, Role, is_transcript, plain,
};
use crate::read::markup;

/// Deeper lists, quotes and emphasis are flattened, so that nothing recurses without bound.
const MAX_DEPTH: usize = 64;

pub(super) type Events<'a> = Peekable<vec::IntoIter<(Event<'a>, Range<usize>)>>;

pub(super) struct Reader<'a> {
    pub(super) file: &'a Arc<SourceFile>,
    pub(super) events: Events<'a>,
    /// Each with the length of its source.
    notes: HashMap<String, (Vec<Inline>, usize)>,
    /// How many more bytes of notes may be copied to where they are used; `None` in a note.
    room_for_notes: Option<usize>,
    pub(super) diagnostics: &'a mut Vec<Diagnostic>,
}

fn events(text: &str) -> Vec<(Event<'_>, Range<usize>)> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_MATH;
    let mut depth = 0;
    let is_shallow = |(event, _): &(Event, _)| {
        depth += usize::from(matches!(event, Event::Start(_)));
        let keep = depth <= MAX_DEPTH || !matches!(event, Event::Start(_) | Event::End(_));
        depth -= usize::from(matches!(event, Event::End(_)));
        keep
    };
    Parser::new_ext(text, options).into_offset_iter().filter(is_shallow).collect()
}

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

pub(crate) fn read(file: &Arc<SourceFile>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Part> {
    let file = &with_plain_marks(file);
    // A note may be defined after it is used, so the first pass is only for the notes.
    let pass = |notes, diagnostics: &mut Vec<Diagnostic>| {
        let events = events(&file.text).into_iter().peekable();
        let mut reader = Reader {
            file,
            events,
            notes,
            room_for_notes: Some(4 * file.text.len() + (1 << 20)),
            diagnostics,
        };
        (reader.parts(), reader.notes)
    };
    let has_notes = file.text.contains("[^");
    let notes = if has_notes { pass(HashMap::new(), &mut Vec::new()).1 } else { HashMap::new() };
    pass(notes, diagnostics).0
}

/// The first heading is the title, the first paragraph without links the blurb, and each link to a
/// file includes it.
pub(crate) fn read_summary(file: &Arc<SourceFile>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Part> {
    let (file, mut title, mut blurb) = (&with_plain_marks(file), None, None);
    for part in read(file, diagnostics) {
        match part {
            Part::Chapter(text) => drop(title.get_or_insert(text)),
            Part::Block(Block::Paragraph(text))
                if !text.iter().any(|i| matches!(i, Inline::Link(_))) =>
            {
                blurb.get_or_insert(text);
            }
            _ => {}
        }
    }
    let include = |(event, range)| match event {
        Event::Start(Tag::Link { dest_url, .. })
            if !dest_url.is_empty() && !dest_url.contains(':') =>
        {
            Some(Part::Include(
                file.span(range).meaning(&percent_decode_str(&dest_url).decode_utf8_lossy()),
            ))
        }
        _ => None,
    };
    let title = title.filter(|title| plain(title) != "Summary").map(Part::Title);
    let includes = events(&file.text).into_iter().filter_map(include);
    blurb.map(Part::Blurb).into_iter().chain(title).chain(includes).collect()
}

impl Reader<'_> {
    /// Up to the end of the enclosing element.
    fn parts(&mut self) -> Vec<Part> {
        let (mut parts, mut role) = (Vec::new(), String::new());
        loop {
            // The items of a tight list have text with no paragraph around it.
            let loose = self.inlines();
            if !loose.is_empty() {
                parts.push(Part::Block(Block::Paragraph(loose)));
            }
            let (tag, range) = match self.events.next() {
                Some((Event::Start(tag), range)) => (tag, range),
                Some((Event::End(_), _)) | None => return parts,
                Some(_) => continue,
            };
            let block = match tag {
                Tag::Paragraph => match (std::mem::take(&mut role).as_str(), self.content()) {
                    ("*BLURB", text) => {
                        parts.push(Part::Blurb(text));
                        continue;
                    }
                    ("*INTRO", text) => Block::Intro(text),
                    (_, text) => Block::Paragraph(text),
                },
                Tag::Heading { level, .. } => {
                    self.heading(level, std::mem::take(&mut role) == "*BOOK", &mut parts);
                    continue;
                }
                Tag::CodeBlock(kind) => {
                    parts.extend(
                        self.code(&kind, &self.file.span(range)).into_iter().map(Part::Block),
                    );
                    continue;
                }
                Tag::HtmlBlock => {
                    role = self.comment(range, &mut parts);
                    continue;
                }
                Tag::FootnoteDefinition(name) => {
                    let room = self.room_for_notes.take();
                    let paragraphs = self.blocks().into_iter().filter_map(|block| {
                        if let Block::Paragraph(text) = block { Some(text) } else { None }
                    });
                    let text = paragraphs.collect::<Vec<_>>().join(&Inline::Break);
                    self.notes.entry(name.to_string()).or_insert((text, range.len()));
                    self.room_for_notes = room;
                    continue;
                }
                Tag::List(start) => {
                    Block::List { ordered: start.is_some(), items: self.each(Self::blocks) }
                }
                Tag::Table(_) => Block::Table(self.each(|row| row.each(Self::content))),
                _ => Block::Quote(self.blocks()),
            };
            parts.push(Part::Block(block));
        }
    }

    pub(super) fn note(&mut self, name: &str, place: &Span) -> Inline {
        let (text, size) = self.notes.get(name).map_or((&[][..], 0), |(text, size)| (text, *size));
        if let Some(room) = self.room_for_notes.as_mut().filter(|room| **room >= size) {
            *room -= size;
            return Inline::Footnote(text.to_vec());
        }
        let message = "a note that is used in a note, or this often, is left out";
        self.diagnostics.push(Diagnostic::warning(place, message));
        Inline::Text(place.text().into())
    }

    fn blocks(&mut self) -> Vec<Block> {
        let block = |part| match part {
            Part::Block(block) => Some(block),
            Part::Title(text) | Part::Chapter(text) => Some(Block::heading(Level::Minor, text)),
            Part::Blurb(text) => Some(Block::Paragraph(text)),
            Part::Include(_) => None,
        };
        self.parts().into_iter().filter_map(block).collect()
    }

    /// Reads each child of the element that has just started.
    fn each<T>(&mut self, child: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut children = Vec::new();
        while let Some((Event::Start(_), _)) = self.events.next() {
            children.push(child(self));
        }
        children
    }

    fn heading(&mut self, level: HeadingLevel, is_title: bool, parts: &mut Vec<Part>) {
        let title = self.content();
        let block = match level {
            HeadingLevel::H1 if is_title => return parts.push(Part::Title(title)),
            HeadingLevel::H1 => return parts.push(Part::Chapter(title)),
            HeadingLevel::H2 => Block::heading(Level::Section, title),
            HeadingLevel::H3 => match (entry(&title), parts.last_mut()) {
                (Some(more), Some(Part::Block(Block::Entry(commands)))) => {
                    return commands.extend(more);
                }
                (Some(commands), _) => Block::Entry(commands),
                (None, _) => Block::heading(Level::Subsection, title),
            },
            _ => topic_titled(&plain(&title))
                .filter(|_| level == HeadingLevel::H4)
                .map_or_else(|| Block::heading(Level::Minor, title), Block::Topic),
        };
        parts.push(Part::Block(block));
    }

    fn code(&mut self, kind: &CodeBlockKind, fence: &Span) -> Vec<Block> {
        let mut lines = Vec::new();
        while let Some((Event::Text(_), mut range)) = self.events.next() {
            while !range.is_empty() {
                let line = self.file.span(range.clone());
                range.start += line.text().len() + 1;
                lines.push(line.of(line.text().trim_end()));
            }
        }
        let info = if let CodeBlockKind::Fenced(info) = kind { info.trim() } else { "" };
        let (language, option) = info.split_once([' ', ',']).unwrap_or((info, ""));
        let mut blocks =
            match (language, option.trim().split_once('=').unwrap_or((option.trim(), ""))) {
                ("yacas", ("", _)) if is_transcript(&lines) => {
                    vec![Block::Role(Role::Transcript(Examples::Tested))]
                }
                ("yacas", ("", _)) => Vec::new(),
                ("yacas", ("notest", _)) => vec![Block::Role(Role::Transcript(Examples::Untested))],
                ("yacas", ("program", _)) => vec![Block::Role(Role::Program)],
                ("yacas", ("chunk", name)) => vec![Block::Role(Role::Chunk(fence.meaning(name)))],
                ("yacas", ("file", name)) => {
                    let [file, default] =
                        [name, "-"].map(|name| Block::ScriptFile(fence.meaning(name)));
                    return vec![file, Block::Code(lines), default];
                }
                ("yacas", (other, _)) if other != "shown" => {
                    let message =
                        "a yacas fence takes notest, shown, program, chunk=NAME or file=NAME";
                    self.diagnostics.push(Diagnostic::warning(fence, message));
                    vec![Block::Role(Role::Shown)]
                }
                _ => vec![Block::Role(Role::Shown)],
            };
        blocks.push(Block::Code(lines));
        blocks
    }

    /// Reads a label in a comment. Gives it back if it is about the block that follows.
    fn comment(&mut self, range: Range<usize>, parts: &mut Vec<Part>) -> String {
        while !matches!(self.events.next(), Some((Event::End(TagEnd::HtmlBlock), _)) | None) {}
        let (place, html) = (self.file.span(range.clone()), self.file.text[range].trim());
        let inside = html.strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
        match inside.map(str::trim) {
            Some(label @ ("*BOOK" | "*BLURB" | "*INTRO")) => return label.into(),
            Some(label) if label.starts_with('*') => {
                let text =
                    SourceFile::derived(self.file.path.clone(), label.into(), vec![place.line()]);
                parts.extend(markup::read(&text, self.diagnostics));
            }
            Some(_) => {}
            None => {
                self.diagnostics.push(Diagnostic::warning(&place, "HTML is shown as text"));
                parts.push(Part::Block(Block::Paragraph(vec![Inline::Text(html.into())])));
            }
        }
        String::new()
    }
}

/// `` `Name`, `Other` --- summary ``.
fn entry(title: &[Inline]) -> Option<Vec<Command>> {
    let mut commands = Vec::new();
    for (position, pair) in title.chunks(2).enumerate() {
        let [Inline::Code(name), Inline::Text(after)] = pair else { return None };
        let mut command = Command { name: name.clone(), summary: Vec::new(), id: String::new() };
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
