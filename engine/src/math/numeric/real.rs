//! Real balls in binary floating point.

use std::ops::Neg;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, Zero};

use crate::number::integer;

/// A value within `2^error` of `mantissa * 2^exponent`. Results are rounded to `bits`, the larger
/// of the operands'.
#[derive(Clone)]
pub(crate) struct Real {
    mantissa: BigInt,
    exponent: i64,
    error: f64,
    pub(super) bits: u64,
}

const EXACT: f64 = f64::NEG_INFINITY;
/// Beyond this the logarithms of errors lose their last bits.
const MAX_EXPONENT: u64 = 1 << 50;

/// `log2(2^a + 2^b)`.
fn log_sum(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if high.is_infinite() || low == EXACT {
        high
    } else {
        high + (low - high).exp2().ln_1p() / std::f64::consts::LN_2
    }
}

impl Real {
    fn new(mut mantissa: BigInt, mut exponent: i64, mut error: f64, bits: u64) -> Self {
        if let Some(excess) = mantissa.bits().checked_sub(bits).filter(|&excess| excess > 0) {
            exponent += excess as i64;
            if mantissa.trailing_zeros() < Some(excess) {
                error = log_sum(error, exponent as f64);
            }
            mantissa >>= excess;
        }
        if exponent.unsigned_abs() > MAX_EXPONENT || error.is_nan() || error == f64::INFINITY {
            return Self::unknown(bits);
        }
        Self { exponent: if mantissa.is_zero() { 0 } else { exponent }, mantissa, error, bits }
    }

    /// A ball that holds every number.
    pub(super) fn unknown(bits: u64) -> Self {
        Self { mantissa: BigInt::ZERO, exponent: 0, error: f64::INFINITY, bits }
    }

    pub(crate) fn integer(n: impl Into<BigInt>, bits: u64) -> Self {
        Self::new(n.into(), 0, EXACT, bits)
    }

    /// `n * 10^exponent`.
    pub(crate) fn decimal(n: &BigInt, exponent: i64, bits: u64) -> Self {
        Self::integer(n.clone(), bits).times_ten_to(exponent)
    }

    pub(super) fn from_f64(x: f64, bits: u64) -> Self {
        let scale = if x == 0.0 { 0 } else { (52 - x.abs().log2() as i32).min(1000) };
        let mantissa = BigInt::from_f64(x * 2f64.powi(scale));
        mantissa.map_or(Self::unknown(bits), |mantissa| {
            Self::new(mantissa, -i64::from(scale), EXACT, bits.max(64))
        })
    }

    pub(super) fn to_f64(&self) -> f64 {
        self.sign() as f64 * self.log2().exp2()
    }

    pub(crate) fn times_ten_to(&self, exponent: i64) -> Self {
        let mut power = Self::integer(1, self.bits + 64);
        for bit in (0..64 - exponent.unsigned_abs().leading_zeros()).rev() {
            power = &power * &power * if exponent.unsigned_abs() >> bit & 1 == 1 { 10 } else { 1 };
        }
        if exponent < 0 { self / power } else { self * power }.at(self.bits)
    }

    /// The same value, with results from it rounded to `bits`.
    pub(crate) fn at(&self, bits: u64) -> Self {
        Self::new(self.mantissa.clone(), self.exponent, self.error, bits)
    }

    pub(super) fn midpoint(&self) -> Self {
        Self { error: EXACT, ..self.clone() }
    }

    /// With `2^error` more uncertainty, such as the tail of a series.
    pub(super) fn widened(self, error: f64) -> Self {
        Self { error: log_sum(self.error, error), ..self }
    }

    /// Times `2^power`.
    pub(crate) fn shifted(&self, power: i64) -> Self {
        Self::new(
            self.mantissa.clone(),
            self.exponent + power,
            self.error + power as f64,
            self.bits,
        )
    }

    /// The sign of the midpoint.
    pub(super) fn sign(&self) -> i64 {
        integer::sign(&self.mantissa)
    }

    /// The logarithm of the midpoint's size.
    pub(crate) fn log2(&self) -> f64 {
        if self.mantissa.is_zero() {
            EXACT
        } else {
            integer::log2(&self.mantissa) + self.exponent as f64
        }
    }

    pub(crate) fn upper_log2(&self) -> f64 {
        log_sum(self.log2(), self.error)
    }

    pub(super) fn error(&self) -> f64 {
        self.error
    }

    /// The number of correct bits.
    pub(super) fn accuracy(&self) -> f64 {
        if self.error == EXACT { f64::INFINITY } else { self.log2() - self.error }
    }

