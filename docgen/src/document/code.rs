//! The code of a book: its blocks, the chunks that they name, and what they expand to.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::book::Book;
use super::tree::{self, Block, Chunk, Code, Role};
use crate::base::Diagnostic;
use crate::base::source::Span;

/// Ends chunks that double at each level.
const MAX_LINES: usize = 2_000_000;
const MAX_BYTES: usize = 256 << 20;
const MAX_DEPTH: usize = 100;

/// Code from a book.
#[derive(Debug, Default, Clone)]
#[non_exhaustive]
pub struct Script {
    /// The file that the book names for it; `None` for the default one.
    pub name: Option<String>,
    /// The code.
    pub text: String,
    /// For each of its lines, the file and line that it comes from.
    pub origins: Vec<(PathBuf, usize)>,
}

impl Script {
    pub(crate) fn add(&mut self, start: &str, line: &Span) {
        self.text.extend([start, &whole_line(line), "\n"]);
        self.origins.push((line.file.path.clone(), line.line()));
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.text += &other.text;
        self.origins.extend_from_slice(&other.origins);
    }

    /// Where its line with this number comes from.
    pub(crate) fn origin(&self, line: usize) -> Option<(&Path, usize)> {
        let (path, line) = self.origins.get(line.saturating_sub(1)).or(self.origins.last())?;
        Some((path, *line))
    }
}

/// With the white space at its end, which may be part of a string.
pub(crate) fn whole_line(line: &Span) -> String {
    [line.text(), line.surroundings().1].concat()
}

/// The indent of a line such as `<<name>>`, and the name.
pub(crate) fn reference(line: &Span) -> Option<(&str, &str)> {
    let text = line.text().trim_start();
    let name = text.trim_end().strip_prefix("<<")?.strip_suffix(">>")?.trim();
    let unquoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
    Some((&line.text()[..line.text().len() - text.len()], unquoted.unwrap_or(name)))
}

/// A block of code that is not only shown.
pub(crate) struct Listing<'a> {
    pub(crate) code: &'a Code,
    pub(crate) chunk: Option<&'a Chunk>,
    /// Where it goes; `None` for the default file, or for a chunk that goes nowhere by itself.
    pub(crate) file: Option<&'a Span>,
    pub(crate) is_transcript: bool,
}

/// What is met while code is expanded, in order.
pub(crate) enum Event<'a, 'b> {
    /// The listing at this position starts, with an indent for all of its lines.
    Enter(usize, &'b str),
    /// With its position in the listing, and that indent.
    Line(usize, &'b str, &'a Span),
    /// The line at this position has been replaced by its chunk.
    Expanded(usize),
    Leave,
}

pub(crate) struct Listings<'a> {
    /// In reading order.
    pub(crate) all: Vec<Listing<'a>>,
    /// The positions of the listings that make up each chunk.
    pub(crate) chunks: HashMap<&'a str, Vec<usize>>,
    /// Counts the uses of chunks too, which may be empty.
    lines_seen: Cell<usize>,
    bytes_seen: Cell<usize>,
}

