//! Greatest common divisors. Images modulo a prime show which variables the divisor lacks; the
//! rest is found from its value at a large integer (the heuristic of Char, Geddes and Gonnet).

use num_bigint::BigInt;
use num_traits::One;

use super::modular::Residues;
use super::{Monomial, Poly};
use crate::number::integer;

impl Poly {
    /// With a positive leading term.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            let sum = self + other;
            return if sum.is_negative() { -&sum } else { sum };
        }
        if self.is_one() || other.is_one() {
            return Self::one();
        }
        let ((m, a), (n, b)) = (self.common_term(), other.common_term());
        let common = Self::term(m.combine(&n, usize::min), integer::gcd(&a, &b));
        if self.0.len() == 1 || other.0.len() == 1 {
            return common;
        }
        &common * &primitive_gcd(&self.over(&Self::term(m, a)), &other.over(&Self::term(n, b)))
    }

    /// The common divisor of the coefficients.
    pub(crate) fn content(&self, variable: usize) -> Self {
        gcd_of_all(self.coefficients(variable))
    }
}

fn gcd_of_all(mut polys: Vec<Poly>) -> Poly {
    polys.sort_by_key(|poly| poly.0.len());
    polys.iter().fold(Poly::default(), |common, poly| common.gcd(poly))
}

fn primitive_gcd(a: &Poly, b: &Poly) -> Poly {
    if a == b {
        return a.primitive();
    }
    let variables = &a.variables() | &b.variables();
    let lacking = variables.iter().find(|&&v| a.degree(v) == 0 || b.degree(v) == 0);
    if let Some(&v) = lacking.or_else(|| variables.iter().find(|&&v| are_coprime_in(a, b, v))) {
        return gcd_of_all([a.coefficients(v), b.coefficients(v)].concat());
    }
    let variable = variables.last().copied().unwrap_or(0);
    let mut base = a.norm().min(b.norm()) * 2 + 3;
    loop {
        let image = a.evaluate(variable, &base).gcd(&b.evaluate(variable, &base));
        let candidate = image.interpolate(variable, &base).primitive();
        if a.divide(&candidate).is_some() && b.divide(&candidate).is_some() {
            return candidate;
        }
        base = &base * (base.sqrt() + 2) + 1;
    }
}

/// `true` only if the common divisor is certain to be free of the variable.
fn are_coprime_in(a: &Poly, b: &Poly, variable: usize) -> bool {
    let field = Residues(BigInt::from(2_147_483_647));
    let value = |m: &Monomial| {
        let others = m.0.iter().enumerate().filter(|&(v, &e)| v != variable && e > 0);
        others.fold(BigInt::one(), |product, (v, &e)| {
            product * BigInt::from((v + 11).pow(3) * 7919 + 5).modpow(&e.into(), &field.0)
        })
    };
    let image = |poly: &Poly| {
        let mut dense = vec![BigInt::ZERO; poly.degree(variable) + 1];
        poly.terms().for_each(|(m, c)| dense[m.exponent(variable)] += c * value(m));
        field.reduce(dense)
    };
    let first = image(a);
    first.len() > a.degree(variable) && field.gcd(first, image(b)).len() == 1
}
