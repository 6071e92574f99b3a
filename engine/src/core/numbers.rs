//! Arithmetic on numbers. Unlike the library's operators, these refuse anything else.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::expr::Classes;
use crate::number::{Float, Number, base, integer};
use crate::{Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("MathAdd" => add(x, y)).on_integers(|a, b| a.checked_add(b).map(Expr::Int)),
    native!("MathSubtract" => subtract(x, y)).on_integers(|a, b| a.checked_sub(b).map(Expr::Int)),
    native!("MathMultiply" => multiply(x, y)).on_integers(|a, b| a.checked_mul(b).map(Expr::Int)),
    native!("MathDivide" => divide(x, y)),
    native!("MathNegate" => negate(x)),
    native!("MathAbs" => absolute(x)),
    native!("MathSign" => sign(x)),
    native!("MathFloor" => floor(x)),
    native!("MathCeil" => ceiling(x)),
    native!("MathDiv" => quotient(n, m)).on_integers(|a, b| a.checked_div(b).map(Expr::Int)),
    native!("MathMod" => remainder(n, m)).on_integers(|a, b| a.checked_rem(b).map(Expr::Int)),
    native!("MathGcd" => gcd(n, m)),
    native!("MathFac" => factorial(n)),
    native!("LessThan" => less(a, b)).on_integers(|a, b| Some((a < b).into())),
    native!("GreaterThan" => greater(a, b)).on_integers(|a, b| Some((a > b).into())),
    native!("BitAnd" => bit_and(n, m)).on_integers(|a, b| Some((a & b).into())),
    native!("BitOr" => bit_or(n, m)).on_integers(|a, b| Some((a | b).into())),
    native!("BitXor" => bit_xor(n, m)).on_integers(|a, b| Some((a ^ b).into())),
    native!("ShiftLeft" => shift_left(n, bits)),
    native!("ShiftRight" => shift_right(n, bits)),
    native!("FromBase" => from_base(base, digits)),
    native!("ToBase" => to_base(base, x)),
    native!("FastLog" => fast_log(x)),
    native!("FastPower" => fast_power(x, y)),
    native!("FastArcSin" => fast_arcsine(x)),
    native!("FastIsPrime" => fast_is_prime(n)),
];

fn add(yacas: &mut Interpreter, x: Number, y: Number) -> Result<Expr> {
    x.add(&y, yacas.precision)
}

fn subtract(yacas: &mut Interpreter, x: Number, y: Number) -> Result<Expr> {
    x.subtract(&y, yacas.precision)
}

fn multiply(yacas: &mut Interpreter, x: Number, y: Number) -> Result<Expr> {
    x.multiply(&y, yacas.precision)
}

fn divide(yacas: &mut Interpreter, x: Number, y: Number) -> Result<Expr> {
    x.divide(&y, yacas.precision)
}

fn negate(_: &mut Interpreter, x: Number) -> Expr {
    x.negate()
}

fn absolute(yacas: &mut Interpreter, x: &Expr) -> Result<Expr> {
    let number: Number = yacas.convert(x, 1)?;
    Ok(if number.sign() < 0 { number.negate() } else { x.clone() })
}

fn sign(_: &mut Interpreter, x: Number) -> i64 {
    x.sign()
}

fn floor(_: &mut Interpreter, x: Number) -> Result<BigInt> {
    x.integer().map_or_else(|| x.float().floor(), |n| Ok(n.into_owned()))
}

fn ceiling(_: &mut Interpreter, x: Number) -> Result<BigInt> {
    x.integer().map_or_else(|| Ok(-x.float().negate().floor()?), |n| Ok(n.into_owned()))
}

pub(crate) fn divisor(m: BigInt) -> Result<BigInt> {
    if m.is_zero() { Err(integer::division_by_zero()) } else { Ok(m) }
}

/// Rounded towards zero.
fn quotient(_: &mut Interpreter, n: BigInt, m: BigInt) -> Result<BigInt> {
    Ok(n / divisor(m)?)
}

/// With the sign of `n`.
fn remainder(_: &mut Interpreter, n: BigInt, m: BigInt) -> Result<BigInt> {
    Ok(n % divisor(m)?)
}

fn gcd(_: &mut Interpreter, n: BigInt, m: BigInt) -> BigInt {
    integer::gcd(&n, &m)
}

fn factorial(_: &mut Interpreter, n: usize) -> Result<BigInt> {
    integer::factorial(n as u64)
}

/// Numbers by value, then strings, then names, each in the order of their characters.
fn order(yacas: &Interpreter, a: &Expr, b: &Expr) -> Result<Ordering> {
    match [a, b].into_iter().zip(1..).find(|(expr, _)| !Classes::ATOM.contains(expr)) {
        Some((other, position)) => Err(yacas.bad_argument(position, "an atom", other)),
        None => a.order(b, &|name| yacas.symbols.name(name), 0),
    }
}

fn less(yacas: &mut Interpreter, a: &Expr, b: &Expr) -> Result<bool> {
    Ok(order(yacas, a, b)?.is_lt())
}

fn greater(yacas: &mut Interpreter, a: &Expr, b: &Expr) -> Result<bool> {
    Ok(order(yacas, a, b)?.is_gt())
}

fn bit_and(_: &mut Interpreter, n: BigInt, m: BigInt) -> BigInt {
    n & m
}

fn bit_or(_: &mut Interpreter, n: BigInt, m: BigInt) -> BigInt {
    n | m
}

fn bit_xor(_: &mut Interpreter, n: BigInt, m: BigInt) -> BigInt {
    n ^ m
}

/// Times a power of two. The magnitude is shifted, so a negative number rounds towards zero.
fn shift_left(_: &mut Interpreter, n: BigInt, bits: i64) -> Result<BigInt> {
    if bits < 0 || n.is_zero() {
        return Ok(BigInt::from_biguint(n.sign(), n.magnitude() >> bits.unsigned_abs()));
    }
    integer::check_size(n.bits() as f64 + bits as f64)?;
    Ok(n << bits)
}

fn shift_right(yacas: &mut Interpreter, n: BigInt, bits: i64) -> Result<BigInt> {
    shift_left(yacas, n, bits.saturating_neg())
}

fn from_base(yacas: &mut Interpreter, base: usize, digits: &str) -> Result<Expr> {
    base::parse(digits, base, yacas.precision)
}

fn to_base(yacas: &mut Interpreter, base: usize, x: Number) -> Result<String> {
    base::format(x, base, yacas.precision)
}

fn fast_log(yacas: &mut Interpreter, x: f64) -> Result<Float> {
    Float::from_f64(x.ln(), yacas.precision)
}

fn fast_power(yacas: &mut Interpreter, x: f64, y: f64) -> Result<Float> {
    Float::from_f64(x.powf(y), yacas.precision)
}

fn fast_arcsine(yacas: &mut Interpreter, x: f64) -> Result<Float> {
    Float::from_f64(x.asin(), yacas.precision)
}

/// 1 for a prime up to the limit and 0 for any other number, but for 0, which gives the limit.
fn fast_is_prime(_: &mut Interpreter, n: i64) -> i64 {
    const LIMIT: i64 = 65537;
    match n {
        0 => LIMIT,
        2..=LIMIT => (2..=n.isqrt()).all(|divisor| n % divisor != 0).into(),
        _ => 0,
    }
}