impl<'a> Listings<'a> {
    pub(crate) fn of(book: &'a Book) -> Self {
        let (mut all, mut chunks) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        let (mut file, mut role, mut written) = (None, None::<&Role>, HashSet::new());
        let mut visit = |block: &'a Block| match (block, role.take()) {
            (Block::ScriptFile(name), _) => file = Some(name).filter(|name| name.text() != "-"),
            (Block::Role(next), _) => role = Some(next),
            (Block::Code(_), Some(Role::Shown)) => {}
            (Block::Code(code), Some(Role::Chunk(chunk))) => {
                let name = chunk.name.text();
                chunks.entry(name).or_default().push(all.len());
                // Each part may name the file, but the chunk goes there once.
                let file = chunk.file.as_ref().filter(|file| written.insert((name, file.text())));
                all.push(Listing { code, chunk: Some(chunk), file, is_transcript: false });
            }
            (Block::Code(code), role) => {
                let is_transcript =
                    role.map_or(tree::is_transcript(&code.lines), |role| *role != Role::Program);
                all.push(Listing { code, chunk: None, file, is_transcript });
            }
            _ => {}
        };
        book.chapters.iter().for_each(|chapter| tree::each_block(&chapter.blocks, &mut visit));
        Self { all, chunks, lines_seen: Cell::new(0), bytes_seen: Cell::new(0) }
    }

    /// Those that go to a file by themselves, with their positions.
    pub(crate) fn roots(&self) -> impl Iterator<Item = (usize, &Listing<'a>)> {
        self.all.iter().enumerate().filter(|(_, one)| one.chunk.is_none() || one.file.is_some())
    }

    /// Those that make up the program.
    pub(crate) fn runnable(&self) -> impl Iterator<Item = (usize, &Listing<'a>)> {
        self.roots().filter(|(_, one)| !one.is_transcript && one.code.is_yacas())
    }

    /// The listings that a root stands for: itself, or all parts of its chunk.
    fn parts(&self, root: usize) -> Vec<usize> {
        self.all[root].chunk.map_or(vec![root], |chunk| self.chunks[chunk.name.text()].clone())
    }

    /// Adds the code of a root to a script. A transcript becomes a comment.
    pub(crate) fn add(&self, root: usize, script: &mut Script, flaws: &mut Vec<Diagnostic>) {
        self.expand(root, flaws, &mut |event| {
            if let Event::Line(_, indent, line) = event {
                script.add(indent, line);
            }
        });
    }

    pub(crate) fn expand(
        &self,
        root: usize,
        flaws: &mut Vec<Diagnostic>,
        visit: &mut dyn FnMut(Event<'a, '_>),
    ) {
        let Listing { chunk, is_transcript, .. } = &self.all[root];
        let open = chunk.iter().map(|chunk| chunk.name.text()).collect();
        let mut expansion = Expansion { listings: self, open, flaws, visit };
        for part in self.parts(root) {
            expansion.listing(part, if *is_transcript { "// " } else { "" });
        }
    }

    /// A warning for each chunk that gets into no file.
    pub(crate) fn unused(&self) -> Vec<Diagnostic> {
        if self.chunks.is_empty() {
            return Vec::new();
        }
        let roots = self.roots().filter(|(_, root)| !root.is_transcript);
        let mut waiting: Vec<_> = roots.flat_map(|(root, _)| self.parts(root)).collect();
        let mut reached = HashSet::new();
        while let Some(listing) = waiting.pop() {
            if reached.insert(listing) {
                let names = self.all[listing].code.lines.iter().filter_map(reference);
                waiting.extend(names.filter_map(|(_, name)| self.chunks.get(name)).flatten());
            }
        }
        let unused = self.chunks.values().filter(|parts| !reached.contains(&parts[0]));
        let warning = |Chunk { name, .. }: &Chunk| {
            Diagnostic::warning(name, format!("the chunk {} is never used", name.text()))
        };
        unused.filter_map(|parts| self.all[parts[0]].chunk).map(warning).collect()
    }
}

struct Expansion<'a, 'b> {
    listings: &'b Listings<'a>,
    /// The chain of chunks being expanded.
    open: Vec<&'a str>,
    flaws: &'b mut Vec<Diagnostic>,
    visit: &'b mut dyn FnMut(Event<'a, '_>),
}

impl<'a> Expansion<'a, '_> {
    /// False after a flaw, which ends the chunks that are open.
    fn listing(&mut self, position: usize, indent: &str) -> bool {
        let Listings { all, lines_seen, bytes_seen, .. } = self.listings;
        let mut is_sound = true;
        (self.visit)(Event::Enter(position, indent));
        for (at, line) in all[position].code.lines.iter().enumerate() {
            lines_seen.update(|count| count + 1);
            bytes_seen.update(|count| count + indent.len() + line.text().len());
            match reference(line).filter(|_| !all[position].is_transcript) {
                None => (self.visit)(Event::Line(at, indent, line)),
                Some((more, name)) => {
                    is_sound = self.chunk(name, &[indent, more].concat(), line);
                    (self.visit)(Event::Expanded(at));
                }
            }
            if !is_sound && !self.open.is_empty() {
                break;
            }
        }
        (self.visit)(Event::Leave);
        is_sound
    }

    fn chunk(&mut self, name: &'a str, indent: &str, line: &Span) -> bool {
        let Listings { chunks, lines_seen, bytes_seen, .. } = self.listings;
        let is_too_large = self.open.len() > MAX_DEPTH
            || lines_seen.get() > MAX_LINES
            || bytes_seen.get() > MAX_BYTES;
        let message = match chunks.get(name) {
            None => format!("there is no chunk {name}"),
            Some(_) if self.open.contains(&name) => {
                format!("circular chunk: {} uses {name}", self.open.join(" uses "))
            }
            Some(_) if is_too_large => {
                format!("chunks make at most {MAX_LINES} lines and 256 MiB, {MAX_DEPTH} deep")
            }
            Some(parts) => {
                lines_seen.update(|count| count + parts.len());
                self.open.push(name);
                let is_sound = parts.iter().all(|&part| self.listing(part, indent));
                self.open.pop();
                return is_sound;
            }
        };
        self.flaws.push(Diagnostic::error(&line.trim(), message));
        false
    }
}
