//! Real and complex functions at any precision.
//!
//! Every value is a ball: a midpoint and a bound on its error. A function is written once, without
//! thought for rounding, and [`refine`] raises the working precision until the ball is small enough.

mod complex;
mod constants;
mod elementary;
mod gamma;
mod real;
mod series;
mod special;

pub(crate) use complex::Complex;
pub(crate) use real::Real;

use super::Poll;
use crate::Result;

/// `None` where the function has no finite value, or none that can be reached in reasonable time.
pub(crate) type Function = fn(&[Complex], u64) -> Option<Complex>;

/// The function with this Yacas name and arity.
pub(crate) fn function(name: &str, arity: usize) -> Option<Function> {
    Some(match (name, arity) {
        ("Pi", 0) => |_, bits| Some(constants::pi(bits).into()),
        ("gamma", 0) => |_, bits| Some(constants::euler(bits).into()),
        ("Catalan", 0) => |_, bits| Some(constants::catalan(bits).into()),
        ("Sqrt", 1) => |z, _| Some(z[0].sqrt()),
        ("Exp", 1) => |z, _| Some(z[0].exp()),
        ("Ln", 1) => |z, _| Some(z[0].ln()),
        ("^", 2) => |z, _| Some(z[0].pow(&z[1])),
        ("Sin", 1) => |z, _| Some(z[0].sin_cos().0),
        ("Cos", 1) => |z, _| Some(z[0].sin_cos().1),
        ("Tan", 1) => |z, _| Some(z[0].tan()),
        ("Sinh", 1) => |z, _| Some(-z[0].times_i().sin_cos().0.times_i()),
        ("Cosh", 1) => |z, _| Some(z[0].times_i().sin_cos().1),
        ("Tanh", 1) => |z, _| Some(-z[0].times_i().tan().times_i()),
        ("ArcSin", 1) => |z, _| Some(z[0].arcsin()),
        ("ArcCos", 1) => |z, _| Some(z[0].arccos()),
        ("ArcTan", 1) => |z, _| Some(z[0].arctan()),
        ("ArcSinh", 1) => |z, _| Some(-z[0].times_i().arcsin().times_i()),
        ("ArcCosh", 1) => |z, _| Some(z[0].arccosh()),
        ("ArcTanh", 1) => |z, _| Some(-z[0].times_i().arctan().times_i()),
        ("Gamma", 1) => |z, _| gamma::gamma(&z[0]),
        ("LnGamma", 1) => |z, _| gamma::ln_gamma(&z[0]),
        ("Zeta", 1) => |z, _| gamma::zeta(&z[0]),
        ("DirichletBeta", 1) => |z, _| gamma::dirichlet_beta(&z[0]),
        ("PolyLog", 2) => |z, _| gamma::polylog(&z[0], &z[1]),
        ("Erf", 1) => |z, _| special::erf(&z[0]),
        ("Erfc", 1) => |z, _| special::erfc(&z[0]),
        ("Erfi", 1) => |z, _| Some(-special::erf(&z[0].times_i())?.times_i()),
        ("BesselJ", 2) => |z, _| special::bessel(&z[0], &z[1], -1),
        ("BesselI", 2) => |z, _| special::bessel(&z[0], &z[1], 1),
        ("BesselY", 2) => |z, _| special::bessel_y(&z[0], &z[1]),
        ("LambertW", 1) => |z, _| special::lambert_w(&z[0]),
        ("GammaRatio", 2) => |z, _| special::gamma_ratio(&z[0], &z[1]),
        ("BetaRatio", 3) => |z, _| special::beta_ratio(&z[0], &z[1], &z[2]),
        _ => return None,
    })
}

/// Evaluates until both parts have `bits` correct bits. A part that still cannot be told from zero
/// after `patience` more bits comes back as a ball around zero.
pub(crate) fn refine(
    evaluate: impl Fn(u64) -> Option<Complex>,
    bits: u64,
    patience: u64,
    poll: Poll,
) -> Result<Option<Complex>> {
    let mut extra = 24;
    loop {
        let Some(value) = evaluate(bits + extra) else { return Ok(None) };
        let parts = [&value.re, &value.im];
        let is_good = |part: &Real| part.accuracy() >= bits as f64;
        // Beside a good part, one that is smaller by far than its last digit is not worth the wait.
        let beside =
            parts.into_iter().filter(|part| is_good(part)).map(Real::log2).fold(f64::MIN, f64::max);
        let is_negligible = |part: &Real| part.upper_log2() < beside - 2.0 * bits as f64;
        if parts.into_iter().all(|part| is_good(part) || is_negligible(part)) {
            return Ok(Some(value));
        }
        if extra > patience {
            let is_settled = |part: &Real| {
                is_good(part) || part.upper_log2() < -(bits as f64) && part.may_be_zero()
            };
            let settled = parts.into_iter().all(is_settled);
            return Ok(settled.then_some(value));
        }
        extra *= 4;
        poll()?;
    }
}
