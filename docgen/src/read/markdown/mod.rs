//! Markdown, with formulas in Yacas syntax.

mod blocks;
mod inline;

pub(crate) use blocks::{read, read_summary};
