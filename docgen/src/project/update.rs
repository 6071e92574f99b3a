//! Tries the new outputs of each file before it is written: the file must still have the same
//! examples, and they must pass.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::Project;
use crate::base::Diagnostic;
use crate::examples::{Input, Outcome, TestOptions, TestReport, update};
use crate::run::Engine;

/// Why a file stays as it is, and the line of the example that is to blame if that is known.
type Refusal = (Option<usize>, String);

const IS_MISREAD: &str = "the output of this example would not be read back as it was written; \
                          write it by hand, with ... for the part that cannot stand there";

impl Project {
    /// Leaves an edit only where it is to be written, and then no failure.
    pub(super) fn update(&self, report: &mut TestReport, options: &TestOptions, engine: &Engine) {
        let options = &TestOptions { coverage: false, ..options.clone() };
        let stale = report.outcomes.iter().filter(|outcome| outcome.is_updated());
        for path in stale.map(|outcome| outcome.path.clone()).collect::<BTreeSet<_>>() {
            let is_own = |outcome: &&mut Outcome| outcome.path == path && !outcome.is_code;
            let mut outcomes: Vec<_> = report.outcomes.iter_mut().filter(is_own).collect();
            match self.try_outputs(&path, &mut outcomes, options, engine) {
                Ok((old, new)) => {
                    outcomes
                        .iter_mut()
                        .filter(|own| own.is_updated())
                        .for_each(|own| own.failure = None);
                    report.updates.extend((old != new).then_some((path, (old, new))));
                }
                Err((line, reason)) => {
                    outcomes.iter_mut().for_each(|outcome| outcome.edit = None);
                    let message = format!("cannot update it, so it is left as it was: {reason}");
                    report.diagnostics.push(self.error_at(&path, line, message));
                }
            }
        }
    }

    pub(super) fn error_at(&self, path: &Path, line: Option<usize>, message: String) -> Diagnostic {
        let file = self.books.iter().flat_map(|book| book.sources()).find(|file| file.path == path);
        match file.zip(line).and_then(|(file, line)| file.lines().nth(line - 1)) {
            Some(line) => Diagnostic::error(&line.trim(), message),
            None => Diagnostic::file_error(path, message),
        }
    }

    /// Gives the old and the new bytes. An example whose answer varies loses its edit.
    fn try_outputs(
        &self,
        path: &Path,
        outcomes: &mut [&mut Outcome],
        options: &TestOptions,
        engine: &Engine,
    ) -> Result<(Vec<u8>, Vec<u8>), Refusal> {
        let old = self.bytes_to_edit(path).map_err(|reason| (None, reason))?;
        loop {
            let edits = outcomes.iter().filter_map(|outcome| outcome.edit.as_ref());
            let new = update::apply(&old, edits)
                .ok_or((None, "its encoding cannot hold an output".into()))?;
            let draft = self.with_drafts(&BTreeMap::from([(path.into(), new.clone())]));
            self.compare_inputs(&draft, path, outcomes, options)?;
            let mut plan = draft.plan(options);
            plan.keep_to(path);
            let mut again = plan.run(engine, &|_, _| {}).outcomes;
            again.retain(|outcome| outcome.path == path && !outcome.is_code);
            if !drop_varying(outcomes, &again)? {
                return Ok((old, new));
            }
        }
    }

    /// Of all files, since what breaks a fence in one can hide the examples of another.
    fn compare_inputs(
        &self,
        draft: &Self,
        path: &Path,
        outcomes: &[&mut Outcome],
        options: &TestOptions,
    ) -> Result<(), Refusal> {
        let everything = TestOptions { all: options.all, ..TestOptions::default() };
        let [before, after] = [self, draft].map(|project| project.list(&everything).0);
        let is_same = |a: &Input, b: &Input| Input { line: b.line, ..a.clone() } == *b;
        let agreeing = before.iter().zip(&after).take_while(|(a, b)| is_same(a, b)).count();
        let flaws = |project: &Self| {
            project.diagnostics.iter().filter(|flaw| flaw.concerns_tests()).count()
        };
        if agreeing == before.len().max(after.len()) && flaws(draft) <= flaws(self) {
            return Ok(());
        }
        let last = before[..agreeing].iter().rfind(|input| input.path == path);
        let edited = outcomes.iter().filter(|own| own.is_updated()).map(|own| own.line);
        let line = edited.filter(|&line| last.is_none_or(|last| line <= last.line)).max();
        Err((line, IS_MISREAD.into()))
    }
}

/// Compares a second run with the first. True if an edit has been dropped.
fn drop_varying(outcomes: &mut [&mut Outcome], again: &[Outcome]) -> Result<bool, Refusal> {
    let (mut has_dropped, mut refusal) = (false, None);
    for (first, second) in outcomes.iter_mut().zip(again) {
        // Printed lines that are not shown are not compared.
        let has_lost_lines =
            first.edit.as_ref().is_some_and(|edit| edit.adds_lines) && !second.shows_lines;
        let is_settled = second.failure.is_none() && second.edit.is_none() && !has_lost_lines;
        let reason = match (&first.edit, &second.edit) {
            _ if first.input != second.input => IS_MISREAD,
            _ if is_settled => continue,
            (Some(old), Some(new)) if old.answer != new.answer => {
                first.edit = None;
                first.note =
                    Some("its answer varies from run to run; write ... for what varies".into());
                has_dropped = true;
                continue;
            }
            (Some(_), _) => IS_MISREAD,
            // It is not updated, and the report says so.
            (None, _) if first.failure.is_some() || first.note.is_some() => continue,
            (None, _) => "this example has passed, but would fail afterwards",
        };
        refusal.get_or_insert((Some(first.line), reason.into()));
    }
    match refusal {
        Some(refusal) if !has_dropped => Err(refusal),
        _ => Ok(has_dropped),
    }
}
