//! The gamma and zeta functions and their relatives, by Stirling's and the Euler–Maclaurin series.

use std::f64::consts::TAU;

use super::series::sum_terms;
use super::{Complex, Real};
use crate::math::integers::sequences::even_bernoulli_numbers;

/// The longest run of terms that is added one by one.
const MOST_TERMS: f64 = 2e6;

/// Adds `B(2k) * factor(k)` for k = 1, 2, … to `sum` until a term no longer counts.
fn add_bernoulli_terms(mut sum: Complex, mut factor: impl FnMut(i64) -> Complex) -> Complex {
    let bits = sum.bits();
    let negligible = sum.upper_log2().min(0.0) - bits as f64;
    let mut term = sum.clone();
    for (k, number) in (1..).zip(even_bernoulli_numbers(bits as usize / 6 + 8)) {
        let (numerator, denominator) = number.into_parts();
        term = factor(k) * Complex::integer(numerator, bits) / Complex::integer(denominator, bits);
        if term.upper_log2() < negligible {
            break;
        }
        sum = sum + &term;
    }
    sum.widened_by(&term)
}

/// Stirling's series at `z + n`, and the product `z (z+1) … (z+n-1)` with the sum of its angles.
fn shifted_stirling(z: &Complex) -> Option<(Complex, Complex, f64)> {
    let (bits, re, im) = (z.bits(), z.re.to_f64(), z.im.to_f64());
    let steps = (bits as f64 / 2.0 + 10.0 - re).max(0.0);
    if steps > MOST_TERMS {
        return None;
    }
    let (mut product, mut angle) = (Complex::integer(1, bits), 0.0);
    for k in 0..steps as i64 {
        product = product * (z + k);
        angle += im.atan2(re + k as f64);
    }
    let w = z + steps as i64;
    let start = (&w * 2 - 1) * w.ln() / 2 - &w + (Complex::pi(bits) * 2).ln() / 2;
    let (square, mut power) = (&w * &w, w.clone());
    let series = add_bernoulli_terms(start, |k| {
        power = &power / &square;
        &power / (2 * k * (2 * k - 1))
    });
    Some((series, product, angle))
}

pub(super) fn gamma(z: &Complex) -> Option<Complex> {
    if z.re.to_f64() < -20.0 {
        let pi = Complex::pi(z.bits());
        return Some(&pi / ((&pi * z).sin_cos().0 * gamma(&(-z + 1))?));
    }
    let (series, product, _) = shifted_stirling(z)?;
    Some(series.exp() / product)
}

/// Continuous off the negative axis, so not always the principal logarithm of `gamma`.
pub(super) fn ln_gamma(z: &Complex) -> Option<Complex> {
    let (series, product, angle) = shifted_stirling(z)?;
    let logarithm = product.ln();
    let turns = ((angle - logarithm.im.to_f64()) / TAU).round() as i64;
    Some(series - logarithm - (Complex::pi(z.bits()) * (2 * turns)).times_i())
}

/// The sum of `(a + k)^-s` over k = 0, 1, …, continued to all `s` but 1.
fn hurwitz(s: &Complex, a: &Complex) -> Option<Complex> {
    let bits = s.bits().max(a.bits());
    let count = bits as f64 / 2.0 + 10.0 + 2.0 * s.im.to_f64().abs() + (-s.re.to_f64()).max(0.0);
    if count > MOST_TERMS {
        return None;
    }
    let (a, minus_s) = (a.at(bits), -s);
    let counts_from_one = a.as_integer().is_some_and(|a| a == 1.into());
    let mut powers: Vec<Complex> = Vec::new();
    for n in 1..=count as usize {
        // Among the integers, only a prime needs an exponential.
        let mut divisors = (2..=n.isqrt()).filter(|_| counts_from_one);
        powers.push(match divisors.find(|&d| n.is_multiple_of(d)) {
            Some(d) => &powers[d - 1] * &powers[n / d - 1],
            None => (&a + (n as i64 - 1)).pow(&minus_s),
        });
    }
    let head = powers.into_iter().fold(Complex::integer(0, bits), |sum, power| sum + power);
    let w = a + count as i64;
    let power = w.pow(&minus_s);
    let start = head + &power * &w / (s - 1) + &power / 2;
    let (square, mut factor) = (&w * &w, power * s / &w / 2);
    Some(add_bernoulli_terms(start, |k| {
        let current = factor.clone();
        factor = &factor * (s + (2 * k - 1)) * (s + 2 * k) / &square / ((2 * k + 1) * (2 * k + 2));
        current
    }))
}

