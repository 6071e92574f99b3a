//! The Yacas kernel: expressions, a parser and printer with run-time operators, a rule-rewriting
//! evaluator, numbers, and the core functions.
//!
//! The kernel holds no mathematical policy (not even `+`), no global state and no terminal. Output,
//! input and files reach it through a [`Host`].
//!
//! ```
//! use yacas_engine::{Interpreter, NoHost};
//!
//! let mut yacas = Interpreter::new(Box::new(NoHost));
//! let sum = yacas.eval_line("MathAdd(40, 2)")?;
//! assert_eq!(yacas.display(&sum)?, "42");
//! # Ok::<(), yacas_engine::Error>(())
//! ```

#[macro_use]
mod native;

mod argument;
mod core;
mod debug;
mod decode;
mod embedding;
mod error;
mod eval;
mod expr;
mod host;
mod interpreter;
mod library;
mod math;
mod number;
mod plugins;
mod stack;
mod streams;
mod symbols;
mod syntax;

pub use argument::{Arguments, FromArgument, IntoValue};
pub use decode::{decode, encode_like, encoding_doubt, read_bounded};
pub use embedding::ForeignFunction;
pub use error::{Error, ErrorKind, Frame, Location, Result};
pub use eval::RuleCount;
pub use expr::Expr;
pub use host::{Host, NoHost};
pub use interpreter::Interpreter;
pub use library::LibraryFile;
pub use native::{Native, Plugin};
pub use plugins::STANDARD_PLUGINS;
pub use stack::with_stack;
