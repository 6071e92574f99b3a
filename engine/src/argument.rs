//! Conversions between expressions and the parameters and results of native functions.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::expr::{Compound, Symbol, Text, sym};
use crate::number::Number;
use crate::{Error, Expr, Interpreter, Result};

/// A type that a native function can take as a parameter.
pub trait FromArgument<'a>: Sized {
    /// Completes "argument 1 must be …".
    const EXPECTED: &'static str;

    /// `None` if the expression is not of this type.
    fn from_argument(expr: &'a Expr, interpreter: &mut Interpreter) -> Option<Self>;
}

/// A type that a native function can return: an expression, anything that converts to one, `()` for
/// `True`, or a `Result` of these.
pub trait IntoValue {
    /// The function's value.
    fn into_value(self) -> Result<Expr>;
}

impl<T: Into<Expr>> IntoValue for T {
    #[inline(always)]
    fn into_value(self) -> Result<Expr> {
        Ok(self.into())
    }
}

impl<T: Into<Expr>> IntoValue for Result<T> {
    #[inline(always)]
    fn into_value(self) -> Result<Expr> {
        self.map(Into::into)
    }
}

/// A function that is called for its effect gives `True`.
impl From<()> for Expr {
    fn from((): ()) -> Self {
        Self::TRUE
    }
}

/// The arguments of one call, converted in turn by [`native!`](crate::native).
#[doc(hidden)]
pub struct Arguments<'a> {
    all: &'a [Expr],
    taken: usize,
}

#[allow(missing_docs)]
impl<'a> Arguments<'a> {
    #[inline(always)]
    pub fn new(all: &'a [Expr]) -> Self {
        Self { all, taken: 0 }
    }

    #[inline(always)]
    pub fn required<T: FromArgument<'a>>(&mut self, interpreter: &mut Interpreter) -> Result<T> {
        self.taken += 1;
        interpreter.convert(&self.all[self.taken - 1], self.taken)
    }

    #[inline(always)]
    pub fn optional<T: FromArgument<'a>>(
        &mut self,
        interpreter: &mut Interpreter,
    ) -> Result<Option<T>> {
        (self.taken < self.all.len()).then(|| self.required(interpreter)).transpose()
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [Expr] {
        &self.all[self.taken..]
    }
}

impl Interpreter {
    /// Converts the argument at `position`, which counts from 1.
    #[inline(always)]
    pub(crate) fn convert<'a, T: FromArgument<'a>>(
        &mut self,
        expr: &'a Expr,
        position: usize,
    ) -> Result<T> {
        T::from_argument(expr, self).ok_or_else(|| self.bad_argument(position, T::EXPECTED, expr))
    }

    /// Converts `exprs`, which start at argument `first`.
    pub(crate) fn convert_all<'a, T: FromArgument<'a>>(
        &mut self,
        exprs: &'a [Expr],
        first: usize,
    ) -> Result<Vec<T>> {
        (first..).zip(exprs).map(|(position, expr)| self.convert(expr, position)).collect()
    }

    #[cold]
    pub(crate) fn bad_argument(&self, position: usize, expected: &str, found: &Expr) -> Error {
        Error::new(format!("argument {position} must be {expected}, but is {}", self.brief(found)))
    }
}

/// A compound whose head is `List`.
#[derive(Clone, Copy)]
pub(crate) struct List<'a>(pub(crate) &'a Compound);

/// The name of a function or operator, as a string or an atom.
#[derive(Clone, Copy)]
pub(crate) struct Name(pub(crate) Symbol);

macro_rules! parameters {
    ($($type:ty, $expected:literal, |$expr:ident, $interpreter:pat_param| $conversion:expr;)*) => {$(
        impl<'a> FromArgument<'a> for $type {
            const EXPECTED: &'static str = $expected;

            #[inline(always)]
            fn from_argument($expr: &'a Expr, $interpreter: &mut Interpreter) -> Option<Self> {
                $conversion
            }
        }
    )*};
}

parameters! {
    &'a Expr, "an expression", |expr, _| Some(expr);
    bool, "True or False", |expr, _| (expr.is_true() || expr.is_false()).then(|| expr.is_true());
    i64, "an integer below 2^63", |expr, _| expr.as_i64();
    usize, "a non-negative integer below 2^63", |expr, _| expr.as_i64()?.try_into().ok();
    BigInt, "an integer", |expr, _| expr.to_integer();
    Number<'a>, "a number", |expr, _| Number::of(expr);
    f64, "a number", |expr, _| Some(Number::of(expr)?.float().to_f64());
    &'a str, "a string", |expr, _| expr.as_str();
    &'a Text, "a string", |expr, _| if let Expr::Text(text) = expr { Some(text) } else { None };
    Symbol, "a name", |expr, _| expr.as_symbol();
    &'a Compound, "a list or a function call", |expr, _| expr.as_compound();
    &'a Rc<Compound>, "a list or a function call", |expr, _| if let Expr::Compound(call) = expr { Some(call) } else { None };
    List<'a>, "a list", |expr, _| expr.as_call_of(sym::LIST).map(List);
    Name, "a string or a name", |expr, interpreter| match expr {
        Expr::Text(text) => Some(Name(interpreter.symbols.intern(text.as_str()))),
        _ => expr.as_symbol().map(Name),
    };
}