pub(super) fn zeta(s: &Complex) -> Option<Complex> {
    let bits = s.bits();
    if s.re.to_f64() > -1.0 {
        return hurwitz(s, &Complex::integer(1, bits));
    }
    let (pi, mirrored) = (Complex::pi(bits), -s + 1);
    Some((&pi * 2).pow(s) / &pi * (&pi * s / 2).sin_cos().0 * gamma(&mirrored)? * zeta(&mirrored)?)
}

pub(super) fn dirichlet_beta(s: &Complex) -> Option<Complex> {
    let quarters = |n| Complex::integer(n, s.bits()) / 4;
    Some((hurwitz(s, &quarters(1))? - hurwitz(s, &quarters(3))?) * quarters(1).pow(s))
}

/// `f(x)` where `f`'s formula has a removable singularity at the integer `x`: taken a hair away,
/// with the extra precision that the cancellation there needs.
pub(super) fn beside_integer(
    x: &Complex,
    f: impl Fn(&Complex) -> Option<Complex>,
) -> Option<Complex> {
    if x.as_integer().is_none() {
        return f(x);
    }
    let bits = x.bits();
    let hair = Complex::from(Real::integer(1, bits).shifted(-(bits as i64) - 16));
    let value = f(&(x.at(3 * bits + 32) + hair))?;
    let error = value.upper_log2() - bits as f64;
    Some(
        value.map(
            |part| if part.is_exact_zero() { part.clone() } else { part.at(bits).widened(error) },
        ),
    )
}

/// The defining series for a small `z`; otherwise Jonquière's formula in Hurwitz zetas.
pub(super) fn polylog(s: &Complex, z: &Complex) -> Option<Complex> {
    if z.upper_log2() < -1.0 {
        let mut power = Complex::integer(1, z.bits());
        let rising_until = -4.0 * s.re.to_f64();
        return sum_terms(rising_until, |k| {
            power = &power * z;
            &power / Complex::integer(k + 1, z.bits()).pow(s)
        });
    }
    let order = s.as_integer().and_then(|n| i64::try_from(n).ok()).filter(|n| (2..100).contains(n));
    let general = |s: &Complex| {
        let (bits, mirrored) = (s.bits(), -s + 1);
        let (turn, i) = (Complex::pi(bits) * 2, Complex::integer(1, bits).times_i());
        let offset = (-z.at(bits)).ln() / turn.times_i();
        let side = |sign: i64| {
            Some(
                i.pow(&(&mirrored * sign)) * hurwitz(&mirrored, &((&offset * (2 * sign) + 1) / 2))?,
            )
        };
        Some(gamma(&mirrored)? / turn.pow(&mirrored) * (side(1)? + side(-1)?))
    };
    let value = order.map_or_else(|| beside_integer(s, general), |n| integer_polylog(n, z))?;
    let is_real = s.is_real() && z.is_real() && (z - 1).re.sign() < 0;
    Some(if is_real { value.re.into() } else { value })
}

/// Far out by inversion, and near the unit circle by the series in the logarithm of `z`.
fn integer_polylog(n: i64, z: &Complex) -> Option<Complex> {
    let bits = z.bits();
    let number = |k: i64| Complex::integer(k, bits);
    let factorial = |k: i64| (1..=k).fold(number(1), |product, j| product * j);
    if z.upper_log2() > 2.0 {
        let turn = (Complex::pi(bits) * 2).times_i();
        let polynomial = hurwitz(&number(1 - n), &(((-z).ln() * 2 / &turn + 1) / 2))?;
        let mirrored = polylog(&number(n), &(number(1) / z))? * if n % 2 == 0 { 1 } else { -1 };
        return Some(turn.pow(&number(n)) * polynomial / factorial(n - 1) - mirrored);
    }
    let logarithm = z.ln();
    let (mut sum, mut power) = (number(0), number(1));
    for k in 0..n {
        let weight = if k == n - 1 {
            (1..n).fold(-(-&logarithm).ln(), |total, j| total + number(1) / j)
        } else {
            zeta(&number(n - k))?
        };
        sum = sum + weight * &power;
        power = power * &logarithm / (k + 1);
    }
    sum = sum - &power / 2;
    power = power * &logarithm / (n + 1);
    let (square, mut term) = (&logarithm * &logarithm, number(0));
    // The terms fall as the powers of the logarithm over 2*Pi.
    let fall = 2.0 * (TAU / logarithm.re.to_f64().hypot(logarithm.im.to_f64())).log2();
    for (k, bernoulli) in (1..).zip(even_bernoulli_numbers((bits as f64 / fall) as usize + 4)) {
        let (above, below) = bernoulli.into_parts();
        term = &power * Complex::integer(above, bits) / Complex::integer(below * (2 * k), bits);
        sum = sum - &term;
        power = power * &square / ((n + 2 * k) * (n + 2 * k + 1));
    }
    Some(sum.widened_by(&term))
}
