//! Moves documents between the source formats.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::source::{Kind, SourceFile, identity, kind};
use crate::base::{Access, Diagnostic, Output};
use crate::document::settings::Settings;
use crate::document::tree::Part;
use crate::read::{self, Reading};
use crate::write::{Losses, chapt, markdown, markup};

/// A form in which a book can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceFormat {
    /// TABs and asterisks.
    Markup,
    /// With formulas in Yacas syntax.
    Markdown,
    /// Calls in the Yacas language, as in a `.chapt` or `.book` file.
    Calls,
}

/// Converted files, and what was wrong with them or could not be carried.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Conversion {
    /// The file that was named comes first.
    pub outputs: Vec<Output>,
    /// By file.
    pub diagnostics: Vec<Diagnostic>,
}

impl Conversion {
    /// Converts the text of one file, whose name tells its format.
    pub fn of_text(name: &Path, text: String, format: SourceFormat) -> Self {
        let mut conversion = Self::default();
        let access = Access::default().for_sources(&[name.into()]);
        conversion.add(&SourceFile::new(name.into(), text), name, format, &access);
        conversion
    }

    /// Converts a file, and the documents in and below its folder that it includes.
    pub fn of_book(path: &Path, format: SourceFormat) -> Self {
        let (mut conversion, mut seen, mut pending) =
            (Self::default(), HashSet::new(), vec![path.to_owned()]);
        let access = Access::default().for_sources(&pending);
        let root = identity(path).parent().map(Path::to_owned).unwrap_or_default();
        while let Some(path) = pending.pop() {
            let whole = identity(&path);
            let Some(name) = whole.strip_prefix(&root).ok().filter(|_| seen.insert(whole.clone()))
            else {
                conversion.diagnostics.extend((!seen.contains(&whole)).then(|| {
                    Diagnostic::file_warning(
                        &path,
                        "it lies outside the book's folder, and is left as it is",
                    )
                }));
                continue;
            };
            match access.read_source(&path) {
                Ok(file) => pending.extend(conversion.add(&file, name, format, &access)),
                Err(error) => conversion.diagnostics.push(Diagnostic::file_error(&path, error)),
            }
        }
        conversion
    }

    /// Gives the documents that the file includes.
    fn add(
        &mut self,
        file: &Arc<SourceFile>,
        name: &Path,
        format: SourceFormat,
        access: &Access,
    ) -> Vec<PathBuf> {
        // Settings say what a dollar sign means. Their flaws are for a build to report.
        let settings: Settings = read::settings::read(&file.path, access, &mut Vec::new());
        let (mut reading, mut losses) =
            (Reading::new(settings.into(), &mut self.diagnostics), Losses::default());
        let (parts, is_whole) = reading.contents(file).without_outline();
        losses.note_if(!is_whole, "the outline became a plain list of chapters");
        losses.note_if(
            !reading.excerpted.is_empty(),
            "each {{#include}} became the lines that it gives",
        );
        let (text, suffix) = match format {
            SourceFormat::Markup => (markup::write(&parts, &mut losses), ".txt"),
            SourceFormat::Markdown => (markdown::write(&parts, &mut losses), ".md"),
            SourceFormat::Calls => (chapt::write(&parts, &mut losses), ""),
        };
        let report =
            |(loss, count)| Diagnostic::file_warning(&file.path, format!("{loss} ({count}×)"));
        self.diagnostics.extend(losses.0.into_iter().map(report));

        let name = name.to_string_lossy();
        let stem = if read::is_summary(&file.path) {
            read::book_name(&file.path) + ".book"
        } else {
            name.trim_end_matches(".txt").trim_end_matches(".md").into()
        };
        self.outputs.push(Output::text(stem + suffix, text));
        let included = |part: &Part| {
            if let Part::Include(name) = part { read::included(name).ok() } else { None }
        };
        let is_document = |path: &PathBuf| path.is_file() && kind(path) != Kind::Script;
        parts.iter().filter_map(included).filter(is_document).collect()
    }
}
