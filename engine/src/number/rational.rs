//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::ops::Neg;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::integer::{self, gcd};
use crate::Result;

/// The denominator is positive, and shares no factor with the numerator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rational {
    numerator: BigInt,
    denominator: BigInt,
}

impl Rational {
    pub(crate) fn new(numerator: BigInt, denominator: BigInt) -> Result<Self> {
        if denominator.is_zero() {
            return Err(integer::division_by_zero());
        }
        let common = gcd(&numerator, &denominator) * integer::sign(&denominator);
        Ok(Self { numerator: numerator / &common, denominator: denominator / common })
    }

    pub(crate) fn into_parts(self) -> (BigInt, BigInt) {
        (self.numerator, self.denominator)
    }

    /// Only a factor that the denominators share can cancel, which keeps the gcds small.
    pub(crate) fn add(&self, other: &Self) -> Result<Self> {
        let shared = gcd(&self.denominator, &other.denominator);
        let (own, others) = (&self.denominator / &shared, &other.denominator / &shared);
        let sum = &self.numerator * others + &other.numerator * &own;
        let common = gcd(&sum, &shared);
        let denominator = integer::multiply(&own, &(&other.denominator / &common))?;
        Ok(Self { numerator: sum / common, denominator })
    }

    pub(crate) fn multiply(&self, other: &Self) -> Result<Self> {
        let (g, h) =
            (gcd(&self.numerator, &other.denominator), gcd(&other.numerator, &self.denominator));
        Ok(Self {
            numerator: integer::multiply(&(&self.numerator / &g), &(&other.numerator / &h))?,
            denominator: integer::multiply(&(&self.denominator / h), &(&other.denominator / g))?,
        })
    }

    pub(crate) fn inverse(&self) -> Result<Self> {
        match integer::sign(&self.numerator) {
            0 => Err(integer::division_by_zero()),
            sign => {
                Ok(Self { numerator: &self.denominator * sign, denominator: self.numerator.abs() })
            }
        }
    }

    pub(crate) fn power(&self, exponent: &BigInt) -> Result<Self> {
        if exponent.is_negative() {
            return self.inverse()?.power(&-exponent);
        }
        Ok(Self {
            numerator: integer::power(&self.numerator, exponent)?,
            denominator: integer::power(&self.denominator, exponent)?,
        })
    }
}

impl From<BigInt> for Rational {
    fn from(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

impl Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
