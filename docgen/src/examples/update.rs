//! Works out the lines that make an example show what has happened. An author's comments stay.

use yacas_engine::decode;

use super::TestOptions;
use super::comments::{self, without_comments};
use super::compare::{WILDCARD, same_text};
use super::transcript::joined;
use super::trial::{Trial, Verdict};
use crate::base::edit::Edits;
use crate::base::source::Span;

pub(crate) const HAS_CHANGED: &str = "it has changed while its examples ran";

/// How `Time` ends a line whose number no two runs share.
const TIME_TAKEN: &str = "seconds taken";

/// Lines are counted from 1.
#[derive(Debug, Clone)]
pub(crate) struct Edit {
    /// New lines get its margin.
    input_line: usize,
    removed: Vec<usize>,
    /// Each with the line that it follows.
    added: Vec<(usize, String)>,
    /// All that the input has printed and given.
    pub(crate) answer: String,
    pub(crate) adds_lines: bool,
}

impl Edit {
    /// What makes the example pass and gives it an output, if anything is needed and will do.
    pub(super) fn of(trial: &Trial, verdict: Verdict, options: &TestOptions) -> Option<Self> {
        let (example, printed) = (trial.example, trial.actual_lines());
        let shown = trial.shown_value.as_deref().map(without_comments);
        if trial.is_late()
            || !verdict.value && shown.as_ref().is_some_and(|own| own.contains(WILDCARD))
        {
            return None;
        }
        let value = trial.answer.as_ref().ok().filter(|answer| !answer.is_printed);
        let is_text = |line: &&Span| !line.text().trim().is_empty() && !trial.is_remark(line);
        let last_text = trial.shown_lines.iter().rfind(is_text).map(Span::line);
        let is_new = shown.is_none() && last_text.is_none();
        let needs_lines =
            !verdict.lines || is_new && !options.values_only && !printed.trim().is_empty();
        let needs_value = !verdict.value || shown.is_none() && value.is_some();
        if !needs_lines && !needs_value {
            return None;
        }
        let adds_lines = needs_lines && !printed.trim().is_empty();
        let answer = printed + value.map_or("", |answer| &answer.text);
        let mut edit = Self {
            input_line: example.place.line(),
            removed: vec![],
            added: vec![],
            answer,
            adds_lines,
        };
        let more_input = &example.between[..example.between.len() - trial.shown_lines.len()];
        let input_end = more_input.last().map_or(example.last_input_line, Span::line);
        let value_line = example.output.first().map(Span::line);
        // What an input prints need not end its line.
        let shares_line = value_line.is_some() && value_line == last_text;
        let mut lines_end = last_text.unwrap_or(input_end);
        if needs_lines || shares_line {
            // Blank lines after the last output only set the next input apart.
            let end = value_line.or(last_text).unwrap_or(0);
            lines_end = edit.replace_lines(trial, input_end, end);
        }
        if needs_value {
            let end = if shown.is_some_and(|shown| shown.ends_with(';')) { ";" } else { "" };
            let text = value.map(|answer| format!("Out> {}{end}", answer.text));
            edit.replace_value(&example.output, text, value_line.unwrap_or(lines_end));
        } else if let Some(first) = example.output.first().filter(|_| shares_line) {
            edit.added.push((first.line(), format!("Out>{}", first.text())));
        }
        Some(edit)
    }

    /// Replaces what is shown as printed, up to line `end`. Gives the line that the new ones follow.
    fn replace_lines(&mut self, trial: &Trial, input_end: usize, end: usize) -> usize {
        let old: Vec<_> = trial.shown_lines.iter().filter(|line| line.line() <= end).collect();
        let remarks = old.iter().take_while(|line| trial.is_remark(line));
        let after = remarks.last().map_or(input_end, |line| line.line());
        let old: Vec<_> = old.into_iter().filter(|line| !trial.is_remark(line)).collect();
        let actual = trial.actual_lines();
        let kept = |line: &str| {
            let is_pattern = |shown: &&str| shown.contains(WILDCARD) && shown.trim() != WILDCARD;
            let mut patterns = old.iter().map(|line| line.text()).filter(is_pattern);
            let time = line.trim_end().strip_suffix(TIME_TAKEN);
            match patterns.find(|pattern| same_text(line, pattern)) {
                Some(pattern) => pattern.to_owned(),
                None if time.is_some_and(|time| time.trim().parse::<f64>().is_ok()) => {
                    format!("{WILDCARD} {TIME_TAKEN}")
                }
                None => line.trim_end().to_owned(),
            }
        };
        let remarks = old.iter().filter_map(|line| comments::trailing(line.text()));
        let remarks = remarks.filter(|remark| !actual.contains(remark)).map(String::from);
        self.added.extend(actual.lines().map(kept).chain(remarks).map(|line| (after, line)));
        self.removed.extend(old.iter().map(|line| line.line()));
        after
    }

    /// `old` starts after `Out>`.
    fn replace_value(&mut self, old: &[Span], new: Option<String>, after: usize) {
        let mut pieces = Vec::from_iter(new);
        for (position, (line, (value, comment))) in
            old.iter().zip(comments::split(&joined(old))).enumerate()
        {
            if position == 0 || !value.trim().is_empty() || comment.is_empty() {
                self.removed.push(line.line());
                pieces.extend(Some(comment).filter(|comment| !comment.is_empty()));
            }
        }
        self.added.extend(pieces.join(" ").lines().map(|line| (after, line.to_owned())));
    }
}

/// `None` if the file's encoding cannot hold the outputs.
pub(crate) fn apply<'a>(bytes: &[u8], edits: impl Iterator<Item = &'a Edit>) -> Option<Vec<u8>> {
    let (text, mut all, mut done) = (decode(bytes), Edits::default(), Vec::new());
    let lines: Vec<_> = text.split('\n').collect();
    for Edit { input_line, removed, added, .. } in edits {
        // Lines that are included twice are run twice, but rewritten once.
        if !done.contains(&input_line) {
            done.push(input_line);
            let margin = lines.get(input_line - 1)?.split_once("In>")?.0;
            all.removed.extend(removed);
            added.iter().for_each(|(after, line)| all.add(*after, format!("{margin}{line}")));
        }
    }
    all.apply(bytes)
}
