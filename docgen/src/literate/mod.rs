//! Programs from books, and books from programs.

mod tangle;
mod weave;

pub use tangle::Script;
pub(crate) use tangle::{program, scripts};
pub use weave::weave;
pub(crate) use weave::woven;
