//! Source files, places in them, what is wrong there, and which files may be reached.

pub(crate) mod access;
pub(crate) mod diagnostic;
pub(crate) mod edit;
pub(crate) mod markup_text;
mod output;
pub(crate) mod source;

pub use access::Access;
pub use diagnostic::{Diagnostic, Severity};
pub use output::Output;
