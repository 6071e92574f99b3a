//! The representation, rounding and comparison of floats.
//!
//! Floats are decimal, so `0.1` is a tenth at every precision. Two measures travel with a value:
//!
//! - its *precision*, the digits to which it is shown and compared. A literal, and a result that
//!   needed no rounding, has none: it is held in full. Any other keeps [`GUARD`] more digits than
//!   its precision, which absorb the rounding errors of a long calculation.
//! - its *correct bits*, the running error estimate that `MathGetExactBits` reports. The estimate
//!   is pessimistic in any self-correcting iteration, so it never changes a value.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::decimal::{self, power_of_ten};
use super::integer;
use crate::{Error, Result};

pub(crate) const GUARD: i64 = 10;
/// What the guard digits are worth. The estimate of correct bits leaves them out.
pub(crate) const GUARD_BITS: i64 = 33;
/// Far from overflow, whatever two exponents are added.
const MAX_EXPONENT: i64 = 1_000_000_000_000_000;
/// The correct bits of an integer operand.
const ALL_BITS: i64 = i64::MAX / 4;

/// `mantissa * 10^exponent`.
#[derive(Clone)]
pub struct Float {
    pub(super) mantissa: BigInt,
    pub(super) exponent: i64,
    /// The digits in the mantissa.
    pub(super) length: i64,
    pub(super) precision: Option<u32>,
    /// Relative; for a zero, absolute. A literal has as many as the current precision asks for.
    pub(super) correct_bits: Option<i64>,
    /// A literal prints as it was written.
    pub(super) spelling: Option<Box<str>>,
}

impl Float {
    /// The value in full, as a literal would hold it.
    pub(crate) fn exact(mantissa: BigInt, exponent: i64) -> Result<Self> {
        if exponent.unsigned_abs() > MAX_EXPONENT as u64 && !mantissa.is_zero() {
            return Err(Error::new("the exponent of a float is out of range"));
        }
        Ok(Self::unchecked(mantissa, exponent))
    }

    fn unchecked(mantissa: BigInt, exponent: i64) -> Self {
        Self {
            exponent: if mantissa.is_zero() { 0 } else { exponent },
            length: decimal::length(&mantissa),
            mantissa,
            precision: None,
            correct_bits: None,
            spelling: None,
        }
    }

    /// An integer as the operand of a float operation.
    pub(super) fn from_integer(n: BigInt) -> Self {
        Self { correct_bits: Some(ALL_BITS), ..Self::unchecked(n, 0) }
    }

    /// A double, which is good for 15 digits at most.
    pub(crate) fn from_f64(x: f64, digits: u32) -> Result<Self> {
        if !x.is_finite() {
            return Err(Error::new("the result is not a finite real number"));
        }
        Ok(Self::parse(&format!("{x:e}"))?.limit(None, digits.min(15)))
    }

    pub(crate) fn to_f64(&self) -> f64 {
        let short = self.rounded_to(20);
        format!("{}e{}", short.mantissa, short.exponent).parse().unwrap_or(f64::NAN)
    }

    /// Makes a computed value into a result at the working precision `digits`. `inherited` is the
    /// precision that its operands allow, if any of them was rounded.
    pub(crate) fn limit(mut self, inherited: Option<u32>, digits: u32) -> Self {
        if inherited.is_none() && self.length > i64::from(digits) {
            let (mantissa, zeros) = decimal::trim_zeros(self.mantissa);
            self = Self::unchecked(mantissa, self.exponent + zeros);
        }
        let fits = self.length <= i64::from(digits);
        let precision = inherited.or((!fits).then_some(digits)).map(|own| own.min(digits));
        if let Some(kept) = precision.map(|own| i64::from(own) + GUARD)
            && self.length > kept
        {
            self = self.rounded_to(kept);
        }
        let correct_bits = Some(decimal::bits_for(precision.unwrap_or(digits).into()));
        Self { precision, correct_bits, spelling: None, ..self }
    }

    /// Rounded to a precision of at most `digits`, with its estimate of correct bits.
    pub(crate) fn limit_to(&self, digits: u32) -> Self {
        let fits = self.precision.is_none() && self.length <= digits.into();
        let correct_bits = self.correct_bits.filter(|_| self.precision.is_some());
        let limited = if fits { self.clone() } else { self.clone().limit(self.precision, digits) };
        Self { correct_bits: correct_bits.or(limited.correct_bits), ..limited }
    }

    /// `None` for a value that is held in full.
    pub(crate) fn precision(&self) -> Option<u32> {
        self.precision
    }

    /// Whether it is held in full, and arithmetic at this precision would round it.
    pub(super) fn is_longer_than(&self, digits: u32) -> bool {
        self.precision.is_none() && self.length > digits.into()
    }

    pub(crate) fn mantissa(&self) -> &BigInt {
        &self.mantissa
    }

