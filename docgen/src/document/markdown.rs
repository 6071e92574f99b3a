//! What Markdown has no form for is a link with a scheme of ours, or a markup label in a comment.

pub(crate) const FUNCTION_SCHEME: &str = "fn:";
pub(crate) const INDEX_SCHEME: &str = "index:";
pub(crate) const EVAL_SCHEME: &str = "eval:";
/// In a heading, between the names of an entry and its summary.
pub(crate) const ENTRY_MARK: &str = " ---";
/// Starts the paragraph after a table that is its caption.
pub(crate) const CAPTION_MARK: &str = "Table: ";
