//! Turns TeX as people write it for KaTeX into the plainer TeX that every output can set.
//!
//! ```text
//! source → parse → expand macros → take out tags and labels → rewrite → print
//! ```

mod macros;
mod numbering;
mod rewrite;
mod syntax;

pub(super) use self::macros::{Macros, Scope};
use crate::document::tree::Formula;

/// What is wrong with a formula.
type Result<T> = std::result::Result<T, String>;

/// Fills in the formula's TeX, tag and labels. `next_number` gives that of the chapter's next formula.
pub(super) fn prepare(
    formula: &mut Formula,
    scope: &mut Scope,
    next_number: &mut dyn FnMut() -> String,
) -> Result<()> {
    let expanded = scope.expand(syntax::parse(formula.source.text())?)?;
    let numbered = numbering::number(syntax::with_environments(expanded)?, formula, next_number);
    formula.tex = syntax::print(&rewrite::formula(numbered)?);
    Ok(())
}

/// The label of a formula that is nothing but `\eqref{label}`.
pub(super) fn sole_reference(tex: &str) -> Option<&str> {
    tex.strip_prefix("\\eqref{")?.strip_suffix('}').filter(|label| !label.contains(['{', '}']))
}

/// Replaces each `\eqref` and `\ref` by the number that it refers to, or by question marks.
pub(super) fn with_references(
    tex: &str,
    number_of: &mut dyn FnMut(&str) -> Option<String>,
) -> String {
    let mut tex = tex.to_owned();
    for (command, [open, close]) in [("\\eqref{", ["(", ")"]), ("\\ref{", ["", ""])] {
        let mut pieces = tex.split(command);
        let mut replaced = pieces.next().unwrap_or("").to_owned();
        for (label, rest) in pieces.map(|piece| piece.split_once('}').unwrap_or((piece, ""))) {
            let number = number_of(label).unwrap_or("??".into());
            replaced += &format!("\\text{{{open}{}{close}}}{rest}", syntax::as_text(&number));
        }
        tex = replaced;
    }
    tex
}
