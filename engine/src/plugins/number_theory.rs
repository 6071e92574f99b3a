//! Primes, factors and integer sequences.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::math::integers::{factor, primes, sequences};
use crate::number::Rational;
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Integer'IsPrime" => is_prime(n)),
    native!("Integer'Factors" => factors(n)),
    native!("Integer'Jacobi" => jacobi(a, n)),
    native!("Integer'PowerMod" => power_mod(base, exponent, modulus)),
    native!("Integer'Bernoulli" => bernoulli(count)),
    native!("Integer'Partitions" => partitions(n)),
];

fn is_prime(_: &mut Interpreter, n: BigInt) -> bool {
    primes::is_prime(&n)
}

/// `{prime, exponent}` pairs for the magnitude of `n`, ascending.
fn factors(yacas: &mut Interpreter, n: BigInt) -> Result<Expr> {
    if n.is_zero() {
        return Err(Error::new("0 has no prime factors"));
    }
    let exponents = factor::factorize(&n, &mut || yacas.poll())?;
    Ok(Expr::list(
        exponents.into_iter().map(|(p, k)| Expr::list(vec![p.into(), k.into()])).collect(),
    ))
}

fn jacobi(_: &mut Interpreter, a: BigInt, n: BigInt) -> Result<i64> {
    if n.is_even() || n.is_negative() {
        return Err(Error::new("argument 2 must be odd and positive"));
    }
    Ok(primes::jacobi(&a, &n))
}

fn power_mod(
    _: &mut Interpreter,
    base: BigInt,
    exponent: BigInt,
    modulus: BigInt,
) -> Result<BigInt> {
    if !modulus.is_positive() {
        return Err(Error::new("the modulus must be positive"));
    }
    let base = if exponent.is_negative() { base.modinv(&modulus) } else { Some(base) };
    Ok(base.ok_or_else(|| Error::new("the base has no inverse"))?.modpow(&exponent.abs(), &modulus))
}

/// `B(2)`, `B(4)`, …, `B(2*count)`.
fn bernoulli(yacas: &mut Interpreter, count: usize) -> Result<Expr> {
    let number = |number: Rational| yacas.poll().map(|()| number.into());
    Ok(Expr::list(sequences::even_bernoulli_numbers(count).map(number).collect::<Result<_>>()?))
}

fn partitions(yacas: &mut Interpreter, n: usize) -> Result<BigInt> {
    sequences::partitions(n, &mut || yacas.poll())
}
