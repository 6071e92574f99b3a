//! From text to expressions and back.

mod lexer;
pub(crate) mod lisp;
mod operators;
mod parser;
mod printer;
mod reader;

pub(crate) use lexer::{Kind, Token};
pub(crate) use operators::{Fixity, LOOSEST, Operator, Operators};
pub(crate) use parser::read_statement;
pub(crate) use printer::{Printer, Style};
pub(crate) use reader::Reader;
