//! Dense polynomials in one variable modulo an integer, and their factors modulo a prime.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::Result;
use crate::math::Poll;

/// Coefficients from the constant upwards, without trailing zeros.
pub(crate) type Dense = Vec<BigInt>;

/// The residue of least magnitude.
pub(crate) fn balanced(n: &BigInt, modulus: &BigInt) -> BigInt {
    let residue = n.mod_floor(modulus);
    if &(&residue * 2) > modulus { residue - modulus } else { residue }
}

pub(crate) struct Residues(pub(crate) BigInt);

impl Residues {
    pub(crate) fn reduce(&self, mut f: Dense) -> Dense {
        f.iter_mut().for_each(|c| *c = c.mod_floor(&self.0));
        while f.last().is_some_and(Zero::is_zero) {
            f.pop();
        }
        f
    }

    /// `f + sign * g`.
    pub(super) fn add(&self, f: &[BigInt], sign: i32, g: &[BigInt]) -> Dense {
        let mut sum = f.to_vec();
        sum.resize(f.len().max(g.len()), BigInt::ZERO);
        sum.iter_mut().zip(g).for_each(|(c, d)| *c += d * sign);
        self.reduce(sum)
    }

    pub(super) fn multiply(&self, f: &[BigInt], g: &[BigInt]) -> Dense {
        let mut product = vec![BigInt::ZERO; f.len() + g.len()];
        for (i, c) in f.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            product[i..].iter_mut().zip(g).for_each(|(sum, d)| *sum += c * d);
        }
        self.reduce(product)
    }

    pub(super) fn product(&self, factors: &[Dense]) -> Dense {
        factors.iter().fold(vec![BigInt::one()], |product, f| self.multiply(&product, f))
    }

    fn leading_inverse(&self, f: &[BigInt]) -> BigInt {
        f.last().and_then(|lead| lead.modinv(&self.0)).unwrap_or_default()
    }

    pub(super) fn monic(&self, f: &[BigInt]) -> Dense {
        self.multiply(&[self.leading_inverse(f)], f)
    }

    /// Quotient and remainder, for a divisor whose leading coefficient has an inverse.
    pub(super) fn divide(&self, f: &[BigInt], g: &[BigInt]) -> (Dense, Dense) {
        let (inverse, mut rest) = (self.leading_inverse(g), f.to_vec());
        let mut quotient = vec![BigInt::ZERO; (f.len() + 1).saturating_sub(g.len())];
        for shift in (0..quotient.len()).rev() {
            let ratio = (rest.pop().unwrap_or_default() * &inverse).mod_floor(&self.0);
            if !ratio.is_zero() {
                rest[shift..].iter_mut().zip(g).for_each(|(c, d)| *c -= &ratio * d);
            }
            quotient[shift] = ratio;
        }
        (quotient, self.reduce(rest))
    }

    pub(super) fn gcd(&self, mut f: Dense, mut g: Dense) -> Dense {
        while !g.is_empty() {
            let rest = self.divide(&f, &g).1;
            f = std::mem::replace(&mut g, rest);
        }
        self.monic(&f)
    }

    /// The inverse of `f` modulo `g`, to which it is prime.
    pub(super) fn invert(&self, f: &[BigInt], g: &[BigInt]) -> Dense {
        let (mut old, mut new) = ((f.to_vec(), vec![BigInt::one()]), (g.to_vec(), Vec::new()));
        while !new.0.is_empty() {
            let (quotient, rest) = self.divide(&old.0, &new.0);
            let weight = self.add(&old.1, -1, &self.multiply(&quotient, &new.1));
            old = std::mem::replace(&mut new, (rest, weight));
        }
        self.multiply(&[self.leading_inverse(&old.0)], &old.1)
    }

    fn power(&self, f: &[BigInt], exponent: &BigInt, modulus: &[BigInt]) -> Dense {
        let times = |a: &[BigInt], b: &[BigInt]| self.divide(&self.multiply(a, b), modulus).1;
        (0..exponent.bits()).rev().fold(vec![BigInt::one()], |power, bit| {
            let square = times(&power, &power);
            if exponent.bit(bit) { times(&square, f) } else { square }
        })
    }

    /// The monic irreducible factors, each as often as it divides, by distinct degrees.
    pub(crate) fn factor(&self, f: &[BigInt], poll: Poll) -> Result<Vec<Dense>> {
        let x = vec![BigInt::ZERO, BigInt::one()];
        let (mut rest, mut frobenius, mut found) = (self.monic(f), x.clone(), Vec::new());
        for degree in 1.. {
            if rest.len() <= 2 * degree {
                break;
            }
            poll()?;
            frobenius = self.power(&frobenius, &self.0, &rest);
            loop {
                let part = self.gcd(self.add(&frobenius, -1, &x), rest.clone());
                if part.len() == 1 {
                    break;
                }
                rest = self.divide(&rest, &part).0;
                self.split(part, degree, &mut 1, &mut found);
            }
        }
        found.extend((rest.len() > 1).then_some(rest));
        Ok(found)
    }

    /// Cantor and Zassenhaus, for distinct factors that all have the given degree.
    fn split(&self, f: Dense, degree: usize, seed: &mut u64, found: &mut Vec<Dense>) {
        while f.len() > degree + 1 {
            let mut draw = || {
                *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                BigInt::from(*seed >> 24)
            };
            let trial = self.reduce((1..f.len()).map(|_| draw()).collect());
            let test = if self.0.is_even() {
                let trace = |sum: Dense, _| self.add(&self.power(&sum, &self.0, &f), 1, &trial);
                (1..degree).fold(trial.clone(), trace)
            } else {
                let half = num_traits::pow(self.0.clone(), degree) / 2;
                self.add(&self.power(&trial, &half, &f), -1, &[BigInt::one()])
            };
            let part = self.gcd(test, f.clone());
            if part.len() > 1 && part.len() < f.len() {
                self.split(self.divide(&f, &part).0, degree, seed, found);
                return self.split(part, degree, seed, found);
            }
        }
        found.push(f);
    }
}
