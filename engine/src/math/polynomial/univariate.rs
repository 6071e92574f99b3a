//! Factors in one variable: modulo a small prime, lifted by Hensel's lemma, and recombined.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Poly;
use super::modular::{Dense, Residues, balanced};
use super::recombine::recombine;
use crate::Result;
use crate::math::Poll;
use crate::math::integers::primes::is_prime;

/// For a primitive polynomial without repeated factors.
pub(super) fn factor(f: &Poly, variable: usize, poll: Poll) -> Result<Vec<Poly>> {
    let dense = f.to_integers(variable).unwrap_or_default();
    if f.0.len() == 2 && f.norm() == 2.into() && !dense[0].is_zero() {
        return Ok(cyclotomic_factors(dense.len() - 1, dense[0].is_positive(), variable));
    }
    let slope = f.derivative(variable).to_integers(variable).unwrap_or_default();
    let is_faithful = |field: &Residues| {
        let image = field.reduce(dense.clone());
        image.len() == dense.len() && field.gcd(image, field.reduce(slope.clone())).len() == 1
    };
    let fields = (3_u32..).map(BigInt::from).filter(is_prime).map(Residues).filter(is_faithful);
    let mut best: Option<(Residues, Vec<Dense>)> = None;
    for field in fields.take(5) {
        let images = field.factor(&field.reduce(dense.clone()), poll)?;
        if best.as_ref().is_none_or(|(_, fewest)| images.len() < fewest.len()) {
            best = Some((field, images));
        }
        if best.as_ref().is_some_and(|(_, fewest)| fewest.len() < 6) {
            break;
        }
    }
    let Some((field, images)) = best.filter(|(_, images)| images.len() > 1) else {
        return Ok(vec![f.clone()]);
    };

    // No coefficient of a factor, scaled to the leading coefficient of the whole, is larger.
    let bound = f.norm() << dense.len();
    let mut ring = Residues(field.0.clone());
    while ring.0 <= bound {
        ring.0 = &ring.0 * &ring.0;
    }
    let lifted = lift(ring.monic(&ring.reduce(dense)), &images, &field, &ring);
    let candidate = |rest: &Poly, chosen: &[&Dense]| {
        let lead = rest.leading()?.1;
        let constant = chosen.iter().fold(lead.clone(), |c, g| balanced(&(c * &g[0]), &ring.0));
        let whole = rest.0.get(&Default::default()).map_or(BigInt::ZERO, |c| c * lead);
        if !constant.is_zero() && !(whole % constant).is_zero() {
            return None;
        }
        let product = chosen.iter().fold(vec![lead.clone()], |p, g| ring.multiply(&p, g));
        let signed: Dense = product.iter().map(|c| balanced(c, &ring.0)).collect();
        Some(Poly::from_integers(&signed, variable).primitive())
    };
    recombine(f, lifted, candidate, poll)
}

/// The monic factors of `f` in `ring` that are `images` in `field`.
fn lift(f: Dense, images: &[Dense], field: &Residues, ring: &Residues) -> Vec<Dense> {
    if images.len() == 1 {
        return vec![f];
    }
    let (left, right) = images.split_at(images.len() / 2);
    let mut h = field.product(right);
    let mut inverse = field.invert(&field.product(left), &h);
    let mut step = Residues(field.0.clone());
    // Newton's iteration on the factor and on the inverse of its cofactor, side by side.
    while step.0 < ring.0 {
        step.0 = &step.0 * &step.0;
        let error = step.divide(&f, &h).1;
        h = step.add(&h, 1, &step.divide(&step.multiply(&inverse, &error), &h).1);
        let unit = step.divide(&step.multiply(&inverse, &step.divide(&f, &h).0), &h).1;
        let correction = step.add(&[BigInt::from(2)], -1, &unit);
        inverse = step.divide(&step.multiply(&inverse, &correction), &h).1;
    }
    [lift(ring.divide(&f, &h).0, left, field, ring), lift(h, right, field, ring)].concat()
}

/// The factors of `x^n + 1` or `x^n - 1`, which split into too many parts modulo any prime.
fn cyclotomic_factors(n: usize, plus: bool, variable: usize) -> Vec<Poly> {
    let order = if plus { 2 * n } else { n };
    let mut known: Vec<(usize, Poly)> = Vec::new();
    for d in (1..=order).filter(|&d| order.is_multiple_of(d)) {
        let whole = &Poly::power_of(variable, d) - &BigInt::one().into();
        let lower = known.iter().filter(|(e, _)| d.is_multiple_of(*e));
        known.push((d, lower.fold(whole, |rest, (_, factor)| rest.over(factor))));
    }
    known.into_iter().filter(|(d, _)| !plus || !n.is_multiple_of(*d)).map(|(_, f)| f).collect()
}
