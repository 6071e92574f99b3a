//! Finds the books and test scripts in folders.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::base::access::MDBOOK_FILE;
use crate::base::source::has_suffix;
use crate::base::{Access, Diagnostic};
use crate::read::{is_book, is_literate, is_summary, mdbook};

pub(super) const SUITE_SUFFIX: &str = ".yts";

/// The books and `.yts` files that a source stands for. Adds to `documents` all that could be chapters.
pub(super) fn find(
    source: &Path,
    access: &Access,
    documents: &mut Vec<PathBuf>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<PathBuf> {
    if !source.is_dir() && !source.ends_with(MDBOOK_FILE) {
        return vec![source.into()];
    }
    let is_hidden = |entry: &walkdir::DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    for entry in
        WalkDir::new(source).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry))
    {
        match entry {
            Ok(entry) => files.push(entry.into_path()),
            Err(error) => diagnostics.push(Diagnostic::file_error(source, error)),
        }
    }
    documents
        .extend(files.iter().filter(|path| is_literate(path) || has_suffix(path, ".ys")).cloned());
    let mdbooks: Vec<_> = files
        .iter()
        .filter(|path| path.ends_with(MDBOOK_FILE))
        .filter_map(|path| path.parent())
        .collect();
    let (mut found, flaw_count) = (Vec::new(), diagnostics.len());
    for path in &files {
        // The outermost counts, since a book about books may have others as its examples.
        let top = mdbooks
            .iter()
            .filter(|top| path.starts_with(top))
            .min_by_key(|top| top.as_os_str().len());
        match top {
            _ if has_suffix(path, SUITE_SUFFIX) => found.push(path.clone()),
            Some(top) if *path == top.join(MDBOOK_FILE) => {
                found.extend(mdbook::summary(top, access).map_err(|flaw| diagnostics.push(flaw)));
            }
            Some(_) if is_summary(path) => {}
            _ => found.extend(is_book(path).then(|| path.clone())),
        }
    }
    if found.is_empty() && diagnostics.len() == flaw_count {
        diagnostics.push(Diagnostic::file_error(
            source,
            "the folder has no NAME.book.txt, SUMMARY.md, book.toml or .yts file",
        ));
    }
    found
}
