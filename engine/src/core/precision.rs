//! The working precision, and the size and accuracy of numbers.

use crate::number::{Number, decimal, integer};
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Builtin'Precision'Get" => precision()),
    native!("Builtin'Precision'Set" => set_precision(digits)),
    native!("MathGetExactBits" => correct_bits(x)),
    native!("MathSetExactBits" => with_correct_bits(x, bits)),
    native!("MathBitCount" => bit_count(x)),
    native!("MathIsSmall" => is_small(x)),
    native!("BitsToDigits" => bits_to_digits(bits, base)),
    native!("DigitsToBits" => digits_to_bits(digits, base)),
    native!("MathDebugInfo" => describe(x)),
];

const MAX_DIGITS: usize = 10_000_000;

fn precision(yacas: &mut Interpreter) -> i64 {
    yacas.precision.into()
}

fn set_precision(yacas: &mut Interpreter, digits: usize) -> Result<()> {
    if !(1..=MAX_DIGITS).contains(&digits) {
        return Err(Error::new(format!("the precision must be from 1 to {MAX_DIGITS} digits")));
    }
    yacas.precision = digits as u32;
    Ok(())
}

/// All the bits of an integer are correct.
fn correct_bits(yacas: &mut Interpreter, x: Number) -> i64 {
    match x {
        Number::Float(x) if x.is_zero() => x.correct_bits(yacas.precision),
        Number::Float(x) => x.correct_bits(yacas.precision).max(0),
        _ => bit_count(yacas, x),
    }
}

fn with_correct_bits(yacas: &mut Interpreter, x: &Expr, bits: i64) -> Result<Expr> {
    integer::check_size(bits.unsigned_abs() as f64)?;
    Ok(match yacas.convert(x, 1)? {
        Number::Float(x) => x.with_correct_bits(bits).into(),
        _ => x.clone(),
    })
}

fn bit_count(_: &mut Interpreter, x: Number) -> i64 {
    x.integer().map_or_else(|| x.float().bit_count(), |n| n.bits() as i64)
}

/// Whether a double holds the number without loss.
fn is_small(_: &mut Interpreter, x: Number) -> bool {
    match x.integer() {
        Some(n) => n.bits() <= f64::MANTISSA_DIGITS.into(),
        None => {
            decimal::length(&x.float().shown().0) <= f64::DIGITS.into()
                && x.float().magnitude().abs() < 308
        }
    }
}

fn bits_per_digit(base: usize) -> Result<f64> {
    if base < 2 { Err(Error::new("the base must be at least 2")) } else { Ok((base as f64).log2()) }
}

fn bits_to_digits(_: &mut Interpreter, bits: i64, base: usize) -> Result<i64> {
    Ok((bits as f64 / bits_per_digit(base)?).floor() as i64)
}

fn digits_to_bits(_: &mut Interpreter, digits: i64, base: usize) -> Result<i64> {
    Ok((digits as f64 * bits_per_digit(base)?).ceil() as i64)
}

fn describe(yacas: &mut Interpreter, x: Number) -> Result<()> {
    let bits = correct_bits(yacas, x);
    yacas.write(&match x {
        Number::Float(x) => {
            format!("float {}e{}, {bits} correct bits\n", x.mantissa(), x.exponent())
        }
        _ => format!("integer of {bits} bits\n"),
    })
}
