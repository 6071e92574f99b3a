//! Division, powers, roots and the tests that rules on numbers make most often.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use crate::core::numbers::divisor;
use crate::expr::Classes;
use crate::number::{Number, integer};
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Number'LessEqual" => at_most(x, y)).on_integers(|a, b| Some((a <= b).into())),
    native!("Number'GreaterEqual" => at_least(x, y)).on_integers(|a, b| Some((a >= b).into())),
    native!("Number'Power" => power(x, n))
        .on_integers(|a, b| a.checked_pow(b.try_into().ok()?).map(Expr::Int)),
    native!("Integer'Div" => quotient(n, m))
        .on_integers(|a, b| (b > 0).then(|| a.div_euclid(b).into())),
    native!("Integer'Mod" => remainder(n, m))
        .on_integers(|a, b| (b > 0).then(|| a.rem_euclid(b).into())),
    native!("Integer'Root" => root(n, degree)),
    native!("Integer'IsPositive" => is_positive(expr)),
    native!("Integer'IsNegative" => is_negative(expr)),
    native!("Integer'IsNonNegative" => is_non_negative(expr)),
    native!("Integer'IsEven" => is_even(expr)),
    native!("Integer'IsOdd" => is_odd(expr)),
];

fn at_most(_: &mut Interpreter, x: Number, y: Number) -> bool {
    x.compare(&y).is_le()
}

fn at_least(_: &mut Interpreter, x: Number, y: Number) -> bool {
    x.compare(&y).is_ge()
}

fn power(yacas: &mut Interpreter, x: Number, n: BigInt) -> Result<Expr> {
    if n.is_negative() || n.bits() > 4096 && x.integer().is_none() {
        return Err(Error::new("the exponent is negative or too large"));
    }
    Ok(match x.integer() {
        Some(base) => integer::power(&base, &n)?.into(),
        None => x.float().power(&n, yacas.precision)?.into(),
    })
}

/// Rounded down.
fn quotient(_: &mut Interpreter, n: BigInt, m: BigInt) -> Result<BigInt> {
    Ok(n.div_floor(&divisor(m)?))
}

/// With the sign of `m`.
fn remainder(_: &mut Interpreter, n: BigInt, m: BigInt) -> Result<BigInt> {
    Ok(n.mod_floor(&divisor(m)?))
}

/// Rounded down.
fn root(_: &mut Interpreter, n: BigInt, degree: usize) -> Result<BigInt> {
    if n.is_negative() || degree == 0 {
        return Err(Error::new("the number must not be negative, and the degree must be positive"));
    }
    Ok(n.nth_root(degree.try_into().unwrap_or(u32::MAX)))
}

fn sign(expr: &Expr) -> Option<i64> {
    Number::of(expr).filter(|_| Classes::INTEGER.contains(expr)).map(|n| n.sign())
}

fn is_positive(_: &mut Interpreter, expr: &Expr) -> bool {
    sign(expr) == Some(1)
}

fn is_negative(_: &mut Interpreter, expr: &Expr) -> bool {
    sign(expr) == Some(-1)
}

fn is_non_negative(_: &mut Interpreter, expr: &Expr) -> bool {
    sign(expr) >= Some(0)
}

fn last_bit(expr: &Expr) -> Option<bool> {
    match expr {
        Expr::Int(n) => Some(n.is_odd()),
        Expr::Big(n) => Some(n.is_odd()),
        _ => None,
    }
}

fn is_even(_: &mut Interpreter, expr: &Expr) -> bool {
    last_bit(expr) == Some(false)
}

fn is_odd(_: &mut Interpreter, expr: &Expr) -> bool {
    last_bit(expr) == Some(true)
}
