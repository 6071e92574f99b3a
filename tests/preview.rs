//! A preview that has followed edits must hold what a fresh build gives.

mod support;

use std::collections::BTreeMap;
use std::fs;
use std::sync::Arc;

use yacas_docgen::{Engine, Output, Preview, Project};

const CHAPTER: &str = "\t\t\tOne\n\n*CMD f --- first\nText $x$ and $1+$.\n*A topic\n*SEE g\n";

fn by_path(files: Vec<Output>) -> BTreeMap<String, Vec<u8>> {
    files.into_iter().map(|file| (file.path, file.contents)).collect()
}

/// The files that the edit made anew, or `None` if it called for a full build.
fn renewed_by(old: &str, new: &str) -> Option<String> {
    let folder = support::folder_with(&[
        ("a.book.txt", "*INCLUDE zero\n*INCLUDE one.chapt\n\n\t\t\tLast\n\n$y +$ {\n"),
        ("zero.txt", "\t\t\tZero\n\n*EVAL Infix(\"@@\", 5)\n*EVAL 1+\n{\n"),
        ("b.book.txt", "\t\t\tOther\n\n*CMD g --- second\n*SEE f\n"),
        ("one.chapt.txt", CHAPTER),
    ]);
    let engine: Engine = Arc::new(|host| yacas::Builder::new().host(host).build());
    let build = || {
        Preview::new(Project::read(&[folder.path().into()], &Default::default()), engine.clone())
    };
    let (preview, files) = build();
    let source = folder.path().join("one.chapt.txt");
    fs::write(&source, CHAPTER.replace(old, new)).unwrap();

    let (preview, renewed) = preview.update(&[source])?;
    let (mut site, renewed) = (by_path(files), by_path(renewed));
    let names = renewed.keys().cloned().collect::<Vec<_>>().join(" ");
    site.extend(renewed);
    let (fresh, files) = build();
    assert!(site == by_path(files));
    assert_eq!(preview.diagnostics(), fresh.diagnostics());
    Some(names)
}

#[test]
fn only_what_an_edit_touches_is_built_again() {
    let is_renewed = |old, new, names: &str| assert_eq!(renewed_by(old, new).unwrap(), names);
    is_renewed("Text $x$", "More\nlines $a @@ b$ {", "achapter2.html search-index.js");
    is_renewed("first", "best", "achapter2.html functions.html search-index.js");
}

#[test]
fn an_edit_that_reaches_other_pages_calls_for_a_full_build() {
    for (old, new) in
        [("One", "Uno"), ("*CMD f", "*CMD h"), ("*SEE g", "*INCLUDE none"), ("*SEE g", "*EVAL 1")]
    {
        assert_eq!(renewed_by(old, new), None);
    }
}
