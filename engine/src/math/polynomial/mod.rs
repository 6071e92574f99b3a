//! Sparse polynomials in numbered variables, with integer coefficients.

pub(crate) mod factor;
mod fraction;
mod gcd;
pub(crate) mod groebner;
pub(crate) mod modular;
mod recombine;
mod univariate;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

pub(crate) use fraction::Fraction;

/// Exponents without trailing zeros, so that the derived order is the lexicographic one.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) struct Monomial(Vec<usize>);

impl Monomial {
    fn trimmed(mut exponents: Vec<usize>) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    pub(crate) fn exponent(&self, variable: usize) -> usize {
        self.0.get(variable).copied().unwrap_or(0)
    }

    fn with(&self, variable: usize, exponent: usize) -> Self {
        let mut exponents = self.0.clone();
        exponents.resize(exponents.len().max(variable + 1), 0);
        exponents[variable] = exponent;
        Self::trimmed(exponents)
    }

    fn combine(&self, other: &Self, operation: impl Fn(usize, usize) -> usize) -> Self {
        let variables = 0..self.0.len().max(other.0.len());
        Self::trimmed(variables.map(|v| operation(self.exponent(v), other.exponent(v))).collect())
    }

    fn divides(&self, other: &Self) -> bool {
        self.0.iter().enumerate().all(|(v, &exponent)| exponent <= other.exponent(v))
    }
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) struct Poly(BTreeMap<Monomial, BigInt>);

impl From<BigInt> for Poly {
    fn from(n: BigInt) -> Self {
        Self::term(Monomial::default(), n)
    }
}

impl Poly {
    pub(crate) fn one() -> Self {
        BigInt::one().into()
    }

    pub(crate) fn term(monomial: Monomial, coefficient: BigInt) -> Self {
        let mut poly = Self::default();
        poly.add_term(monomial, coefficient);
        poly
    }

    pub(crate) fn power_of(variable: usize, exponent: usize) -> Self {
        Self::term(Monomial::default().with(variable, exponent), BigInt::one())
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: BigInt) {
        use std::collections::btree_map::Entry;
        match self.0.entry(monomial) {
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
            Entry::Vacant(entry) if !coefficient.is_zero() => drop(entry.insert(coefficient)),
            Entry::Vacant(_) => {}
        }
    }

    /// Adds `coefficient * monomial * other`.
    fn add_multiple(&mut self, monomial: &Monomial, coefficient: &BigInt, other: &Self) {
        for (m, c) in other.terms() {
            self.add_term(m.combine(monomial, |a, b| a + b), c * coefficient);
        }
    }

