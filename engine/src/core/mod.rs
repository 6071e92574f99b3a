//! The core functions: what every library can count on.

mod control;
mod files;
mod io;
pub(crate) mod lists;
pub(crate) mod numbers;
pub(crate) mod objects;
mod operators;
mod precision;
mod rules;
pub(crate) mod strings;
mod system;
mod types;
pub(crate) mod variables;
mod xml;

use crate::expr::sym;
use crate::syntax::{Fixity, LOOSEST, Operator};
use crate::{Interpreter, Native};

const FUNCTIONS: &[&[Native]] = &[
    control::FUNCTIONS,
    crate::debug::FUNCTIONS[0],
    crate::debug::FUNCTIONS[1],
    crate::debug::FUNCTIONS[2],
    files::FUNCTIONS,
    io::FUNCTIONS,
    lists::FUNCTIONS,
    numbers::FUNCTIONS,
    objects::FUNCTIONS,
    operators::FUNCTIONS,
    precision::FUNCTIONS,
    rules::FUNCTIONS,
    strings::FUNCTIONS,
    system::FUNCTIONS,
    types::FUNCTIONS,
    variables::FUNCTIONS,
    xml::FUNCTIONS,
];

/// The core functions whose last argument follows the brackets.
const BODIED: &[&str] = &[
    "While",
    "Rule",
    "MacroRule",
    "RulePattern",
    "MacroRulePattern",
    "LocalSymbols",
    "Subst",
    "FromFile",
    "FromString",
    "ToFile",
    "ToString",
    "ToStdout",
    "TraceRule",
];

pub(crate) fn install(interpreter: &mut Interpreter) {
    interpreter.define_natives(FUNCTIONS);
    let symbols = &mut interpreter.symbols;
    for name in BODIED {
        let name = symbols.intern(name);
        *symbols.operator_mut(name, Fixity::Bodied) = Some(Operator::new(LOOSEST));
    }
    // The marks of patterns and back-quoting mean something to the kernel itself.
    for name in [sym::BACKQUOTE, sym::AT, sym::UNDERSCORE] {
        *symbols.operator_mut(name, Fixity::Prefix) = Some(Operator::new(0));
    }
    *symbols.operator_mut(sym::UNDERSCORE, Fixity::Infix) = Some(Operator::new(0));
    for name in [sym::TRUE, sym::FALSE] {
        symbols[name].protected = true;
    }
}
