//! The four operations on floats, with their estimates of correct bits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::decimal::{bits_for, power_of_ten};
use super::float::{Float, GUARD, GUARD_BITS};
use crate::Result;

/// One bit is lost when two errors are about as large as each other.
fn overlap(a: i64, b: i64) -> i64 {
    i64::from((a - b).abs() <= 2)
}

/// The lower of two precisions, where `None` is no limit.
fn weaker(a: Option<u32>, b: Option<u32>) -> Option<u32> {
    a.into_iter().chain(b).min()
}

impl Float {
    pub(crate) fn add(&self, other: &Self, digits: u32) -> Result<Self> {
        let (large, small) = match (self.is_zero(), other.is_zero()) {
            (true, _) => (other, self),
            (false, false) if self.magnitude() < other.magnitude() => (other, self),
            _ => (self, other),
        };
        let out_of_sight = large.exponent.min(large.magnitude() - i64::from(digits) - GUARD) - 2;
        let negligible = !small.is_zero() && small.magnitude() < out_of_sight;
        let mut sum =
            if negligible || small.is_zero() { large.clone() } else { large.exact_sum(small) };

        let last_place = self.last_place().max(other.last_place());
        if let Some(noise) = last_place.map(|place| place - GUARD + 2)
            && sum.magnitude() - i64::from(digits) < noise
            && sum.magnitude() < large.magnitude() - 1
        {
            // Cancellation has brought the operands' last guard digits into view.
            sum = sum.rounded_at(noise);
        }
        // A small operand's precision limits the sum only as far down as that operand starts.
        let allowed = |x: &Self| {
            let lead =
                if x.is_zero() { i64::MAX } else { (sum.magnitude() - x.magnitude()).max(0) };
            x.precision.map(|own| own.saturating_add(u32::try_from(lead).unwrap_or(u32::MAX)))
        };
        let inherited = weaker(weaker(allowed(self), allowed(other)), negligible.then_some(digits));

        let absolute = |x: &Self| x.correct_bits(digits) - x.bit_count();
        let (a, b) = (absolute(self), absolute(other));
        let mut bits = a.min(b) - overlap(a, b) + sum.bit_count();
        if self.mantissa.sign() == other.mantissa.sign() {
            bits = bits.max(self.correct_bits(digits).min(other.correct_bits(digits)));
        }
        Ok(Self::exact(sum.mantissa, sum.exponent)?
            .limit(inherited, digits)
            .estimated(bits, digits))
    }

    pub(crate) fn multiply(&self, other: &Self, digits: u32) -> Result<Self> {
        let product =
            Self::exact(&self.mantissa * &other.mantissa, self.exponent + other.exponent)?;
        let (m, n) = (self.correct_bits(digits), other.correct_bits(digits));
        let bits = match (self.is_zero(), other.is_zero()) {
            (true, true) => m + n,
            (true, false) => m - other.bit_count() + 1,
            (false, true) => n - self.bit_count() + 1,
            (false, false) => m.min(n) - overlap(m, n),
        };
        Ok(product.limit(weaker(self.precision, other.precision), digits).estimated(bits, digits))
    }

    /// `other` is not zero.
    pub(crate) fn divide(&self, other: &Self, digits: u32) -> Result<Self> {
        let shift = (i64::from(digits) + GUARD + 1 + other.length - self.length).max(0);
        let scaled = &self.mantissa * power_of_ten(shift as u64);
        let (quotient, remainder) = scaled.div_rem(&other.mantissa);
        let quotient = Self::exact(quotient, self.exponent - other.exponent - shift)?;
        let rounded = (!remainder.is_zero()).then_some(digits);
        let inherited = weaker(weaker(self.precision, other.precision), rounded);
        let (m, n) = (self.correct_bits(digits), other.correct_bits(digits));
        let bits =
            if self.is_zero() { m + other.bit_count() - 1 } else { m.min(n) - overlap(m, n) };
        Ok(quotient.limit(inherited, digits).estimated(bits, digits))
    }

    /// To a non-negative power, by squaring.
    pub(crate) fn power(&self, exponent: &BigInt, digits: u32) -> Result<Self> {
        // Squaring doubles the error, so each bit of the exponent costs a bit of working precision.
        let spare = (exponent.bits() / 3) as u32 + 1;
        let base = Self { precision: self.precision.map(|own| own + spare), ..self.clone() };
        let mut power = Self::from_integer(1.into());
        for bit in (0..exponent.bits()).rev() {
            power = power.multiply(&power, digits + spare)?;
            if exponent.bit(bit) {
                power = power.multiply(&base, digits + spare)?;
            }
        }
        let bits = power.correct_bits(digits);
        let inherited = weaker(power.precision, self.precision);
        Ok(power.limit(inherited, digits).estimated(bits, digits))
    }

    /// Records an estimate, which for a non-zero lies between no good guard digit and the working
    /// precision.
    pub(crate) fn estimated(self, bits: i64, digits: u32) -> Self {
        const VAST: i64 = 1 << 56;
        let (least, most) =
            if self.is_zero() { (-VAST, VAST) } else { (-GUARD_BITS, bits_for(digits.into())) };
        Self { correct_bits: Some(bits.clamp(least, most)), ..self }
    }
}
