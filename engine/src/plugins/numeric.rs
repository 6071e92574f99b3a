//! Functions of floats at the working precision, and what `N` needs to know about its results.

use std::f64::consts::{LOG2_10, LOG10_2};

use crate::argument::List;
use crate::expr::Symbol;
use crate::math::numeric::{self, Complex, Real};
use crate::number::{Float, GUARD, GUARD_BITS, Number, decimal};
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Numeric'Function" => evaluate(name, arguments)),
    native!("Numeric'Round" => round(expr, digits)),
    native!("Numeric'Digits" => trusted_digits(expr)),
    native!("Numeric'Exact" => exact(x)),
];

/// The real and imaginary part of an argument.
type Parts = [Float; 2];

fn parts(value: &Expr, complex: Symbol) -> Option<Parts> {
    let [re, im] = value.operands(complex).unwrap_or_else(|| [value.clone(), Expr::Int(0)]);
    Some([Number::of(&re)?.float().into_owned(), Number::of(&im)?.float().into_owned()])
}

/// `False` where the function has no value that can be reached.
fn evaluate(yacas: &mut Interpreter, name: &str, List(arguments): List) -> Result<Expr> {
    let complex = yacas.symbols.intern("Complex");
    let function = numeric::function(name, arguments.len());
    let inputs: Option<Vec<_>> =
        arguments.args().iter().map(|value| parts(value, complex)).collect();
    let (function, inputs) =
        function.zip(inputs).ok_or_else(|| Error::new(format!("cannot evaluate {name}")))?;
    let floats = || inputs.iter().flatten();

    let working = yacas.precision;
    let digits = floats().filter_map(Float::precision).fold(working, u32::min);
    let bits = decimal::bits_for(i64::from(digits) + GUARD) as u64;
    let spread: u64 =
        floats().map(|x| x.bit_count().unsigned_abs().min(1 << 20) + x.mantissa().bits()).sum();
    let mut compute = |nudge: bool| {
        let ball = |x: &Float, bits| {
            let value = Real::decimal(x.mantissa(), x.exponent(), bits);
            if nudge && x.is_zero() && x.precision().is_some() {
                return Real::integer(1, bits).shifted(-x.correct_bits(working) - GUARD_BITS);
            }
            let noise = x
                .precision()
                .filter(|_| nudge)
                .map(|own| decimal::bits_for(i64::from(own) + GUARD));
            noise.map_or_else(|| value.clone(), |noise| &value - value.shifted(-noise))
        };
        let at = |bits| {
            let balls: Vec<_> = inputs
                .iter()
                .map(|[re, im]| Complex { re: ball(re, bits), im: ball(im, bits) })
                .collect();
            function(&balls, bits)
        };
        numeric::refine(at, bits + 4, 2 * (bits + spread) + 1000, &mut || yacas.poll())
    };
    let Some(value) = compute(false)? else { return Ok(Expr::FALSE) };

    // How much the last guard digit of the arguments moves the result tells how many bits it loses.
    let input_bits =
        floats().filter(|x| x.precision().is_some()).map(|x| x.correct_bits(working)).min();
    let change = match input_bits {
        Some(_) => compute(true)?.map(|nudged| nudged - &value),
        None => None,
    };
    let all_integers = arguments.args().iter().all(|value| value.to_integer().is_some());
    let result = |part: &Real, change: Option<&Real>| -> Result<Expr> {
        if let Some(n) = part.as_integer().filter(|_| {
            all_integers || part.is_exact_zero() && change.is_none_or(Real::is_exact_zero)
        }) {
            return Ok(n.into());
        }
        let noise = change.map_or(f64::NEG_INFINITY, Real::log2);
        let is_lost =
            part.may_be_zero() || part.log2() < noise + 7.0 && noise < -(GUARD_BITS as f64) / 2.0;
        if is_lost {
            let bound = (-part.upper_log2().max(noise)).min(1e9) as i64;
            return Ok(Float::exact(0.into(), 0)?
                .with_correct_bits(bound - GUARD_BITS)
                .limit_to(digits)
                .into());
        }
        let loss = (noise - part.log2() + bits as f64).max(0.0) as i64;
        let estimate = input_bits.unwrap_or(i64::MAX).min(decimal::bits_for(digits.into())) - loss;
        let exponent = (part.log2() * LOG10_2).floor() as i64 - i64::from(digits) - GUARD;
        let scaled = part.at(bits + 16).times_ten_to(-exponent).round();
        Ok(Float::exact(scaled, exponent)?
            .limit(Some(digits), working)
            .estimated(estimate, working)
            .into())
    };
    let re = result(&value.re, change.as_ref().map(|change| &change.re))?;
    let im = result(&value.im, change.as_ref().map(|change| &change.im))?;
    Ok(if matches!(im, Expr::Int(0)) { re } else { Expr::call(complex, [re, im]) })
}

/// With every float rounded to at most `digits`. One that has cancelled entirely becomes 0.
fn round(_: &mut Interpreter, expr: &Expr, digits: usize) -> Result<Expr> {
    let digits = u32::try_from(digits.max(1)).unwrap_or(u32::MAX);
    let rounded = expr.rewrite(0, &mut |part| {
        Ok(match part {
            Expr::Float(x) if x.is_zero() && x.precision().is_some() => Some(Expr::Int(0)),
            Expr::Float(x) => Some(x.limit_to(digits).into()),
            _ => None,
        })
    })?;
    Ok(rounded.unwrap_or_else(|| expr.clone()))
}

/// The fewest digits, guard digits included, that the estimates vouch for in any rounded float of
/// the expression; none for a rounded zero. `False` if there is no such float.
fn trusted_digits(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    let mut fewest = None::<i64>;
    expr.rewrite(0, &mut |part| {
        if let Expr::Float(x) = part
            && x.precision().is_some()
        {
            let bits = if x.is_zero() { 0 } else { x.correct_bits(yacas.precision) + GUARD_BITS };
            let digits = (bits as f64 / LOG2_10) as i64;
            fewest = Some(fewest.map_or(digits, |fewest| fewest.min(digits)));
        }
        Ok(None)
    })?;
    Ok(fewest.map_or(Expr::FALSE, Expr::Int))
}

/// A float with all the digits that it holds taken as exact, as the start of an iteration is.
fn exact(_: &mut Interpreter, x: Number) -> Result<Float> {
    let x = x.float();
    Float::exact(x.mantissa().clone(), x.exponent())
}