    pub(crate) fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &BigInt)> {
        self.0.iter()
    }

    fn leading(&self) -> Option<(&Monomial, &BigInt)> {
        self.0.last_key_value()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn as_integer(&self) -> Option<BigInt> {
        self.leading().map_or(Some(BigInt::zero()), |(m, c)| m.0.is_empty().then(|| c.clone()))
    }

    fn is_one(&self) -> bool {
        self.leading().is_some_and(|(m, c)| m.0.is_empty() && c.is_one())
    }

    fn is_negative(&self) -> bool {
        self.leading().is_some_and(|(_, c)| c.is_negative())
    }

    pub(crate) fn variables(&self) -> BTreeSet<usize> {
        self.0.keys().flat_map(|m| (0..m.0.len()).filter(|&v| m.0[v] > 0)).collect()
    }

    pub(crate) fn degree(&self, variable: usize) -> usize {
        self.0.keys().map(|m| m.exponent(variable)).max().unwrap_or(0)
    }

    /// From the constant term upwards; none for zero.
    pub(crate) fn coefficients(&self, variable: usize) -> Vec<Self> {
        let count = if self.is_zero() { 0 } else { self.degree(variable) + 1 };
        let mut all = vec![Self::default(); count];
        for (m, c) in self.terms() {
            all[m.exponent(variable)].add_term(m.with(variable, 0), c.clone());
        }
        all
    }

    pub(crate) fn from_integers(coefficients: &[BigInt], variable: usize) -> Self {
        let mut poly = Self::default();
        for (exponent, c) in coefficients.iter().enumerate() {
            poly.add_term(Monomial::default().with(variable, exponent), c.clone());
        }
        poly
    }

    /// The coefficients of a polynomial in one variable.
    pub(crate) fn to_integers(&self, variable: usize) -> Option<Vec<BigInt>> {
        self.coefficients(variable).iter().map(Self::as_integer).collect()
    }

    fn leading_coefficient(&self, variable: usize) -> Self {
        self.coefficients(variable).pop().unwrap_or_default()
    }

    fn map_terms(&self, change: impl Fn(&Monomial, &BigInt) -> (Monomial, BigInt)) -> Self {
        let mut poly = Self::default();
        for (m, c) in self.terms() {
            let (m, c) = change(m, c);
            poly.add_term(m, c);
        }
        poly
    }

    fn derivative(&self, v: usize) -> Self {
        self.map_terms(|m, c| (m.with(v, m.exponent(v).saturating_sub(1)), c * m.exponent(v)))
    }

    fn evaluate(&self, v: usize, value: &BigInt) -> Self {
        self.map_terms(|m, c| (m.with(v, 0), c * num_traits::pow(value.clone(), m.exponent(v))))
    }

    /// Undoes [`Self::evaluate`] at a `base` that is over twice as large as any coefficient.
    fn interpolate(&self, variable: usize, base: &BigInt) -> Self {
        let mut poly = Self::default();
        for (m, c) in self.terms() {
            let (mut rest, mut exponent) = (c.clone(), 0);
            while !rest.is_zero() {
                let digit = modular::balanced(&rest, base);
                rest = (rest - &digit) / base;
                poly.add_term(m.with(variable, exponent), digit);
                exponent += 1;
            }
        }
        poly
    }

    /// The sum of the magnitudes of the coefficients.
    fn norm(&self) -> BigInt {
        self.0.values().map(Signed::abs).sum()
    }

    /// The greatest single term that divides every term.
    pub(crate) fn common_term(&self) -> (Monomial, BigInt) {
        let mut common = self.0.keys().next().cloned().unwrap_or_default();
        let mut content = BigInt::zero();
        for (m, c) in self.terms() {
            common = common.combine(m, usize::min);
            if !content.is_one() {
                content = crate::number::integer::gcd(&content, c);
            }
        }
        (common, content)
    }

    /// Without a common integer factor, and with a positive leading term.
    fn primitive(&self) -> Self {
        let content = self.common_term().1;
        let content = if self.is_negative() { -content } else { content };
        self.map_terms(|m, c| (m.clone(), c / &content))
    }

    /// The quotient, if the division is exact.
    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_one() {
            return Some(self.clone());
        }
        let (top, lead) = divisor.leading()?;
        let (mut quotient, mut rest) = (Self::default(), self.clone());
        while let Some((m, c)) = rest.leading() {
            let (ratio, remainder) = c.div_rem(lead);
            if !top.divides(m) || !remainder.is_zero() {
                return None;
            }
            let shift = m.combine(top, |a, b| a - b);
            rest.add_multiple(&shift, &-&ratio, divisor);
            quotient.add_term(shift, ratio);
        }
        Some(quotient)
    }

    /// For a divisor that is known to be one.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        self.divide(divisor).expect("the divisor is a factor")
    }

    /// `(q, r, s)` with `s * self = q * divisor + r`, where `s` is free of the variable and `r` has
    /// a lower degree than the divisor, which must not be zero.
    pub(crate) fn pseudo_divide(&self, divisor: &Self, variable: usize) -> (Self, Self, Self) {
        let (degree, lead) = (divisor.degree(variable), divisor.leading_coefficient(variable));
        let (mut quotient, mut rest, mut scale) = (Self::default(), self.clone(), Self::one());
        while !rest.is_zero() && rest.degree(variable) >= degree {
            let shift = Self::power_of(variable, rest.degree(variable) - degree);
            let term = &rest.leading_coefficient(variable) * &shift;
            rest = &(&rest * &lead) - &(&term * divisor);
            quotient = &(&quotient * &lead) + &term;
            scale = &scale * &lead;
        }
        (quotient, rest, scale)
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        let mut sum = self.clone();
        other.terms().for_each(|(m, c)| sum.add_term(m.clone(), c.clone()));
        sum
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.map_terms(|m, c| (m.clone(), -c))
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        self + &-other
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: Self) -> Poly {
        let mut product = Poly::default();
        self.terms().for_each(|(m, c)| product.add_multiple(m, c, other));
        product
    }
}
