//! Error, Bessel, Lambert and incomplete gamma and beta functions, mostly by hypergeometric series.

use std::f64::consts::{E, LOG2_E};

use num_traits::Signed;

use super::gamma::{beside_integer, gamma, ln_gamma};
use super::series::sum_terms;
use super::{Complex, Real};

/// `1 + ratio(1) + ratio(1)*ratio(2) + …`.
fn hypergeometric(bits: u64, rising_until: f64, ratio: impl Fn(i64) -> Complex) -> Option<Complex> {
    let mut term = Complex::integer(1, bits);
    sum_terms(rising_until, |k| {
        if k > 0 {
            term = &term * ratio(k);
        }
        term.clone()
    })
}

fn size(z: &Complex) -> f64 {
    z.re.to_f64().hypot(z.im.to_f64())
}

/// Whether the asymptotic series of `erfc` gets small enough before it diverges.
fn is_far(z: &Complex) -> bool {
    size(z).powi(2) * LOG2_E > z.bits() as f64 + 20.0 && z.re.to_f64().abs() > z.im.to_f64().abs()
}

pub(super) fn erf(z: &Complex) -> Option<Complex> {
    if is_far(z) {
        return Some(-erfc(z)? + 1);
    }
    let square = z * z;
    let rising_until = 2.0 * size(&square);
    // Of the two series, the one whose terms cancel less.
    let series = if square.re.to_f64() < 0.0 {
        hypergeometric(z.bits(), rising_until, |k| &square * (1 - 2 * k) / (k * (2 * k + 1)))?
    } else {
        hypergeometric(z.bits(), rising_until, |k| &square * 2 / (2 * k + 1))? * (-&square).exp()
    };
    Some(series * z * 2 / Complex::pi(z.bits()).sqrt())
}

pub(super) fn erfc(z: &Complex) -> Option<Complex> {
    if !is_far(z) {
        return Some(-erf(z)? + 1);
    }
    if z.re.sign() < 0 {
        return Some(-erfc(&-z)? + 2);
    }
    let square = z * z;
    let series =
        hypergeometric(z.bits(), 0.0, |k| Complex::integer(1 - 2 * k, z.bits()) / (&square * 2))?;
    Some(series * (-square).exp() / (z * Complex::pi(z.bits()).sqrt()))
}

/// `J` for a `sign` of -1, and `I` for 1.
pub(super) fn bessel(order: &Complex, z: &Complex, sign: i64) -> Option<Complex> {
    if let Some(n) = order.as_integer().filter(Signed::is_negative) {
        return Some(bessel(&-order, z, sign)? * if n.bit(0) { sign } else { 1 });
    }
    let bits = z.bits().max(order.bits());
    if sign < 0 && z.re.to_f64() > bits as f64 + size(order).powi(2) {
        return hankel(order, z);
    }
    // The terms grow to about exp(|z|) before they cancel.
    let z = z.at(bits + (size(z) * LOG2_E).min(1e6) as u64);
    let step = &z * &z * sign / 4;
    let rising_until = size(&z) + (-order.re.to_f64()).max(0.0) * 2.0;
    let series = hypergeometric(z.bits(), rising_until, |k| &step / ((order + k) * k))?;
    Some(series.at(bits) * (z.at(bits) / 2).pow(order) / gamma(&(order + 1))?)
}

/// Hankel's asymptotic series for `J`, far out to the right.
fn hankel(order: &Complex, z: &Complex) -> Option<Complex> {
    let pi = Complex::pi(z.bits());
    let wave = |sign: i64| {
        let ratio =
            |k: i64| (order * order * 4 - (2 * k - 1).pow(2)).times_i() * sign / (z * (8 * k));
        let phase = (z - (order * 2 + 1) * &pi / 4).times_i() * sign;
        Some(hypergeometric(z.bits(), 1.0, ratio)? * phase.exp())
    };
    let value = (wave(1)? + wave(-1)?) / (z * &pi * 2).sqrt();
    Some(if z.is_real() && order.is_real() { value.re.into() } else { value })
}

pub(super) fn bessel_y(order: &Complex, z: &Complex) -> Option<Complex> {
    // The error of `z` is the same in both terms, so it is left out of their cancellation.
    let value = beside_integer(order, |order| {
        let z = z.map(Real::midpoint).at(order.bits());
        let (sin, cos) = (Complex::pi(order.bits()) * order).sin_cos();
        Some((bessel(order, &z, -1)? * cos - bessel(&-order, &z, -1)?) / sin)
    })?;
    let error = z.upper_log2().max(0.0) - z.bits() as f64;
    Some(
        value.map(
            |part| if part.is_exact_zero() { part.clone() } else { part.clone().widened(error) },
        ),
    )
}

/// The principal branch, by Newton's method from a guess that lies in its basin.
pub(super) fn lambert_w(z: &Complex) -> Option<Complex> {
    let bits = z.bits();
    let from_branch_point = z * Complex::integer(1, bits).exp() + 1;
    let mut w = if size(&from_branch_point) < 2.0 {
        let p = (from_branch_point * 2).sqrt();
        if size(z) < 0.1 / E { z.clone() } else { &p / (&p / 3 + 1) - 1 }
    } else if size(z) < 3.0 && z.re.to_f64() > -0.5 {
        (z + 1).ln() * 3 / 4
    } else {
        let logarithm = z.ln();
        &logarithm - logarithm.ln()
    };
    for _ in 0..200 {
        w = w.map(Real::midpoint);
        let correction = (&w - z * (-&w).exp()) / (&w + 1);
        let is_noise = correction.re.may_be_zero() && correction.im.may_be_zero();
        // A correction of the last few bits may be lost in rounding, again and again.
        if is_noise || correction.upper_log2() < w.upper_log2() - bits as f64 + 8.0 {
            return Some(w.widened_by(&correction));
        }
        w = w - correction;
    }
    None
}

/// The lower incomplete gamma function over the complete one.
pub(super) fn gamma_ratio(a: &Complex, x: &Complex) -> Option<Complex> {
    let series = hypergeometric(x.bits(), 2.0 * size(x) - a.re.to_f64(), |k| x / (a + k))?;
    Some(series * x.pow(a) * (-x - ln_gamma(&(a + 1))?).exp())
}

/// The incomplete beta function over the complete one, for `x` from 0 to 1.
pub(super) fn beta_ratio(a: &Complex, b: &Complex, x: &Complex) -> Option<Complex> {
    if x.re.to_f64() > 0.501 {
        return Some(-beta_ratio(b, a, &(-x + 1))? + 1);
    }
    let series = hypergeometric(x.bits(), 8.0 * size(b), |k| (a + b + (k - 1)) * x / (a + k))?;
    let scale = (ln_gamma(&(a + b))? - ln_gamma(&(a + 1))? - ln_gamma(b)?).exp();
    Some(series * x.pow(a) * (-x + 1).pow(b) * scale)
}
