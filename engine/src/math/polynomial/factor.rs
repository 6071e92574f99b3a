//! Square-free and complete factoring. A variable is removed by giving it a value so large that
//! the coefficients of every factor can be read off as digits.

use num_bigint::BigInt;

use super::recombine::recombine;
use super::{Poly, univariate};
use crate::Result;
use crate::math::Poll;

/// Yun's method. What is free of the variable is left out.
pub(crate) fn square_free(f: &Poly, variable: usize) -> Vec<(Poly, usize)> {
    let (mut rest, mut slope, mut found) = (f.clone(), f.derivative(variable), Vec::new());
    for multiplicity in 0.. {
        if rest.degree(variable) == 0 {
            break;
        }
        let part = rest.gcd(&slope);
        rest = rest.over(&part);
        slope = &slope.over(&part) - &rest.derivative(variable);
        if multiplicity > 0 && part.degree(variable) > 0 {
            found.push((part, multiplicity));
        }
    }
    found
}

/// The irreducible factors other than integers, with their multiplicities.
pub(crate) fn factor(f: &Poly, poll: Poll) -> Result<Vec<(Poly, usize)>> {
    if f.is_zero() {
        return Ok(Vec::new());
    }
    let (monomial, content) = f.common_term();
    let powers = monomial.0.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
    let mut found: Vec<_> = powers.map(|(v, &exponent)| (Poly::power_of(v, 1), exponent)).collect();
    let f = f.over(&Poly::term(monomial, content));
    if let Some(variable) = f.variables().into_iter().min_by_key(|&v| f.degree(v)) {
        found.extend(factor(&f.content(variable), poll)?);
        for (part, multiplicity) in square_free(&f, variable) {
            found.extend(split(&part, variable, poll)?.into_iter().map(|g| (g, multiplicity)));
        }
    }
    Ok(found)
}

/// For a polynomial that is square-free and primitive in `main`.
fn split(f: &Poly, main: usize, poll: Poll) -> Result<Vec<Poly>> {
    let degree = f.degree(main);
    if degree == 1 {
        return Ok(vec![f.clone()]);
    }
    let others: Vec<_> = f.variables().into_iter().filter(|&v| v != main).collect();
    let Some(&other) = others.first() else { return univariate::factor(f, main, poll) };
    let primitive = |g: &Poly| g.over(&g.content(main)).primitive();
    let is_faithful =
        |g: &Poly| g.degree(main) == degree && g.gcd(&g.derivative(main)).degree(main) == 0;

    // Most polynomials that are irreducible show it at a small point.
    let small = others.iter().fold(f.clone(), |g, &v| g.evaluate(v, &(v * v + 7 * v + 5).into()));
    if is_faithful(&small) && split(&primitive(&small), main, poll)?.len() == 1 {
        return Ok(vec![f.clone()]);
    }
    let total: usize = others.iter().map(|&v| f.degree(v)).sum();
    let mut base: BigInt = (f.norm() << (total + degree + 1)) + 1;
    while !is_faithful(&f.evaluate(other, &base)) {
        base += 2;
    }
    let images = split(&primitive(&f.evaluate(other, &base)), main, poll)?;
    let candidate = |rest: &Poly, chosen: &[&Poly]| {
        let product = chosen.iter().fold(Poly::one(), |product, g| &product * g);
        let lead = rest.leading_coefficient(main).evaluate(other, &base);
        let scaled = &product * &lead.divide(&product.leading_coefficient(main))?;
        Some(primitive(&scaled.interpolate(other, &base)))
    };
    recombine(f, images, candidate, poll)
}
