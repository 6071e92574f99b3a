//! Flaws that do not stop a build, and so are looked for only on request.

use std::collections::{BTreeSet, HashSet};

use super::{Format, Project};
use crate::base::Diagnostic;
use crate::document::book::Book;
use crate::document::tree::{self, Block, Inline};
use crate::run::{self, Engine};
use crate::write::code;

impl Project {
    /// Adds every problem to [`Project::diagnostics`]. With `coverage`, these include each function
    /// of the books' scripts that has no entry, and each entry that has no example.
    pub fn check(&mut self, coverage: bool, engine: &Engine) {
        for book in &mut self.books {
            repeated_anchors(book, &mut self.diagnostics);
            spaces_for_tabs(book, &mut self.diagnostics);
            code::scripts(book, true, &mut self.diagnostics);
        }
        if coverage {
            let commands =
                self.books.iter().flat_map(|book| &book.chapters).flat_map(|c| c.commands());
            let documented = commands.map(|(command, _)| command.name.as_str()).collect();
            for book in &self.books {
                undocumented(book, &documented, engine, &mut self.diagnostics);
                without_examples(book, &mut self.diagnostics);
            }
        }
        self.build(&[Format::Html], engine);
    }
}

fn repeated_anchors(book: &mut Book, diagnostics: &mut Vec<Diagnostic>) {
    let (mut seen, mut repeated) = (HashSet::new(), Vec::new());
    for (command, _) in book.chapters.iter().flat_map(|chapter| chapter.commands()) {
        if !seen.insert((None, command.name.clone())) {
            repeated.push(format!("{} has two entries; links go to the first", command.name));
        }
    }
    book.each_inline_mut(&mut |chapter, inline| {
        if let Inline::Anchor(anchor) = inline
            && !seen.insert((Some(chapter), anchor.id.clone()))
        {
            repeated.push(format!("chapter {chapter} has the anchor {} twice", anchor.id));
        }
    });
    diagnostics.extend(repeated.into_iter().map(|flaw| Diagnostic::file_warning(&book.path, flaw)));
}

fn spaces_for_tabs(book: &Book, diagnostics: &mut Vec<Diagnostic>) {
    for (file, _) in book.files.iter().filter(|(file, _)| file.has_suffix(".txt")) {
        let file = crate::read::markup::with_tabs(file, &mut Vec::new());
        let mut follows_blank = true;
        for line in file.lines() {
            let (text, start) = (line.text(), line.text().trim_start());
            let is_code = !start.starts_with("In>")
                && follows_blank
                && text.starts_with("    ")
                && !start.is_empty();
            if is_code || text.starts_with("* ") {
                diagnostics
                    .push(Diagnostic::warning(&line, "spaces stand where a TAB may be meant"));
            }
            follows_blank = start.is_empty();
        }
    }
}

/// A name with a prime is taken to be private.
fn undocumented(
    book: &Book,
    documented: &BTreeSet<&str>,
    engine: &Engine,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // If the scripts do not load, the build says so.
    let Ok(mut yacas) = run::start(&book.settings, engine, &book.path) else { return };
    let woven = book.files.iter().filter(|(file, _)| file.has_suffix(".ys"));
    let loaded = book.settings.scripts.iter().map(|(name, code)| (name.as_ref(), &code.text));
    for (path, code) in woven.map(|(file, _)| (file.path.as_path(), &file.text)).chain(loaded) {
        let mut names = yacas.defined_names(code);
        names.retain(|name| !name.contains('\'') && !documented.contains(name.as_str()));
        diagnostics.extend(
            names.iter().map(|name| Diagnostic::file_warning(path, format!("{name} has no entry"))),
        );
    }
}

fn without_examples(book: &Book, diagnostics: &mut Vec<Diagnostic>) {
    for blocks in book.chapters.iter().map(|chapter| &chapter.blocks) {
        for stretch in tree::stretches(blocks) {
            let mut has_example = false;
            for block in &stretch {
                tree::each_block(std::slice::from_ref(*block), &mut |block| {
                    has_example |=
                        matches!(block, Block::Code(code) if tree::is_transcript(&code.lines));
                });
            }
            if let (Block::Entry(commands), false) = (stretch[0], has_example) {
                let flaw = |command: &tree::Command| format!("{} has no example", command.name);
                diagnostics
                    .extend(commands.iter().map(|c| Diagnostic::file_warning(&book.path, flaw(c))));
            }
        }
    }
}
