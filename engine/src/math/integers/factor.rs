//! Prime factors: trial division, then Pollard's rho, then elliptic curves.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::curves;
use super::montgomery::Ring;
use super::primes::is_prime;
use crate::math::Poll;
use crate::{Error, Result};

const TRIAL_LIMIT: u32 = 4096;

/// The exponent of each prime in the magnitude of `n`, which is not zero.
pub(crate) fn factorize(n: &BigInt, poll: Poll) -> Result<BTreeMap<BigInt, usize>> {
    let (mut exponents, rest) = small_factors(n);
    let mut pending = vec![rest];
    while let Some(n) = pending.pop() {
        if n.is_one() {
        } else if is_prime(&n) {
            *exponents.entry(n).or_default() += 1;
        } else {
            let factor = split(&n, poll)?;
            pending.extend([n / &factor, factor]);
        }
    }
    Ok(exponents)
}

/// What trial division finds, and what it leaves.
pub(crate) fn small_factors(n: &BigInt) -> (BTreeMap<BigInt, usize>, BigInt) {
    let (mut exponents, mut rest) = (BTreeMap::new(), n.abs());
    for divisor in [2].into_iter().chain((3..TRIAL_LIMIT).step_by(2)) {
        if rest < (divisor * divisor).into() {
            break;
        }
        while (&rest % divisor).is_zero() {
            rest /= divisor;
            *exponents.entry(divisor.into()).or_default() += 1;
        }
    }
    (exponents, rest)
}

fn split(n: &BigInt, poll: Poll) -> Result<BigInt> {
    let mut degrees = 2..=(n.bits() / u64::from(TRIAL_LIMIT.ilog2())) as u32;
    if let Some(root) = degrees.find_map(|k| Some(n.nth_root(k)).filter(|root| root.pow(k) == *n)) {
        return Ok(root);
    }
    match n.bits().div_ceil(64) {
        1 => split_in::<1>(n, poll),
        2 => split_in::<2>(n, poll),
        3 => split_in::<3>(n, poll),
        4 => split_in::<4>(n, poll),
        5..=8 => split_in::<8>(n, poll),
        9..=16 => split_in::<16>(n, poll),
        17..=128 => split_in::<128>(n, poll),
        _ => Err(Error::new("a composite factor has over 8192 bits")),
    }
}

fn split_in<const N: usize>(n: &BigInt, poll: Poll) -> Result<BigInt> {
    let ring = Ring::<N>::new(n);
    // Factors that are found in the same batch come out together; another constant parts them.
    for constant in 1..20 {
        poll()?;
        match rho(&ring, constant) {
            Some(factor) if factor != *n => return Ok(factor),
            Some(_) => {}
            None => break,
        }
    }
    curves::split(&ring, poll)
}

/// Brent's variant, for as long as it is faster than curves: factors of up to nine digits.
fn rho<const N: usize>(ring: &Ring<N>, constant: u32) -> Option<BigInt> {
    let constant = ring.element(&constant.into());
    let (mut x, mut saved, mut product) = (constant, constant, constant);
    for step in 1..1u32 << 16 {
        x = ring.add(&ring.mul(&x, &x), &constant);
        product = ring.mul(&product, &ring.sub(&x, &saved));
        if step.is_power_of_two() {
            saved = x;
        }
        if (step < 512 || step % 128 == 127) && step % 8 == 7 {
            let factor = ring.common_factor(&product);
            if !factor.is_one() {
                return Some(factor);
            }
        }
    }
    None
}
