//! Markdown, with formulas in Yacas syntax. What Markdown has no form for is a link with a scheme of
//! ours, or a markup label in a comment.

mod inline;
mod read;
mod write;

pub(crate) use read::{read, read_summary};
pub(crate) use write::write;

const FUNCTION_SCHEME: &str = "fn:";
const INDEX_SCHEME: &str = "index:";
const EVAL_SCHEME: &str = "eval:";
/// In a heading, between the names of an entry and its summary.
const ENTRY_MARK: &str = " ---";
