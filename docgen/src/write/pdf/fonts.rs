//! The built-in fonts and a book's own. Those of the system are never used, so that every machine
//! makes the same PDF.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use typst::foundations::Bytes;
use typst::text::Font;
use walkdir::WalkDir;

use crate::base::Diagnostic;
use crate::document::book::Book;

static BUILT_IN: LazyLock<Vec<Font>> =
    LazyLock::new(|| typst_assets::fonts().flat_map(|data| Font::iter(Bytes::new(data))).collect());

/// A book in a script that no font has is one flaw, not thousands.
const MAX_WARNINGS: usize = 20;

pub(super) struct Fonts(Vec<Font>);

impl Fonts {
    pub(super) fn load(book: &Book, flaws: &mut Vec<Diagnostic>) -> Self {
        let (print, mut fonts) = (&book.settings.pdf, BUILT_IN.clone());
        for path in &print.fonts {
            let known = fonts.len();
            let is_inside =
                |file: &walkdir::DirEntry| book.settings.access.locate(file.path()).is_ok();
            let files = WalkDir::new(path)
                .sort_by_file_name()
                .into_iter()
                .filter_entry(is_inside)
                .flatten();
            let contents = files.filter_map(|file| book.settings.access.read(file.path()).ok());
            fonts.extend(contents.flat_map(|data| Font::iter(Bytes::new(data))));
            if fonts.len() == known {
                flaws.push(Diagnostic::file_error(
                    path,
                    "no TrueType or OpenType font is there, inside the project",
                ));
            }
        }
        for family in print.text_font.iter().chain(&print.code_font) {
            if !fonts.iter().any(|font| font.info().family.eq_ignore_ascii_case(family)) {
                let known: BTreeSet<_> = fonts.iter().map(|font| &font.info().family).collect();
                let message = format!("there is no font {family:?}, only {known:?}");
                flaws.push(Diagnostic::file_warning(&book.path, message));
            }
        }
        Self(fonts)
    }

    pub(super) fn faces(&self) -> Vec<Font> {
        self.0.clone()
    }

    /// Warns of each line of the book with a character that is `shown`, and that no font has.
    pub(super) fn report_gaps(&self, shown: &str, book: &Book, flaws: &mut Vec<Diagnostic>) {
        let is_invisible = |c| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}');
        let mut missing: BTreeSet<_> = shown.chars().filter(|c| !c.is_ascii()).collect();
        missing.retain(|&c| {
            !is_invisible(c) && !self.0.iter().any(|font| font.info().coverage.contains(c.into()))
        });
        if missing.is_empty() {
            return;
        }
        let message = |c: char| {
            format!(
                "no font of the PDF has {c} (U+{:04X}); name one under `fonts` in [pdf] of yacasdoc.toml",
                u32::from(c)
            )
        };
        let files = || book.sources();
        let in_sources = files().flat_map(|file| file.lines()).filter_map(|line| {
            let (at, c) = line.text().char_indices().find(|(_, c)| missing.contains(c))?;
            Some(Diagnostic::warning(&line.part(at..at + c.len_utf8()), message(c)))
        });
        let generated = missing.iter().filter(|&&c| !files().any(|file| file.text.contains(c)));
        let generated = generated.map(|&c| Diagnostic::file_warning(&book.path, message(c)));
        flaws.extend(in_sources.chain(generated).take(MAX_WARNINGS));
    }
}
