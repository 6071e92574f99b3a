//! `{{#include FILE}}` and its relatives, which put lines of another file into the text.

use std::io::ErrorKind;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::spliced::Spliced;
use super::with_plain_marks;
use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span};
use crate::read::Reading;

/// The text of the file from `start` on, with what it includes; and the title of its `{{#title}}`.
pub(super) fn splice(
    file: &Arc<SourceFile>,
    start: usize,
    reading: &mut Reading,
) -> (Spliced, Option<String>) {
    let mut splicer = Splicer { text: Spliced::default(), title: None, open: Vec::new(), reading };
    splicer.copy(file, start..file.text.len(), "");
    (splicer.text, splicer.title)
}

struct Splicer<'a, 'b> {
    text: Spliced,
    title: Option<String>,
    /// The chain of includes, each as a file and the part of it that is taken.
    open: Vec<(PathBuf, String)>,
    reading: &'a mut Reading<'b>,
}

enum Failure {
    /// mdBook takes it without a word, so in a book of its own it is only a warning.
    Tolerated(String),
    Fatal(String),
}

/// The name and the argument of the directive that `text` starts with, and its length.
fn directive(text: &str) -> Option<(&str, &str, usize)> {
    const LONGEST: usize = 1000;
    let (inside, _) = text[..text.floor_char_boundary(LONGEST)].split_once("}}")?;
    let (name, argument) = inside[2..].trim().strip_prefix('#')?.split_once(char::is_whitespace)?;
    let is_known = ["include", "rustdoc_include", "playground", "title"].contains(&name);
    (is_known && !inside.contains('\n')).then_some((name, argument.trim(), inside.len() + 2))
}

/// Whether a directive after this start of a line is only mentioned, in code or in a comment.
fn is_mentioned(before: &str) -> bool {
    let runs_of_backticks = before.split(|c| c != '`').filter(|run| !run.is_empty()).count();
    runs_of_backticks % 2 == 1 || before.rfind("<!--") > before.rfind("-->")
}

/// The name after `mark` in a line such as `// ANCHOR: name`.
fn anchor<'a>(line: &'a Span, mark: &str) -> Option<&'a str> {
    let name = line.text().split_once(mark)?.1.trim_start();
    name.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-').next()
}

fn is_anchor(line: &Span) -> bool {
    anchor(line, "ANCHOR:").or(anchor(line, "ANCHOR_END:")).is_some()
}

/// Each line, and whether it is chosen by `N`, `FIRST:LAST` (either may be left out) or an anchor.
fn choose(mut lines: Vec<Span>, choice: &str) -> Result<Vec<(Span, bool)>, String> {
    lines.pop_if(|last| last.text().is_empty());
    let (first, last) = choice.split_once(':').unwrap_or((choice, choice));
    let number =
        |text: &str, usual| if text.is_empty() { Ok(usual) } else { text.parse::<usize>() };
    if let (Ok(first), Ok(last)) = (number(first, 1), number(last, usize::MAX)) {
        if !choice.is_empty() && first.max(1) > last.min(lines.len()) {
            return Err(format!("none of its {} lines is in {choice}", lines.len()));
        }
        return Ok((1..)
            .zip(lines)
            .map(|(at, line)| (line, (first..=last).contains(&at)))
            .collect());
    }
    let start = lines.iter().position(|line| anchor(line, "ANCHOR:") == Some(choice));
    let start = start.ok_or_else(|| format!("it has no line with ANCHOR: {choice}"))?;
    let length = lines[start..].iter().position(|line| anchor(line, "ANCHOR_END:") == Some(choice));
    let chosen = start..length.map_or(lines.len(), |length| start + length);
    let lines = lines.into_iter().enumerate().filter(|(_, line)| !is_anchor(line));
    Ok(lines.map(|(at, line)| (line, chosen.contains(&at))).collect())
}

