//! Numbers written in bases from 2 to 36.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed};

use super::decimal::power_of_ten;
use super::{Float, Number, integer};
use crate::{Error, Expr, Result};

fn checked(base: usize) -> Result<u32> {
    match base {
        2..=36 => Ok(base as u32),
        _ => Err(Error::new(format!("the base must be from 2 to 36, but is {base}"))),
    }
}

/// Reads digits with an optional sign and point.
pub(crate) fn parse(text: &str, base: usize, digits: u32) -> Result<Expr> {
    let base = checked(base)?;
    let (whole, fraction) = text.split_once('.').map_or((text, None), |(w, f)| (w, Some(f)));
    let joined = [whole, fraction.unwrap_or("")].concat();
    let value = BigInt::parse_bytes(joined.as_bytes(), base)
        .filter(|_| !text.contains('_'))
        .ok_or_else(|| Error::new(format!("\"{text}\" is not a number in base {base}")))?;
    let Some(fraction) = fraction else { return Ok(value.into()) };
    let unit = Float::from_integer(Pow::pow(BigInt::from(base), fraction.len()));
    Ok(Float::from_integer(value).divide(&unit, digits)?.into())
}

/// Writes an integer in full, and a float to the equivalent of `digits` decimal digits.
pub(crate) fn format(number: Number<'_>, base: usize, digits: u32) -> Result<String> {
    let base = checked(base)?;
    if let Some(n) = number.integer() {
        return Ok(n.to_str_radix(base));
    }
    let x = number.float();
    let decimals = (i64::from(digits) - x.magnitude()).max(0);
    integer::check_size(4.0 * (decimals + x.exponent.abs()) as f64)?;
    let places = (decimals as f64 / f64::from(base).log10()).ceil() as usize;
    let unit: BigInt = Pow::pow(BigInt::from(base), places);
    let numerator = x.mantissa.abs() * &unit * power_of_ten(x.exponent.max(0) as u64);
    let denominator = power_of_ten((-x.exponent).max(0) as u64);
    let (whole, fraction) = ((numerator + (&denominator >> 1u8)) / denominator).div_rem(&unit);
    // Adding the unit keeps the fraction's leading zeros.
    let fraction = (fraction + unit).to_str_radix(base);
    let sign = if x.mantissa.is_negative() { "-" } else { "" };
    Ok(format!("{sign}{}.{}", whole.to_str_radix(base), fraction[1..].trim_end_matches('0')))
}
