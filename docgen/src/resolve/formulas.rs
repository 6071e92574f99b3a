//! Tells formulas in TeX from those in Yacas, prepares the former, and numbers both.

use std::cell::LazyCell;

use super::tex::{self, Macros};
use crate::base::Diagnostic;
use crate::document::book::{Book, Chapter};
use crate::document::settings::Math;
use crate::document::tree::{Formula, Inline, Link, Target};

/// A string in Yacas may have backslashes of its own.
fn has_command(source: &str) -> bool {
    let without_escapes = source.replace("\\\"", "");
    without_escapes.split('"').step_by(2).any(|outside_strings| outside_strings.contains('\\'))
}

/// Each flaw comes with its chapter.
pub(super) fn prepare(book: &mut Book, flaws: &mut Vec<(usize, Diagnostic)>) {
    let settings = book.settings.clone();
    let mut of_macros = Vec::new();
    let own_macros =
        settings.macro_file.as_ref().map(|file| Macros::new(Some(file), &mut of_macros));
    flaws.extend(of_macros.into_iter().map(|flaw| (0, flaw)));
    let macros = LazyCell::new(|| own_macros.unwrap_or_else(|| Macros::new(None, &mut Vec::new())));
    let numberings: Vec<_> = book.chapters.iter().map(Chapter::numbering).collect();
    let (mut current, mut scope, mut count) = (0, None, 0);
    book.each_inline_mut(&mut |chapter, inline| {
        let Inline::Formula(formula) = inline else { return };
        if chapter != current {
            (current, scope, count) = (chapter, None, 0);
        }
        let mut next_number = || {
            count += 1;
            numberings[chapter](count)
        };
        formula.is_tex |= settings.math() == Math::Tex || has_command(formula.source.text());
        if !formula.is_tex {
            return number(formula, next_number);
        }
        match tex::prepare(formula, scope.get_or_insert_with(|| macros.scope()), &mut next_number) {
            Err(reason) => {
                flaws.push((
                    chapter,
                    Diagnostic::warning(&formula.source, format!("bad formula: {reason}")),
                ));
                *inline = Inline::Code(formula.as_written());
            }
            // It only defines macros.
            Ok(()) if formula.tex.is_empty() && formula.tag.is_empty() => {
                *inline = Inline::Text(formula.punctuation.clone())
            }
            Ok(())
                if let (Some(label), false) =
                    (tex::sole_reference(&formula.tex), formula.displayed) =>
            {
                let address = formula.source.meaning(&format!("#{label}"));
                *inline = Inline::Link(Link::new(Vec::new(), Target::Written(address)));
            }
            Ok(()) => {}
        }
    });
}

/// A formula in Yacas has a number if it has a name.
fn number(formula: &mut Formula, next_number: impl FnOnce() -> String) {
    if let Some(name) = formula.name.clone() {
        let number = next_number();
        formula.tag = format!("({number})");
        formula.labels = vec![(name, number)];
    }
}
