//! What a book is, whatever it was read from and will be written as.

pub(crate) mod address;
pub(crate) mod book;
pub(crate) mod calls;
pub(crate) mod code;
pub(crate) mod labels;
pub(crate) mod markdown;
pub(crate) mod options;
pub(crate) mod plot;
pub(crate) mod settings;
pub(crate) mod tree;
