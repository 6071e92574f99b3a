//! Finds all that looks like an example in a book, and says of each whether it is run.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use super::Input;
use super::own_code::{Context, Telling, Told};
use super::transcript::{self, Example};
use crate::base::Diagnostic;
use crate::base::source::{Kind, SourceFile, Span, kind};
use crate::document::book::Book;
use crate::document::tree::{self, Block, Code, Examples, Role, Setup, Topic, plain};

#[derive(Clone)]
pub(super) enum Step {
    Example(Example),
    Setup(Vec<Span>),
}

/// Steps that share an interpreter: those of an entry or a section, or those with one name.
pub(super) struct Session {
    pub(super) name: String,
    pub(super) steps: Vec<(Step, Context)>,
}

impl Session {
    pub(super) fn examples(&self) -> impl Iterator<Item = &Example> {
        self.steps.iter().filter_map(|(step, _)| match step {
            Step::Example(example) => Some(example),
            Step::Setup(_) => None,
        })
    }
}

pub(super) struct Findings {
    /// Each ends in an example.
    pub(super) sessions: Vec<Session>,
    pub(super) skips: Vec<Input>,
    pub(super) told: Arc<[Told]>,
    pub(super) flaws: Vec<Diagnostic>,
}

/// With `all`, transcripts in running text are examples too.
pub(super) fn find(book: &Book, all: bool) -> Findings {
    let mut finder = Finder {
        all,
        telling: Telling::of(book),
        sessions: Vec::new(),
        named: HashMap::new(),
        chapter_setup: Vec::new(),
        setups: Vec::new(),
        skips: Vec::new(),
        lines_read: HashSet::new(),
    };
    for (position, chapter) in book.chapters.iter().enumerate() {
        finder.chapter_setup.clear();
        finder.telling.enter(if position == 0 { &book.path } else { &chapter.origin.file });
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
            finder.stretch(&name, &blocks);
        }
    }
    finder.finish(book)
}

/// The lines of a file that start as an input does, but for the marks of lists and comments.
pub(super) fn prompts(file: &Arc<SourceFile>) -> impl Iterator<Item = (Span, String)> {
    let is_margin = |c: char| c.is_whitespace() || c.is_ascii_digit() || ">-+*/.)<!".contains(c);
    let lines = file.text.contains("In>").then(|| file.lines()).into_iter().flatten();
    lines.filter_map(move |line| {
        let input = line.text().trim_start_matches(is_margin).strip_prefix("In>")?.trim().into();
        Some((line, input))
    })
}

#[derive(Clone, PartialEq)]
enum Fate {
    /// Perhaps in the session with this name.
    Run(Option<String>),
    Skip(String),
}

struct Finder<'a> {
    all: bool,
    telling: Telling<'a>,
    sessions: Vec<Session>,
    /// The position of each session that has a name of its own.
    named: HashMap<String, usize>,
    /// What stands above the chapter's first section, and so serves all of them.
    chapter_setup: Vec<(Step, Context)>,
    /// The first line of each.
    setups: Vec<Span>,
    skips: Vec<Input>,
    /// Those with a prompt, by file and line.
    lines_read: HashSet<(Arc<Path>, usize)>,
}

/// What has been read of an entry or a section.
#[derive(Default)]
struct Stretch<'a> {
    examples: Vec<Example>,
    /// For each of those, and for each set-up, in order.
    steps: Vec<(Option<&'a Setup>, Fate, Context)>,
    topic: Option<Topic>,
    role: Option<&'a Role>,
    /// The last block was code without a role, so its last example may go on.
    is_open: bool,
}

