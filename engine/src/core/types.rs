//! What kind of thing an expression is, and whether two are the same.

use crate::expr::Classes;
use crate::{Expr, Interpreter, Native, Result};

/// A predicate that the pattern compiler can inline.
macro_rules! type_test {
    ($name:literal, $classes:expr) => {{
        fn test(_: &mut Interpreter, expr: &Expr) -> bool {
            $classes.contains(expr)
        }
        native!($name => test(expr)).testing_for($classes)
    }};
}

pub(super) const FUNCTIONS: &[Native] = &[
    type_test!("IsAtom", Classes::ATOM),
    type_test!("IsFunction", Classes::COMPOUND),
    type_test!("IsGeneric", Classes::OBJECT),
    type_test!("IsInteger", Classes::INTEGER),
    type_test!("IsList", Classes::LIST),
    type_test!("IsNumber", Classes::NUMBER),
    type_test!("IsString", Classes::STRING),
    native!("Type" => head_name(expr)),
    native!("Equals" => equals(a, b)).on_integers(|a, b| Some((a == b).into())),
    native!("=" => equals(a, b)).on_integers(|a, b| Some((a == b).into())),
];

fn head_name(yacas: &mut Interpreter, expr: &Expr) -> Result<String> {
    match expr.as_compound().map(|call| call.head()).filter(|&head| Classes::ATOM.contains(head)) {
        Some(head) => super::strings::spelling(yacas, head),
        None => Ok(String::new()),
    }
}

fn equals(_: &mut Interpreter, a: &Expr, b: &Expr) -> Result<bool> {
    a.equals(b)
}
