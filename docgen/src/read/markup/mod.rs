//! The TAB and asterisk markup. It is read in a pass over lines for blocks, then one over each line
//! for inlines. Any text gives a tree; flaws give warnings as well.

mod blocks;
mod inline;
mod line;
mod picture;
mod tabs;

pub(crate) use blocks::read;
pub(crate) use inline::anchor;
pub(crate) use line::{is_heading, is_label};
pub(crate) use tabs::with_tabs;
