//! Complex balls and their elementary functions, on the principal branches. A real argument has an
//! exact zero as its imaginary part, which arithmetic keeps exact and nearly free.

use num_bigint::BigInt;
use num_traits::Signed;

use super::real::operators;
use super::{Real, constants};

#[derive(Clone)]
pub(crate) struct Complex {
    pub(crate) re: Real,
    pub(crate) im: Real,
}

impl From<Real> for Complex {
    fn from(re: Real) -> Self {
        Self { im: Real::integer(0, re.bits), re }
    }
}

impl std::ops::Neg for &Complex {
    type Output = Complex;

    fn neg(self) -> Complex {
        self.map(|part| -part)
    }
}

operators!(Complex);

impl Complex {
    pub(super) fn integer(n: impl Into<BigInt>, bits: u64) -> Self {
        Real::integer(n, bits).into()
    }

    pub(super) fn pi(bits: u64) -> Self {
        constants::pi(bits).into()
    }

    pub(crate) fn map(&self, change: impl Fn(&Real) -> Real) -> Self {
        Self { re: change(&self.re), im: change(&self.im) }
    }

    pub(super) fn bits(&self) -> u64 {
        self.re.bits.max(self.im.bits)
    }

    pub(super) fn at(&self, bits: u64) -> Self {
        self.map(|part| part.at(bits))
    }

    pub(super) fn is_real(&self) -> bool {
        self.im.is_exact_zero()
    }

    pub(super) fn as_integer(&self) -> Option<BigInt> {
        self.re.as_integer().filter(|_| self.is_real())
    }

    /// A bound on the logarithm of the size, but for half a bit.
    pub(crate) fn upper_log2(&self) -> f64 {
        self.re.upper_log2().max(self.im.upper_log2())
    }

    /// With the uncertainty of a neglected term, which is real if this one is.
    pub(super) fn widened_by(self, term: &Self) -> Self {
        let error = term.upper_log2() + 2.0;
        let im = if term.is_real() && self.is_real() { self.im } else { self.im.widened(error) };
        Self { re: self.re.widened(error), im }
    }

    pub(super) fn times_i(&self) -> Self {
        Self { re: -&self.im, im: self.re.clone() }
    }

    fn norm(&self) -> Real {
        &self.re * &self.re + &self.im * &self.im
    }

    fn sum(&self, other: &Self) -> Self {
        Self { re: &self.re + &other.re, im: &self.im + &other.im }
    }

    fn difference(&self, other: &Self) -> Self {
        Self { re: &self.re - &other.re, im: &self.im - &other.im }
    }

    fn product(&self, other: &Self) -> Self {
        if other.is_real() {
            return self.map(|part| part * &other.re);
        }
        Self {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }

    fn quotient(&self, other: &Self) -> Self {
        if other.is_real() {
            return self.map(|part| part / &other.re);
        }
        let norm = other.norm();
        (self * Self { re: other.re.clone(), im: -&other.im }).map(|part| part / &norm)
    }

    pub(super) fn sqrt(&self) -> Self {
        if self.is_real() && !self.re.may_be_zero() || self.re.is_exact_zero() && self.is_real() {
            let root = Self::from(self.re.abs().sqrt());
            return if self.re.sign() < 0 { root.times_i() } else { root };
        }
        let larger = (self.norm().sqrt() + self.re.abs()).shifted(-1).sqrt();
        let smaller = (&self.im / &larger).shifted(-1);
        match self.re.sign() {
            0.. => Self { re: larger, im: smaller },
            _ if self.im.may_be_zero() => Real::unknown(self.bits()).into(),
            _ => Self { re: smaller.abs(), im: larger * self.im.sign() },
        }
    }

    pub(super) fn exp(&self) -> Self {
        let size = self.re.exp();
        if self.is_real() {
            return size.into();
        }
        let (sin, cos) = self.im.sin_cos();
        Self { re: &size * cos, im: size * sin }
    }

    pub(super) fn ln(&self) -> Self {
        if self.is_real() && self.re.sign() > 0 {
            return self.re.ln().into();
        }
        Self { re: self.norm().ln().shifted(-1), im: Real::angle(&self.re, &self.im) }
    }

    pub(super) fn pow(&self, exponent: &Self) -> Self {
        let one = Self::integer(1, self.bits());
        if let Some(n) = exponent.as_integer().filter(|n| n.bits() <= 64) {
            let square_and_multiply = |power: Self, bit| {
                if n.magnitude().bit(bit) { &power * &power * self } else { &power * &power }
            };
            let power = (0..n.bits()).rev().fold(one.clone(), square_and_multiply);
            return if n.is_negative() { one / power } else { power };
        }
        match (exponent * 2).as_integer().filter(|n| n.bits() <= 64) {
            Some(halves) => self.sqrt().pow(&Self::integer(halves, 64)),
            None if self.re.is_exact_zero() && self.is_real() && exponent.re.sign() > 0 => {
                self.clone()
            }
            None => (self.ln() * exponent).exp(),
        }
    }

    pub(super) fn sin_cos(&self) -> (Self, Self) {
        let (sin, cos) = self.re.sin_cos();
        if self.is_real() {
            return (sin.into(), cos.into());
        }
        let (up, down) = (self.im.exp().shifted(-1), (-&self.im).exp().shifted(-1));
        let (sinh, cosh) = (&up - &down, up + down);
        (Self { re: &sin * &cosh, im: &cos * &sinh }, Self { re: cos * cosh, im: -sin * sinh })
    }

    pub(super) fn tan(&self) -> Self {
        let (sin, cos) = self.sin_cos();
        sin / cos
    }

    /// Kahan's formulas, from the roots of `1 - z` and `1 + z`, which put the cuts in their place.
    fn inverse_sine_parts(&self) -> (Self, Self, Real) {
        let (below, above) = ((-self + 1).sqrt(), (self + 1).sqrt());
        let height = arcsinh(&(&below.re * &above.im - &below.im * &above.re));
        (below, above, height)
    }

    pub(super) fn arcsin(&self) -> Self {
        let (below, above, height) = self.inverse_sine_parts();
        Self { re: Real::angle(&(below * above).re, &self.re), im: height }
    }

    pub(super) fn arccos(&self) -> Self {
        let (below, above, height) = self.inverse_sine_parts();
        Self { re: Real::angle(&above.re, &below.re).shifted(1), im: -height }
    }

    pub(super) fn arccosh(&self) -> Self {
        let (below, above) = ((self - 1).sqrt(), (self + 1).sqrt());
        let re = arcsinh(&(&below.re * &above.re + &below.im * &above.im));
        Self { re, im: Real::angle(&above.re, &below.im).shifted(1) }
    }

    pub(super) fn arctan(&self) -> Self {
        if self.is_real() {
            return Real::angle(&Real::integer(1, self.bits()), &self.re).into();
        }
        ((-self.times_i() + 1).ln() - (self.times_i() + 1).ln()).times_i() / 2
    }
}

fn arcsinh(x: &Real) -> Real {
    if x.may_be_zero() {
        return x.clone();
    }
    (x.abs() + (x * x + 1).sqrt()).ln() * x.sign()
}
