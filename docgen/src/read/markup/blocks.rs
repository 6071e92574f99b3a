//! Groups lines into paragraphs, code, lists, headings and reference entries.

use std::mem;
use std::sync::Arc;

use super::line::{Line, Rank, classify};
use super::{inline, picture};
use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span};
use crate::document::labels::{Label, similar_label};
use crate::document::options::Options;
use crate::document::tree::{
    self, Block, Code, Command, Inline, Level, List, Note, Part, Role, plain,
};
use crate::read::{setup, with_comments};

pub(crate) fn read(file: &Arc<SourceFile>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Part> {
    let mut reader = Reader {
        parts: Vec::new(),
        text: Vec::new(),
        purpose: Purpose::Paragraph,
        code: Vec::new(),
        expects_code: false,
        setup: None,
        lists: Vec::new(),
        comments: Vec::new(),
        diagnostics,
    };
    for line in file.lines() {
        reader.line(&line);
    }
    reader.end_all();
    with_comments(reader.parts, reader.comments)
}

/// What the paragraph being read is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Paragraph,
    Intro,
    Blurb,
    Comment,
}

struct OpenList {
    ordered: bool,
    items: Vec<Vec<Block>>,
}

struct Reader<'a> {
    parts: Vec<Part>,
    text: Vec<Inline>,
    purpose: Purpose,
    code: Vec<Span>,
    /// The line before has said that code follows, which is then no heading however it is indented.
    expects_code: bool,
    /// The next block of code is set-up, perhaps for a session with a name.
    setup: Option<Option<Span>>,
    /// A list, and perhaps one of the other kind inside its last item.
    lists: Vec<OpenList>,
    /// Each with the position of the part that follows it.
    comments: Vec<(usize, String)>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn line(&mut self, line: &Span) {
        let kind = classify(line);
        if self.purpose == Purpose::Comment {
            let more = match &kind {
                Line::Text | Line::Item(..) | Line::Indented(None) => Some(line.text()),
                Line::Label(Label::Comment, text) => Some(text.text()),
                _ => None,
            };
            if let Some((more, (_, comment))) = more.zip(self.comments.last_mut()) {
                return comment.extend(["\n", more]);
            }
            self.purpose = Purpose::Paragraph;
        }
        if !matches!(kind, Line::Indented(_)) {
            self.end_code();
        }
        let in_code = mem::take(&mut self.expects_code) || !self.code.is_empty();
        // Like a role, the label is about the next block alone.
        if !matches!(
            (&kind, in_code),
            (Line::Indented(None) | Line::Blank, _) | (Line::Indented(_), true)
        ) {
            self.setup = None;
        }
        match kind {
            Line::Blank => self.end_all(),
            Line::Indented(Some(rank)) if !in_code => self.heading(rank, &line.trim()),
            // White space that happens to start with a TAB is a blank line, except inside code.
            Line::Indented(_) if self.code.is_empty() && line.text().trim().is_empty() => {
                self.end_all()
            }
            Line::Indented(_) => {
                self.end_text();
                self.code.push(line.of(line.text()[1..].trim_end()));
            }
            Line::Item(number, text) => {
                self.item(number);
                self.add_text(&text);
            }
            Line::Label(label, argument) => self.label(label, &argument, line),
            Line::UnknownLabel(name) => {
                let hint = similar_label(&name.text()[1..]).map(|like| format!("; is it *{like}?"));
                self.warn(
                    &name,
                    format!("unknown label {}{}", name.text(), hint.unwrap_or_default()),
                );
                self.add_text(line);
            }
            Line::Text => {
                if line.text().starts_with(char::is_whitespace)
                    && line.trim().text().starts_with("In>")
                {
                    let message =
                        "spaces stand where a TAB is meant, so this is text and no example";
                    self.diagnostics.push(Diagnostic::warning(line, message).hiding_examples());
                }
                self.add_text(line);
            }
        }
    }

    fn label(&mut self, label: Label, argument: &Span, line: &Span) {
        use Label::{Anchor, Book, Command, Eval, Footnote, Heading, Include, See};
        if argument.text().is_empty()
            && matches!(
                label,
                Anchor
                    | Book
                    | Command
                    | Eval
                    | Footnote
                    | Heading
                    | Include
                    | See
                    | Label::Chunk
                    | Label::Figure
                    | Label::Image
                    | Label::ScriptFile
            )
        {
            self.warn(line, format!("{} needs an argument on its line", line.text().trim()));
            return self.add_text(line);
        }
        match label {
            Anchor => self.text.push(inline::anchor(argument, self.diagnostics)),
            Eval => self.add_inline(Inline::Eval(argument.clone())),
            Label::Image => {
                let image = picture::image(argument, self.diagnostics);
                self.add_inline(image);
            }
            Label::Figure => {
                let figure = picture::figure(argument, self.diagnostics);
                self.add_part(Part::Block(Block::Figure(figure)));
            }
            Footnote => {
                let blocks = vec![Block::Paragraph(self.inlines(argument))];
                self.text.push(Inline::Footnote(Note { blocks, ..Note::default() }));
            }
            Label::Break => {
                self.text.push(Inline::Break);
                self.add_text(argument);
            }
            Label::Comment => {
                if self.purpose != Purpose::Paragraph {
                    self.end_text();
                }
                self.purpose = Purpose::Comment;
                let is_open = !self.text.is_empty() || !self.lists.is_empty();
                self.comments
                    .push((self.parts.len() + usize::from(is_open), argument.text().into()));
            }
            Label::Blurb => self.start(Purpose::Blurb, argument),
            Label::Intro => self.start(Purpose::Intro, argument),
            Book => self.heading(Rank::Book, argument),
            Heading => self.section(Level::Minor, argument),
            Include => self.add_part(Part::Include(argument.clone())),
            Command => self.commands(argument),
            See => self.add_part(Part::Block(Block::SeeAlso(inline::function_links(argument)))),
            Label::NewPage => self.marker(Block::PageBreak, argument),
            Label::Availability(kind) => self.marker(Block::Availability(kind), argument),
            Label::Topic(topic) => {
                let text = argument.text();
                let rest = text.strip_prefix("notest").filter(|_| topic.examples.is_some());
                self.marker(Block::Topic(topic, None), &argument.of(rest.unwrap_or(text)));
            }
            Label::ScriptFile => {
                self.end_text();
                self.add_block(Block::ScriptFile(argument.clone()));
            }
            Label::Chunk => self.announce(&format!("chunk={}", argument.text()), argument),
            Label::Code => self.announce(argument.text(), argument),
        }
    }

    /// Says what the next block of code is.
    fn announce(&mut self, options: &str, place: &Span) {
        let options = Options::of(options);
        if !options.unknown.is_empty() || options.chunk.is_none() && options.file.is_some() {
            let message = "*CODE takes shown, test, notest, setup, session=NAME or nothing";
            return self.warn(place, message.into());
        }
        self.end_text();
        if options.kind == Some("setup") {
            self.setup = Some(options.session.map(|name| place.meaning(name)));
        } else {
            self.add_block(Block::Role(options.role(place).unwrap_or(Role::Program)));
        }
        self.expects_code = true;
    }

    /// A label without an argument. Anything after it starts a paragraph.
    fn marker(&mut self, block: Block, rest: &Span) {
        self.add_part(Part::Block(block));
        self.add_text(rest);
    }

    fn start(&mut self, purpose: Purpose, first_line: &Span) {
        self.end_all();
        self.purpose = purpose;
        self.add_text(first_line);
    }

    fn heading(&mut self, rank: Rank, title: &Span) {
        let part = match rank {
            Rank::Book => Part::Title(self.inlines(title)),
            Rank::Chapter => Part::Chapter(tree::Heading::new(Level::Chapter, self.inlines(title))),
            Rank::Section => return self.section(Level::Section, title),
            Rank::Subsection => return self.section(Level::Subsection, title),
        };
        self.add_part(part);
    }

    fn section(&mut self, level: Level, title: &Span) {
        let heading = Block::heading(level, self.inlines(title));
        self.add_part(Part::Block(heading));
    }

    /// `Name, Other --- summary`. Labels that follow each other make one entry.
    fn commands(&mut self, argument: &Span) {
        let text = argument.text();
        // The first name may be dashes itself.
        let first_end = text.find(char::is_whitespace).unwrap_or(text.len());
        let separator = text[first_end..].find("---").map(|at| first_end + at);
        let (names, summary) =
            separator.map_or((text, &text[text.len()..]), |at| (&text[..at], &text[at + 3..]));
        let names = inline::names(&argument.of(names));
        let command = |name: &Span| Command { name: name.text().into(), ..Command::default() };
        let mut commands: Vec<_> = names.iter().map(command).collect();
        let summary = self.inlines(&argument.of(summary.trim()));
        self.end_all();
        if let Some(Part::Block(Block::Entry(earlier))) = self.parts.last_mut() {
            if let Some(last) =
                earlier.last_mut().filter(|last| plain(&last.summary) == plain(&summary))
            {
                last.summary.clear();
            }
            earlier.append(&mut commands);
            commands = mem::take(earlier);
            self.parts.pop();
        }
        if let Some(last) = commands.last_mut() {
            last.summary = summary;
        }
        self.parts.push(Part::Block(Block::Entry(commands)));
    }

    fn item(&mut self, number: Option<u32>) {
        self.end_text();
        let ordered = number.is_some();
        if self.lists.len() == 2 && self.lists[0].ordered == ordered {
            self.end_list();
        }
        // Items may have blank lines between them; but a 0 or 1 starts the count again.
        if self.lists.is_empty()
            && number.is_none_or(|number| number > 1)
            && let Some(Part::Block(Block::List(List { start, items, .. }))) = self.parts.last_mut()
            && start.is_some() == ordered
        {
            self.lists.push(OpenList { ordered, items: mem::take(items) });
            self.parts.pop();
        }
        match self.lists.last_mut() {
            Some(list) if list.ordered == ordered => list.items.push(Vec::new()),
            _ => self.lists.push(OpenList { ordered, items: vec![Vec::new()] }),
        }
    }

    fn add_text(&mut self, line: &Span) {
        for (position, inline) in self.inlines(&line.trim()).into_iter().enumerate() {
            if position == 0 { self.add_inline(inline) } else { self.text.push(inline) }
        }
    }

    /// Adds what starts a new line of the source.
    fn add_inline(&mut self, inline: Inline) {
        if !self.text.is_empty() {
            self.text.push(Inline::Text("\n".into()));
        }
        self.text.push(inline);
    }

    fn inlines(&mut self, span: &Span) -> Vec<Inline> {
        inline::read(span, self.diagnostics)
    }

    fn warn(&mut self, span: &Span, message: String) {
        self.diagnostics.push(Diagnostic::warning(span, message));
    }

    fn add_part(&mut self, part: Part) {
        self.end_all();
        self.parts.push(part);
    }

    /// Adds to the open list item, if there is one.
    fn add_block(&mut self, block: Block) {
        match self.lists.last_mut().and_then(|list| list.items.last_mut()) {
            Some(item) => item.push(block),
            None => self.parts.push(Part::Block(block)),
        }
    }

    fn end_text(&mut self) {
        let text = mem::take(&mut self.text);
        match mem::replace(&mut self.purpose, Purpose::Paragraph) {
            _ if text.is_empty() => {}
            Purpose::Blurb => self.parts.push(Part::Blurb(text)),
            Purpose::Intro => self.add_block(Block::Intro(text)),
            Purpose::Paragraph | Purpose::Comment => self.add_block(Block::Paragraph(text)),
        }
    }

    fn end_code(&mut self) {
        let mut lines = mem::take(&mut self.code);
        while lines.pop_if(|line| line.text().is_empty()).is_some() {}
        if lines.is_empty() {
            return;
        }
        let blocks = match self.setup.take() {
            Some(session) => setup(session, lines, self.diagnostics),
            None => vec![Block::Code(Code { lines, ..Code::default() })],
        };
        blocks.into_iter().for_each(|block| self.add_block(block));
    }

    fn end_list(&mut self) {
        if let Some(OpenList { ordered, items }) = self.lists.pop() {
            self.add_block(Block::List(List {
                start: ordered.then_some(1),
                is_tight: false,
                items,
            }));
        }
    }

    fn end_all(&mut self) {
        self.end_code();
        self.end_text();
        while !self.lists.is_empty() {
            self.end_list();
        }
    }
}