impl Finder<'_> {
    fn stretch(&mut self, name: &str, blocks: &[&Block]) {
        let mut read = Stretch::default();
        for &block in blocks {
            tree::each_block(std::slice::from_ref(block), &mut |one| {
                self.block(one, name, &mut read)
            });
        }
        let (mut examples, mut own) = (read.examples.into_iter(), None);
        for (setup, fate, context) in read.steps {
            let hidden = setup.map(|setup| Step::Setup(setup.lines.clone()));
            let Some(step) = hidden.or_else(|| examples.next().map(Step::Example)) else { break };
            let session = match (&fate, &step) {
                (Fate::Skip(reason), Step::Example(Example { place, input, .. })) => {
                    self.skips.push(Input::at(place, name, input, Some(reason)));
                    continue;
                }
                (Fate::Run(Some(shared)), _) => self.session_named(shared),
                _ => *own.get_or_insert_with(|| self.new_session(name)),
            };
            if setup.is_some() && fate == Fate::Run(None) && !blocks[0].starts_session() {
                self.chapter_setup.push((step.clone(), context.clone()));
            }
            self.sessions[session].steps.push((step, context));
        }
    }

    fn new_session(&mut self, name: &str) -> usize {
        self.sessions.push(Session { name: name.into(), steps: self.chapter_setup.clone() });
        self.sessions.len() - 1
    }

    fn session_named(&mut self, name: &str) -> usize {
        let position = self.named.get(name).copied().unwrap_or_else(|| self.new_session(name));
        self.named.insert(name.into(), position);
        position
    }

    fn block<'b>(&mut self, block: &'b Block, group: &str, read: &mut Stretch<'b>) {
        let (role, was_open) = (read.role.take(), std::mem::take(&mut read.is_open));
        match block {
            Block::Topic(topic, _) => read.topic = Some(*topic),
            Block::SeeAlso(_) | Block::Heading(_) => read.topic = None,
            Block::Role(next) => read.role = Some(next),
            Block::Setup(setup) if let Some(first) = setup.lines.first() => {
                let fate = Fate::Run(setup.session.as_ref().map(|name| name.text().into()));
                read.steps.push((Some(setup), fate, self.telling.context(first)));
                self.setups.push(first.clone());
            }
            Block::Code(code) => self.code(code, role, was_open && role.is_none(), group, read),
            _ => {}
        }
    }

    fn code(
        &mut self,
        code: &Code,
        role: Option<&Role>,
        goes_on: bool,
        group: &str,
        read: &mut Stretch,
    ) {
        let (fate, count) = (self.fate(code, role, read.topic), read.examples.len());
        let strays = transcript::read(&code.lines, goes_on, &mut read.examples);
        for Example { place, .. } in &read.examples[count..] {
            read.steps.push((None, fate.clone(), self.telling.context(place)));
        }
        for line in strays.into_iter().filter(|_| matches!(fate, Fate::Run(_))) {
            let reason = "no In> stands before this result";
            self.skips.push(Input::at(line, group, line.text().trim(), Some(reason)));
        }
        let prompts = code.lines.iter().filter(|line| line.text().contains("In>"));
        let prompts = prompts.filter(|line| tree::has_prompt(line.text()));
        self.lines_read.extend(prompts.map(|line| (line.file.path.as_path().into(), line.line())));
        let holds_examples = self.all || read.topic.is_some_and(|topic| topic.examples.is_some());
        read.is_open = role.is_none() && holds_examples && (goes_on || read.examples.len() > count);
        // A calling format, or the rest of an example, is no definition.
        let is_sample = read.topic.is_some_and(|topic| topic.shows_syntax());
        self.telling.pass(code, role.is_some() || !(is_sample || read.is_open && !self.all));
    }

    fn fate(&self, code: &Code, role: Option<&Role>, topic: Option<Topic>) -> Fate {
        let usual = topic.and_then(|topic| topic.examples).map(Role::Transcript);
        let reason = match role.or(usual.as_ref()) {
            Some(Role::Session(name)) => return Fate::Run(Some(name.text().into())),
            Some(Role::Transcript(Examples::Tested)) => return Fate::Run(None),
            None if self.all => return Fate::Run(None),
            None => "it stands in running text; --all runs it",
            Some(Role::Transcript(Examples::Untested)) => "it is marked notest",
            Some(Role::Program | Role::Chunk(_)) => "it is marked as code of the program",
            Some(Role::Shown) => match code.language() {
                Some(name) if code.is_yacas() => {
                    return Fate::Skip(format!("it is HTML, not a {name} fence"));
                }
                Some(name) => return Fate::Skip(format!("its block is marked {name}, not yacas")),
                None => "it is marked as only shown, or stands in no yacas fence",
            },
        };
        Fate::Skip(reason.into())
    }

    fn finish(mut self, book: &Book) -> Findings {
        // The lines of a `.chapt` file are not those of its text.
        for (file, _) in book.files.iter().filter(|(file, _)| kind(&file.path) != Kind::Calls) {
            let path: Arc<Path> = file.path.as_path().into();
            for (line, input) in prompts(file) {
                if self.lines_read.insert((path.clone(), line.line())) {
                    let reason = "it stands in text or in a comment, not in a block of examples";
                    self.skips.push(Input::at(&line, "", &input, Some(reason)));
                }
            }
        }
        let mut used = HashSet::new();
        for Session { steps, .. } in &mut self.sessions {
            while steps.pop_if(|(step, _)| matches!(step, Step::Setup(_))).is_some() {}
            for (step, _) in steps {
                if let Step::Setup(lines) = step {
                    used.extend(lines.first().map(|line| (line.file.path.clone(), line.line())));
                }
            }
        }
        self.sessions.retain(|session| !session.steps.is_empty());
        self.setups.retain(|line| !used.contains(&(line.file.path.clone(), line.line())));
        let unused =
            |line| Diagnostic::warning(line, "no example follows this set-up, so it is never run");
        let (told, mut flaws) = self.telling.finish();
        flaws.extend(self.setups.iter().map(unused));
        Findings { sessions: self.sessions, skips: self.skips, told, flaws }
    }
}
