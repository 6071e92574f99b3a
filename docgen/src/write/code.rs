//! Collects the code of a book.

use std::collections::HashMap;
use std::path::{Component, Path};

use crate::base::Diagnostic;
use crate::document::book::Book;
use crate::document::code::{Listings, Script};

/// A hidden folder such as `.git` holds files that other programs run.
fn is_plain(part: Component) -> bool {
    matches!(part, Component::Normal(name) if !name.as_encoded_bytes().starts_with(b"."))
}

/// The name of each file, with the roots that go there. The default one is first. With `strip`,
/// transcripts are left out.
pub(crate) fn files<'a>(
    listings: &Listings<'a>,
    strip: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(Option<&'a str>, Vec<usize>)> {
    let (mut files, mut positions) = (vec![(None, Vec::new())], HashMap::from([(None, 0)]));
    for (root, listing) in listings.roots().filter(|(_, one)| !(strip && one.is_transcript)) {
        let name = listing.file.map(|name| name.text().trim_start_matches("./"));
        let position = *positions.entry(name).or_insert_with(|| {
            if let Some((name, place)) = name.zip(listing.file)
                && (name.is_empty() || !Path::new(name).components().all(is_plain))
            {
                let message = "the file must lie in the output's folder, and not be hidden";
                diagnostics.push(Diagnostic::error(place, message));
            }
            files.push((name, Vec::new()));
            files.len() - 1
        });
        files[position].1.push(root);
    }
    files
}

/// A script for each of the [`files`].
pub(crate) fn scripts(book: &Book, strip: bool, diagnostics: &mut Vec<Diagnostic>) -> Vec<Script> {
    let (listings, mut scripts) = (Listings::of(book), Vec::new());
    diagnostics.extend(listings.unused());
    for (name, roots) in files(&listings, strip, diagnostics) {
        let mut script = Script { name: name.map(String::from), ..Script::default() };
        roots.into_iter().for_each(|root| listings.add(root, &mut script, diagnostics));
        scripts.push(script);
    }
    scripts
}

/// All the Yacas in reading order. Blank lines keep it at its own line numbers where they can.
pub(crate) fn program(book: &Book, diagnostics: &mut Vec<Diagnostic>) -> Script {
    let (listings, mut script) = (Listings::of(book), Script::default());
    for (root, listing) in listings.runnable() {
        if let Some(first) = listing.code.lines.first() {
            while script.origins.len() + 1 < first.line() {
                script.text.push('\n');
                script.origins.push((first.file.path.clone(), script.origins.len() + 1));
            }
        }
        listings.add(root, &mut script, diagnostics);
    }
    script
}
