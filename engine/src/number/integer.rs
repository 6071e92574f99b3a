//! Integer operations that can outgrow memory, behind one limit on size.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::{Error, Result};

/// About 40 million digits.
const MAX_BITS: u64 = 1 << 27;

pub(crate) fn division_by_zero() -> Error {
    Error::new("division by zero")
}

/// Refuses a result of about `bits` bits before any work is spent on it.
pub(crate) fn check_size(bits: f64) -> Result<()> {
    if bits <= MAX_BITS as f64 {
        Ok(())
    } else {
        Err(Error::limit(format!("the result would have more than {MAX_BITS} bits")))
    }
}

pub(crate) fn sign(n: &BigInt) -> i64 {
    match n.sign() {
        Sign::Minus => -1,
        Sign::NoSign => 0,
        Sign::Plus => 1,
    }
}

/// The binary logarithm of the magnitude of `n`, which is not zero.
pub(crate) fn log2(n: &BigInt) -> f64 {
    let mut words = n.magnitude().iter_u64_digits().rev();
    let below = words.len().saturating_sub(1);
    let mut next = || words.next().unwrap_or(0) as f64;
    (next() + next() / 2f64.powi(64)).log2() + 64.0 * below as f64
}

pub(crate) fn multiply(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    check_size((a.bits() + b.bits()) as f64)?;
    Ok(a * b)
}

/// `base` to a non-negative power.
pub(crate) fn power(base: &BigInt, exponent: &BigInt) -> Result<BigInt> {
    if exponent.is_zero() {
        return Ok(BigInt::one());
    }
    if base.bits() <= 1 {
        return Ok(if exponent.bit(0) { base.clone() } else { base.abs() });
    }
    let exponent = exponent.to_u32().unwrap_or(u32::MAX);
    check_size(log2(base) * f64::from(exponent))?;
    Ok(base.pow(exponent))
}

pub(crate) fn factorial(n: u64) -> Result<BigInt> {
    /// Balanced halves let the fast multiplication of large numbers do the work.
    fn product(low: u64, high: u64) -> BigInt {
        if high - low < 16 {
            (low..high).fold(BigInt::one(), |product, k| product * k)
        } else {
            let middle = low.midpoint(high);
            product(low, middle) * product(middle, high)
        }
    }
    check_size(n as f64 * (n.max(1) as f64).log2())?;
    Ok(product(1, n + 1))
}

/// The greatest common divisor. The library's binary method takes a step for every bit, so single
/// words and operands of unlike size go through Euclid's.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        if let (Some(x), Some(y)) = (a.to_u64(), b.to_u64()) {
            return num_integer::gcd(x, y).into();
        }
        (a, b) = lehmer_step(&a, &b).unwrap_or_else(|| {
            let remainder = &a % &b;
            (b, remainder)
        });
    }
    a
}

/// As many of Euclid's steps as the leading 62 bits decide, applied to the whole numbers at once.
fn lehmer_step(a: &BigInt, b: &BigInt) -> Option<(BigInt, BigInt)> {
    let shift = a.bits().checked_sub(62).filter(|_| a >= b)?;
    let (mut x, mut y) = ((a >> shift).to_i64()?, (b >> shift).to_i64()?);
    let (mut p, mut q, mut r, mut s) = (1i64, 0i64, 0i64, 1i64);
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then(|| (a * p + b * q, a * r + b * s))
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use proptest::prelude::*;

    use super::*;

    fn big() -> impl Strategy<Value = BigInt> {
        prop::collection::vec(any::<u8>(), 0..60).prop_map(|b| BigInt::from_signed_bytes_le(&b))
    }

    proptest! {
        #[test]
        fn gcd_agrees_with_the_binary_method(a in big(), b in big(), common in big()) {
            let (a, b) = (a * &common, b * &common);
            prop_assert_eq!(gcd(&a, &b), a.gcd(&b));
        }
    }
}
