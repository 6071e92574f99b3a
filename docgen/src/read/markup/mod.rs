//! The TAB and asterisk markup. It is read in a pass over lines for blocks, then one over each line
//! for inlines. Any text gives a tree; flaws give warnings as well.

mod blocks;
mod inline;
mod line;
mod page;
mod picture;
mod tabs;
mod write;

pub(crate) use blocks::read;
pub(crate) use inline::anchor;
pub(crate) use line::{is_heading, label_of, topic_titled};
pub(crate) use page::{Page, escape};
pub(crate) use tabs::with_tabs;
pub(crate) use write::{anchor_text, figure_label, write};
