//! Line editing at a terminal, with history, completion, hints and colours.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::config::Configurer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Context};

use super::help::MANUAL;
use super::input::{Progress, last_name};

const HISTORY_SIZE: usize = 1024;

pub(crate) struct Editor {
    lines: rustyline::Editor<Assistant, FileHistory>,
    history_file: Option<PathBuf>,
    history_size: usize,
    /// With `-t`: the line to offer next.
    offer: Option<String>,
}

impl Editor {
    pub(super) fn new(traces_history: bool) -> Option<Self> {
        let mut lines = rustyline::Editor::new().ok()?;
        lines.set_helper(Some(Assistant::default()));
        lines.set_completion_type(CompletionType::List);
        if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            lines.set_color_mode(ColorMode::Disabled);
        }
        // All of it is read, since `~/.yacasrc` may yet ask to keep all.
        lines.set_max_history_size(usize::MAX).ok()?;
        let history_file = std::env::home_dir().map(|home| home.join(".yacas_history"));
        // One that cannot be read is left as it is.
        let history_file =
            history_file.filter(|path| !path.exists() || lines.load_history(path).is_ok());
        Some(Self {
            lines,
            history_file,
            history_size: HISTORY_SIZE,
            offer: traces_history.then(String::new),
        })
    }

    pub(crate) fn set_history_size(&mut self, lines: Option<usize>) {
        self.history_size = lines.unwrap_or(usize::MAX);
    }

    pub(super) fn learn(&mut self, names: Vec<(String, Option<String>)>) {
        let is_public = |(name, _): &(String, _)| {
            name.starts_with(char::is_alphabetic)
                && (!name.contains('\'') || MANUAL.contains_key(name))
        };
        self.lines
            .set_helper(Some(Assistant { names: names.into_iter().filter(is_public).collect() }));
    }

    /// `None` after Ctrl-D. Each line is saved at once, so that a crash loses none.
    pub(crate) fn read(&mut self, prompt: &str) -> Option<String> {
        let offered = self.offer.clone().unwrap_or_default();
        let line = match self.lines.readline_with_initial(prompt, (&offered, "")) {
            Err(ReadlineError::Interrupted) => String::new(),
            line => line.ok()?,
        };
        if let Some(offer) = &mut self.offer {
            let history: Vec<_> = self.lines.history().iter().collect();
            let recalled = history.array_windows().rfind(|[earlier, _]| **earlier == line);
            *offer = recalled.map_or(String::new(), |[_, next]| next.to_string());
        }
        let _ = self.lines.set_max_history_size(self.history_size);
        if line != "quit" && self.lines.add_history_entry(&line).is_ok() {
            let _ = self.history_file.as_ref().map(|path| self.lines.append_history(path));
        }
        Some(line)
    }
}

#[derive(Default)]
struct Assistant {
    /// With the calling format that the definition gives.
    names: BTreeMap<String, Option<String>>,
}

impl rustyline::Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = last_name(&line[..at]);
        let mut names: Vec<_> = self.names.keys().chain(MANUAL.keys()).collect();
        names.retain(|name| !start.is_empty() && name.starts_with(start));
        names.sort_unstable();
        names.dedup();
        Ok((at - start.len(), names.into_iter().cloned().collect()))
    }
}

/// Only to be read: the right arrow does not take it.
struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, at: usize, _: &Context) -> Option<Signature> {
        let calls = Progress::of(line).calls;
        let name = calls.last().filter(|_| at == line.len())?;
        let start = format!("{name}(");
        let formats = MANUAL.get(name).into_iter().flat_map(|help| &help.formats);
        let formats: Vec<_> =
            formats.filter(|format| format.starts_with(&start)).cloned().collect();
        let text =
            if formats.is_empty() { self.names.get(name)?.clone()? } else { formats.join("  |  ") };
        Some(Signature(format!("    {text}")))
    }
}

impl Highlighter for Assistant {
    fn highlight<'a>(&self, line: &'a str, _: usize) -> Cow<'a, str> {
        line.split_inclusive('\n').map(yacas_docgen::in_colour).collect()
    }

    fn highlight_hint<'a>(&self, hint: &'a str) -> Cow<'a, str> {
        format!("\x1b[2m{hint}\x1b[0m").into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let progress = Progress::of(context.input());
        let goes_on = progress.is_open() || progress.is_continued();
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}
