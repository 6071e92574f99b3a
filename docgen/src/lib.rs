//! Yacas books: reads them, typesets them as HTML, LaTeX and PDF, and runs their examples.
//!
//! ```text
//! bytes → markup | Markdown | .ys | .chapt → one tree with spans → resolve → HTML | LaTeX | PDF
//!                                                                → examples | code | sources
//! ```
//!
//! This crate prints nothing and writes no files: it gives back contents and [`Diagnostic`]s.

mod base;
mod document;
mod examples;
mod project;
mod read;
mod resolve;
mod run;
mod write;

pub use base::{Access, Diagnostic, Output, Severity};
pub use document::code::Script;
pub use examples::{Failure, Input, Outcome, RuleCoverage, TestOptions, TestReport};
pub use project::{Conversion, Format, Preview, Project, SourceFormat, Tangled};
pub use read::{is_literate, weave};
pub use run::Engine;
pub use write::{Help, in_colour};