impl Splicer<'_, '_> {
    /// `indent` goes before each further line that a directive in the range gives.
    fn copy(&mut self, file: &Arc<SourceFile>, range: Range<usize>, indent: &str) {
        /// As much of a line is looked at before a directive.
        const LOOK_BACK: usize = 1000;
        let (text, mut copied) = (&file.text[..range.end], range.start);
        for at in text[range.start..].match_indices("{{").map(|(at, _)| range.start + at) {
            let Some((name, argument, length)) = directive(&text[at..]).filter(|_| at >= copied)
            else {
                continue;
            };
            let place = file.span(at..at + length);
            let before = place.surroundings().0;
            let before =
                &before[before.ceil_char_boundary(before.len().saturating_sub(LOOK_BACK))..];
            if before.ends_with('\\') && at > copied {
                self.text.copy(file, copied..at - 1);
                copied = at;
            } else if !is_mentioned(before) && !self.reading.is_refused {
                self.text.copy(file, copied..at);
                // Inside a list or a quotation, every line stays inside it.
                let is_indent = before.chars().all(|c| c.is_whitespace() || c == '>');
                let indent = [indent, if is_indent { before } else { "" }].concat();
                copied =
                    if self.follow(name, argument, &place, &indent) { at + length } else { at };
            }
        }
        self.text.copy(file, copied..range.end);
    }

    /// False if the directive has failed, and is to be shown.
    fn follow(&mut self, name: &str, argument: &str, place: &Span, indent: &str) -> bool {
        let outcome = match name {
            "title" => {
                self.title = Some(argument.into());
                Ok(())
            }
            "playground" => {
                self.text.text += &format!("```rust\n{indent}");
                let file = argument.split_whitespace().next().unwrap_or(argument);
                let outcome = self.include(file, false, place, indent);
                self.text.text += &format!("\n{indent}```\n");
                outcome
            }
            _ => {
                let folds = name == "rustdoc_include" && self.reading.settings.is_mdbook;
                self.include(argument, folds, place, indent)
            }
        };
        let flaw = match outcome {
            Ok(()) => return true,
            Err(Failure::Tolerated(message)) if self.reading.settings.is_mdbook => {
                Diagnostic::warning(place, message).hiding_examples()
            }
            Err(Failure::Tolerated(message) | Failure::Fatal(message)) => {
                Diagnostic::error(place, message)
            }
        };
        self.reading.diagnostics.push(flaw);
        false
    }

    /// With `folds`, the lines that are not chosen are included too, but folded away.
    fn include(
        &mut self,
        argument: &str,
        folds: bool,
        place: &Span,
        indent: &str,
    ) -> Result<(), Failure> {
        let (name, choice) = argument.split_once(':').unwrap_or((argument, ""));
        let path = place.file.folder().join(name);
        self.reading.count_include(self.open.len()).map_err(Failure::Fatal)?;
        let file = self.reading.settings.access.read_source(&path).map_err(|error| {
            let message = format!("cannot read {}: {error}", path.display());
            let is_outside = error.kind() == ErrorKind::PermissionDenied;
            if is_outside { Failure::Tolerated(message) } else { Failure::Fatal(message) }
        })?;
        let key = (file.identity().to_owned(), choice.to_owned());
        if self.open.contains(&key) {
            let message = format!("circular include: {} is already being read", path.display());
            return Err(Failure::Fatal(message));
        }
        self.reading.doubt_encoding(&file);
        if self.reading.excerpted.iter().all(|known| known.path != path) {
            self.reading.excerpted.push(file.clone());
        }
        let file = if file.has_suffix(".md") { with_plain_marks(&file) } else { file };
        let mut lines = choose(file.lines().collect(), choice)
            .map_err(|reason| Failure::Tolerated(format!("cannot include {name}: {reason}")))?;
        lines.retain(|(_, is_chosen)| *is_chosen || folds);
        self.reading.bytes_read += file.text.len() + lines.len() * indent.len();
        if self.reading.bytes_read > crate::read::MAX_BYTES {
            return self.reading.count_include(0).map_err(Failure::Fatal);
        }
        self.open.push(key);
        for (position, (line, is_chosen)) in lines.iter().enumerate() {
            self.text.text.extend(["\n", indent].into_iter().filter(|_| position > 0));
            self.text.text += if *is_chosen { "" } else { "# " };
            self.copy(&file, line.range(), indent);
        }
        self.open.pop();
        Ok(())
    }
}
