//! Collects the code of a book.

use std::cell::Cell;
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use crate::base::Diagnostic;
use crate::base::source::Span;
use crate::document::book::Book;
use crate::document::tree::{self, Block, Role};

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
    fn add(&mut self, start: &str, line: &Span) {
        // White space at the end of a line may be part of a string.
        self.text.extend([start, line.text(), line.surroundings().1, "\n"]);
        self.origins.push((line.file.path.clone(), line.line()));
    }
}

/// A block of code that is no chunk.
struct Piece<'a> {
    file: Option<&'a Span>,
    lines: &'a [Span],
    is_transcript: bool,
}

struct Code<'a> {
    pieces: Vec<Piece<'a>>,
    chunks: HashMap<&'a str, Vec<&'a Span>>,
    /// Counts the uses of chunks too, which may be empty.
    lines_seen: Cell<usize>,
}

impl<'a> Code<'a> {
    fn of(book: &'a Book) -> Self {
        let (mut code, mut file, mut role) = (
            Self { pieces: Vec::new(), chunks: HashMap::new(), lines_seen: Cell::new(0) },
            None,
            None::<&Role>,
        );
        let mut visit = |block: &'a Block| match (block, role.take()) {
            (Block::ScriptFile(name), _) => file = Some(name).filter(|name| name.text() != "-"),
            (Block::Role(next), _) => role = Some(next),
            (Block::Code(_), Some(Role::Shown)) => {}
            (Block::Code(tree::Code { lines, .. }), Some(Role::Chunk(name))) => {
                code.chunks.entry(name.text()).or_default().extend(lines)
            }
            (Block::Code(tree::Code { lines, .. }), role) => {
                let is_transcript = role
                    .map_or(tree::is_transcript(lines), |role| matches!(role, Role::Transcript(_)));
                code.pieces.push(Piece { file, lines, is_transcript });
            }
            _ => {}
        };
        book.chapters.iter().for_each(|chapter| tree::each_block(&chapter.blocks, &mut visit));
        code
    }

    /// `open` is the chain of chunks being expanded.
    fn expand(
        &self,
        line: &'a Span,
        indent: &str,
        open: &mut Vec<&'a str>,
        script: &mut Script,
    ) -> Result<(), Diagnostic> {
        self.lines_seen.update(|count| count + 1);
        let text = line.text().trim_start();
        let Some(name) = text.strip_prefix("<<").and_then(|rest| rest.strip_suffix(">>")) else {
            script.add(indent, line);
            return Ok(());
        };
        let (name, fail) =
            (name.trim(), |message: String| Diagnostic::error(&line.trim(), message));
        let lines =
            self.chunks.get(name).ok_or_else(|| fail(format!("there is no chunk {name}")))?;
        if open.contains(&name) {
            return Err(fail(format!("circular chunk: {} uses {name}", open.join(" uses "))));
        }
        if open.len() > MAX_DEPTH
            || self.lines_seen.get() > MAX_LINES
            || script.text.len() > MAX_BYTES
        {
            return Err(fail(format!(
                "chunks make at most {MAX_LINES} lines and 256 MiB, {MAX_DEPTH} deep"
            )));
        }
        let indent = indent.to_owned() + &line.text()[..line.text().len() - text.len()];
        open.push(name);
        lines.iter().try_for_each(|line| self.expand(line, &indent, open, script))?;
        open.pop();
        Ok(())
    }

    fn add(&self, piece: &Piece<'a>, script: &mut Script, diagnostics: &mut Vec<Diagnostic>) {
        for line in piece.lines {
            if piece.is_transcript {
                script.add("// ", line);
            } else if let Err(flaw) = self.expand(line, "", &mut Vec::new(), script) {
                diagnostics.push(flaw);
            }
        }
    }
}

/// A hidden folder such as `.git` holds files that other programs run.
fn is_plain(part: Component) -> bool {
    matches!(part, Component::Normal(name) if !name.as_encoded_bytes().starts_with(b"."))
}

/// A script for each file, the default one first. With `strip`, transcripts are left out.
pub(crate) fn scripts(book: &Book, strip: bool, diagnostics: &mut Vec<Diagnostic>) -> Vec<Script> {
    let (code, mut scripts) = (Code::of(book), vec![Script::default()]);
    let mut positions = HashMap::from([(None, 0)]);
    for piece in code.pieces.iter().filter(|piece| !(strip && piece.is_transcript)) {
        let name = piece.file.map(|name| name.text().to_owned());
        let position = *positions.entry(name.clone()).or_insert_with(|| {
            let is_inside = |name: &&Span| Path::new(name.text()).components().all(is_plain);
            let outside = piece.file.filter(|name| !is_inside(name));
            diagnostics.extend(outside.map(|name| {
                Diagnostic::error(
                    name,
                    "the file must lie in the output's folder, and not be hidden",
                )
            }));
            scripts.push(Script { name, ..Script::default() });
            scripts.len() - 1
        });
        code.add(piece, &mut scripts[position], diagnostics);
    }
    scripts
}

/// All the code in reading order. Blank lines keep it at its own line numbers where they can.
pub(crate) fn program(book: &Book, diagnostics: &mut Vec<Diagnostic>) -> Script {
    let (code, mut script) = (Code::of(book), Script::default());
    for piece in code.pieces.iter().filter(|piece| !piece.is_transcript) {
        let Some(first) = piece.lines.first() else { continue };
        while script.origins.len() + 1 < first.line() {
            script.text.push('\n');
            script.origins.push((first.file.path.clone(), script.origins.len() + 1));
        }
        code.add(piece, &mut script, diagnostics);
    }
    script
}
