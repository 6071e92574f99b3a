//! Carries edits of tangled files back into the documents.
//!
//! ```text
//! layout: where each tangled line comes from → place: each edit in its block → edit the documents
//! → tangle those, which must give the edited files
//! ```

mod documents;
mod layout;
mod place;

use std::collections::BTreeMap;
use std::path::PathBuf;

use self::layout::Layout;
use self::place::Placed;
use super::Project;
use crate::base::Diagnostic;
use crate::base::source::SourceFile;
use crate::document::code::{Listings, Script};
use crate::examples::{Input, TestOptions};
use crate::write::code;

/// A file of code as it is now.
#[derive(Debug, Clone)]
pub struct Tangled {
    /// That of its [`Script`].
    pub name: Option<String>,
    /// For messages.
    pub path: PathBuf,
    /// Decoded, with `\n` for every line end.
    pub text: String,
}

/// Tangling gives a blank line the indent of its chunk, and editors take that away.
fn comparable(line: &str) -> &str {
    if line.trim().is_empty() { "" } else { line }
}

impl Tangled {
    /// The first line, counted from 1, in which it differs from a script.
    pub fn first_difference(&self, script: &Script) -> Option<usize> {
        let [own, other] =
            [&self.text, &script.text].map(|text| text.lines().map(comparable).collect::<Vec<_>>());
        (own != other).then(|| own.iter().zip(&other).take_while(|(a, b)| a == b).count() + 1)
    }

    /// An error at one of its lines, counted from 1.
    pub fn error(&self, line: usize, message: &str) -> Diagnostic {
        let file = SourceFile::new(self.path.clone(), self.text.clone());
        let line = file.lines().take(line.max(1)).last().unwrap_or_else(|| file.span(0..0));
        Diagnostic::error(&line.trim(), message)
    }
}

impl Project {
    /// The new bytes of each document that must change so that the first book tangles to these
    /// files, and to all others as it does now; or else the two places that stand in the way.
    /// `strip` is as it was for [`Project::tangle`].
    pub fn stitch(
        &self,
        files: &[Tangled],
        strip: bool,
    ) -> Result<BTreeMap<PathBuf, Vec<u8>>, Vec<Diagnostic>> {
        let Some(book) = self.books.first() else { return Ok(BTreeMap::new()) };
        let listings = Listings::of(book);
        let layouts: Vec<_> = code::files(&listings, strip, &mut Vec::new())
            .into_iter()
            .map(|(name, roots)| Layout::of(&listings, name, &roots))
            .collect();
        let Placed { changes, edits } = place::place(&listings, &layouts, files)?;
        let drafts = documents::edited(self, &listings, &changes).map_err(|flaw| vec![flaw])?;
        let before = code::scripts(book, strip, &mut Vec::new());
        let Some(place) = self.first_surprise(self.with_drafts(&drafts), &before, files, strip)
        else {
            return Ok(drafts);
        };
        let edit = edits.iter().rfind(|edit| (edit.file, edit.line) <= place).or(edits.first());
        let reason = "there it would not be read as the same code";
        Err(edit.map(|edit| edit.refusal(files, reason)).unwrap_or_default())
    }

    /// Where the draft's code is not as meant: the position of a file, and a line there. If it is
    /// something else that has changed, the start of the first file.
    fn first_surprise(
        &self,
        mut draft: Self,
        before: &[Script],
        files: &[Tangled],
        strip: bool,
    ) -> Option<(usize, usize)> {
        let after = draft.tangle(strip);
        let script = |name: &Option<String>| {
            after.iter().find(|new| new.name == *name).cloned().unwrap_or_default()
        };
        let difference = |(position, file): (usize, &Tangled)| {
            Some((position, file.first_difference(&script(&file.name))?))
        };
        let examples = |project: &Self| -> Vec<_> {
            let inputs = project.list(&TestOptions::default()).0.into_iter();
            inputs.filter(|own| own.reason.is_none()).map(|own| Input { line: 0, ..own }).collect()
        };
        let mut others = before.iter().filter(|old| files.iter().all(|file| file.name != old.name));
        let is_rest_same = after.len() <= before.len()
            && others.all(|old| script(&old.name).text == old.text)
            && examples(&draft) == examples(self);
        files.iter().enumerate().find_map(difference).or((!is_rest_same).then_some((0, 1)))
    }

    /// An error at the line of a document that a line of a script comes from.
    pub fn error_in(&self, script: &Script, line: usize, message: &str) -> Option<Diagnostic> {
        let (path, line) = script.origin(line)?;
        Some(self.error_at(path, Some(line), message.into()))
    }
}
