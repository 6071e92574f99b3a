//! Powers of ten, and the decimal digits of big integers.

use std::f64::consts::{LOG2_10, LOG10_2};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::integer::log2;

pub(crate) fn power_of_ten(exponent: u64) -> BigInt {
    match u32::try_from(exponent).ok().and_then(|e| 10u128.checked_pow(e)) {
        Some(small) => small.into(),
        None => num_traits::Pow::pow(BigInt::from(5), exponent) << exponent,
    }
}

/// How many digits `n` has; none for zero.
pub(crate) fn length(n: &BigInt) -> i64 {
    if let Some(small) = n.magnitude().to_u128() {
        return small.checked_ilog10().map_or(0, |log| i64::from(log) + 1);
    }
    let log = log2(n) * LOG10_2;
    let nearest = log.round();
    if (log - nearest).abs() > 1e-6 {
        log as i64 + 1
    } else {
        nearest as i64 + i64::from(n.abs() >= power_of_ten(nearest as u64))
    }
}

/// `n / 10^places`, rounded to the nearest, halves away from zero.
pub(crate) fn shorten(n: &BigInt, places: u64) -> BigInt {
    let unit = power_of_ten(places);
    let half = &unit >> 1;
    (if n.is_negative() { n - half } else { n + half }) / unit
}

/// `n` without its trailing zeros, and how many there were.
pub(crate) fn trim_zeros(mut n: BigInt) -> (BigInt, i64) {
    let mut trimmed = 0;
    // There are no more factors of ten than of two, so the run is found by halving that bound.
    let mut step = n.trailing_zeros().unwrap_or(0);
    if step == 0 || !(&n % 5u32).is_zero() {
        return (n, 0);
    }
    step = 1 << step.ilog2();
    while step > 0 {
        let (quotient, remainder) = n.div_rem(&power_of_ten(step));
        if remainder.is_zero() {
            (n, trimmed) = (quotient, trimmed + step as i64);
        }
        step /= 2;
    }
    (n, trimmed)
}

/// Reads ASCII digits after an optional minus sign.
pub(crate) fn parse_integer(text: &str) -> BigInt {
    /// num-bigint's own reading is quadratic, so long runs are split in half.
    fn unsigned(digits: &[u8]) -> BigInt {
        if digits.len() <= 1000 {
            return BigUint::parse_bytes(digits, 10).unwrap_or_default().into();
        }
        let (high, low) = digits.split_at(digits.len() / 2);
        unsigned(high) * power_of_ten(low.len() as u64) + unsigned(low)
    }
    match text.strip_prefix('-') {
        Some(digits) => -unsigned(digits.as_bytes()),
        None => unsigned(text.as_bytes()),
    }
}

/// Rounded up, while [`digits_in`] rounds down, so that digits survive the trip through bits.
pub(crate) fn bits_for(digits: i64) -> i64 {
    (digits as f64 * LOG2_10).ceil() as i64
}

pub(crate) fn digits_in(bits: i64) -> i64 {
    (bits as f64 * LOG10_2).floor() as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn length_is_exact_beside_powers_of_ten() {
        for digits in [1, 19, 38, 39, 40, 308, 5000] {
            let power = power_of_ten(digits);
            assert_eq!(length(&(&power - 1)), digits as i64);
            assert_eq!(length(&-power), digits as i64 + 1);
        }
    }

    #[test]
    fn long_literals_are_read_in_full() {
        let text = "-9081726354".to_owned() + &"0123456789".repeat(700);
        assert_eq!(parse_integer(&text).to_string(), text);
    }

    #[test]
    fn zeros_are_trimmed() {
        for zeros in 0..70 {
            let trimmed = trim_zeros(power_of_ten(zeros) * 48);
            assert_eq!(trimmed, (48.into(), zeros as i64));
        }
    }
}