    pub(crate) fn is_exact_zero(&self) -> bool {
        self.mantissa.is_zero() && self.error == EXACT
    }

    pub(crate) fn may_be_zero(&self) -> bool {
        self.log2() <= self.error + 1.0
    }

    /// The integer nearest to the midpoint.
    pub(crate) fn round(&self) -> BigInt {
        match self.exponent {
            0.. => &self.mantissa << self.exponent,
            _ => ((&self.mantissa >> (-self.exponent - 1)) + 1) >> 1u8,
        }
    }

    pub(crate) fn as_integer(&self) -> Option<BigInt> {
        let is_whole =
            self.mantissa.trailing_zeros().is_none_or(|zeros| zeros as i64 + self.exponent >= 0);
        (self.error == EXACT && is_whole && self.exponent < 1 << 20).then(|| self.round())
    }

    pub(super) fn abs(&self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self.clone() }
    }

    /// Of a value that is known not to be negative.
    pub(super) fn sqrt(&self) -> Self {
        if self.may_be_zero() {
            return Self::new(BigInt::ZERO, 0, self.upper_log2() / 2.0, self.bits);
        }
        let mut shift = (2 * self.bits + 2).saturating_sub(self.mantissa.bits()) as i64;
        shift += (self.exponent - shift) & 1;
        let scaled = self.mantissa.abs() << shift;
        let (root, exponent) = (scaled.sqrt(), (self.exponent - shift) / 2);
        let rounding = if &root * &root == scaled { EXACT } else { exponent as f64 };
        Self::new(root, exponent, log_sum(rounding, self.error - self.log2() / 2.0), self.bits)
    }

    fn sum(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        let error = log_sum(self.error, other.error);
        let (large, small) =
            if self.log2() >= other.log2() { (self, other) } else { (other, self) };
        if small.mantissa.is_zero() || small.log2() < large.log2() - bits as f64 - 2.0 {
            return Self::new(
                large.mantissa.clone(),
                large.exponent,
                log_sum(error, small.log2()),
                bits,
            );
        }
        let exponent = self.exponent.min(other.exponent);
        let aligned = |x: &Self| &x.mantissa << (x.exponent - exponent);
        Self::new(aligned(self) + aligned(other), exponent, error, bits)
    }

    fn difference(&self, other: &Self) -> Self {
        self.sum(&-other)
    }

    fn product(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        if self.is_exact_zero() || other.is_exact_zero() {
            return Self::integer(0, bits);
        }
        let error = log_sum(self.upper_log2() + other.error, other.log2() + self.error);
        Self::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent, error, bits)
    }

    fn quotient(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        if other.may_be_zero() {
            return Self::unknown(bits);
        }
        let shift = (bits + 2 + other.mantissa.bits()).saturating_sub(self.mantissa.bits());
        let (mantissa, remainder) =
            num_integer::div_rem(&self.mantissa << shift, other.mantissa.clone());
        let exponent = self.exponent - other.exponent - shift as i64;
        let rounding = if remainder.is_zero() { EXACT } else { exponent as f64 };
        let least_divisor = other.log2() + (1.0 - (-other.accuracy()).exp2()).log2();
        let inherited = log_sum(self.error, self.log2() - other.accuracy()) - least_divisor;
        Self::new(mantissa, exponent, log_sum(rounding, inherited), bits)
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        Real { mantissa: -&self.mantissa, ..*self }
    }
}

/// The four operators on values, references and machine integers, from the methods that do the work.
macro_rules! operators {
    ($type:ident) => {
        operators!($type, Add add sum, Sub sub difference, Mul mul product, Div div quotient);

        impl std::ops::Neg for $type {
            type Output = $type;

            fn neg(self) -> $type {
                -&self
            }
        }
    };
    ($type:ident, $($trait:ident $method:ident $work:ident),*) => {$(
        operators!(@one $type, $trait $method, $type, $type, |a, b| a.$work(&b));
        operators!(@one $type, $trait $method, $type, &$type, |a, b| a.$work(b));
        operators!(@one $type, $trait $method, &$type, $type, |a, b| a.$work(&b));
        operators!(@one $type, $trait $method, &$type, &$type, |a, b| a.$work(b));
        operators!(@one $type, $trait $method, $type, i64, |a, b| a.$work(&$type::integer(b, 64)));
        operators!(@one $type, $trait $method, &$type, i64, |a, b| a.$work(&$type::integer(b, 64)));
    )*};
    (@one $type:ident, $trait:ident $method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl std::ops::$trait<$right> for $left {
            type Output = $type;

            fn $method(self, $b: $right) -> $type {
                let $a = self;
                $body
            }
        }
    };
}

pub(super) use operators;

operators!(Real);