    pub(crate) fn exponent(&self) -> i64 {
        self.exponent
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    /// The `m` with `10^(m-1) <= |x| < 10^m`.
    pub(crate) fn magnitude(&self) -> i64 {
        self.exponent + self.length
    }

    /// The `b` with `2^(b-1) <= |x| < 2^b`; 0 for zero.
    pub(crate) fn bit_count(&self) -> i64 {
        if self.is_zero() {
            return 0;
        }
        let log = integer::log2(&self.mantissa) + self.exponent as f64 * LOG2_10;
        let nearest = log.round() as i64;
        // Beside a power of two the logarithm cannot decide; with a vast exponent it has to.
        if (log - log.round()).abs() > 1e-7 || self.exponent.abs() > 100_000 {
            return log.floor() as i64 + 1;
        }
        let scale = |n: i64| n.max(0) as u64;
        let value = (self.mantissa.abs() * power_of_ten(scale(self.exponent))) << scale(-nearest);
        let power = power_of_ten(scale(-self.exponent)) << scale(nearest);
        nearest + i64::from(value >= power)
    }

    /// The error estimate, when the working precision is `digits`.
    pub(crate) fn correct_bits(&self, digits: u32) -> i64 {
        self.correct_bits.unwrap_or_else(|| decimal::bits_for(self.length.max(digits.into())))
    }

    /// The same value, declared good to `bits`. With no good bit it is a zero.
    pub(crate) fn with_correct_bits(&self, bits: i64) -> Self {
        let (value, bits) = if bits < 0 && !self.is_zero() {
            (Self::unchecked(BigInt::ZERO, 0), bits - self.bit_count())
        } else {
            (self.clone(), bits)
        };
        let digits = u32::try_from(decimal::digits_in(bits).max(1)).unwrap_or(u32::MAX);
        Self { correct_bits: Some(bits), ..value.limit(Some(digits), digits) }
    }

    /// The bare value, rounded to a multiple of `10^place`.
    pub(super) fn rounded_at(&self, place: i64) -> Self {
        if place <= self.exponent {
            Self::unchecked(self.mantissa.clone(), self.exponent)
        } else if place > self.magnitude() {
            Self::unchecked(BigInt::ZERO, 0)
        } else {
            Self::unchecked(decimal::shorten(&self.mantissa, (place - self.exponent) as u64), place)
        }
    }

    pub(super) fn rounded_to(&self, digits: i64) -> Self {
        self.rounded_at(self.magnitude() - digits)
    }

    /// The mantissa and exponent as they print: without guard digits or trailing zeros.
    pub(crate) fn shown(&self) -> (BigInt, i64) {
        let value = self.rounded_to(self.precision.map_or(self.length, i64::from));
        let (mantissa, zeros) = decimal::trim_zeros(value.mantissa);
        (mantissa, value.exponent + zeros)
    }

    pub(crate) fn negate(&self) -> Self {
        let spelling = self.spelling.as_deref().map(|text| match text.strip_prefix('-') {
            Some(positive) => positive.into(),
            None if self.is_zero() => text.into(),
            None => format!("-{text}").into(),
        });
        Self { mantissa: -&self.mantissa, spelling, ..*self }
    }

    /// The greatest integer not above the value. Noise in the last guard digits does not count, so
    /// three times a third gives 1.
    pub(crate) fn floor(&self) -> Result<BigInt> {
        let trusted = self.precision.map_or(self.length, |own| i64::from(own) + GUARD / 2);
        let value = self.rounded_at((self.magnitude() - trusted).min(-1));
        Ok(if value.exponent >= 0 {
            integer::check_size(value.magnitude() as f64 * LOG2_10)?;
            value.mantissa * power_of_ten(value.exponent as u64)
        } else if value.magnitude() <= 0 {
            integer::sign(&value.mantissa).min(0).into()
        } else {
            value.mantissa.div_floor(&power_of_ten(value.exponent.unsigned_abs()))
        })
    }

    /// The exact sum. The caller makes sure that the exponents are not far apart.
    pub(super) fn exact_sum(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let aligned = |x: &Self| &x.mantissa * power_of_ten((x.exponent - exponent) as u64);
        Self::unchecked(aligned(self) + aligned(other), exponent)
    }

    /// The power of ten of the last digit shown, if the value is rounded.
    pub(super) fn last_place(&self) -> Option<i64> {
        let precision = self.precision.filter(|_| !self.is_zero())?;
        Some(self.magnitude() - i64::from(precision))
    }

    /// Values less than a unit in the last shown place apart count as equal.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let signs = self.mantissa.sign().cmp(&other.mantissa.sign());
        if signs.is_ne() || self.is_zero() {
            return signs;
        }
        if (self.magnitude() - other.magnitude()).abs() > 1 {
            let sizes = self.magnitude().cmp(&other.magnitude());
            return if self.mantissa.is_negative() { sizes.reverse() } else { sizes };
        }
        let difference = self.exact_sum(&other.negate());
        match self.last_place().max(other.last_place()) {
            Some(place) if difference.magnitude() <= place => Ordering::Equal,
            _ => integer::sign(&difference.mantissa).cmp(&0),
        }
    }

    /// As [`Self::compare`], but a zero left by rounded operands equals all that it may stand for.
    pub(super) fn equals(&self, other: &Self) -> bool {
        let hides = |zero: &Self, x: &Self| {
            let bits = zero.precision.and(zero.correct_bits).filter(|_| zero.is_zero());
            bits.is_some_and(|bits| x.bit_count() <= -bits)
        };
        self.compare(other).is_eq() || hides(self, other) || hides(other, self)
    }
}
