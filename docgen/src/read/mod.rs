//! Turns the source formats into the document tree, and joins files into books.

pub(crate) mod assemble;
mod chapt;
mod markdown;
pub(crate) mod markup;
mod script;
pub(crate) mod settings;

pub use assemble::is_literate;
pub use script::weave;
