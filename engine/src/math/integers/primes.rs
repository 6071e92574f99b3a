//! Primality, by the Baillie-PSW test: exact below 2^64, and with no known exception above.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Whether each number up to `limit` is prime.
pub(crate) fn sieve(limit: usize) -> Vec<bool> {
    let mut is_prime: Vec<_> = (0..=limit).map(|n| n >= 2).collect();
    for p in 2..=limit.isqrt() {
        if is_prime[p] {
            is_prime.iter_mut().skip(p * p).step_by(p).for_each(|multiple| *multiple = false);
        }
    }
    is_prime
}

pub(crate) fn is_prime(n: &BigInt) -> bool {
    const TRIAL_LIMIT: u32 = 1000;
    let mut divisors = [2].into_iter().chain((3..TRIAL_LIMIT).step_by(2));
    match n.to_u32().filter(|&n| n < TRIAL_LIMIT.pow(2)) {
        Some(n) => n >= 2 && divisors.take_while(|d| d * d <= n).all(|d| n % d != 0),
        None => {
            n.is_positive()
                && divisors.all(|d| !(n % d).is_zero())
                && is_strong_probable_prime(n)
                && is_lucas_probable_prime(n)
        }
    }
}

/// To base 2.
fn is_strong_probable_prime(n: &BigInt) -> bool {
    let minus_one: BigInt = n - 1;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let first = BigInt::from(2).modpow(&(&minus_one >> twos), n);
    let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % n));
    first.is_one() || squares.take(twos as usize).any(|x| x == minus_one)
}

/// The strong test, with Selfridge's parameters.
fn is_lucas_probable_prime(n: &BigInt) -> bool {
    if n.sqrt().pow(2) == *n {
        return false;
    }
    let mut candidates = (0..).map(|k: i64| if k % 2 == 0 { 5 + 2 * k } else { -5 - 2 * k });
    let d = candidates.find(|&d| jacobi(&d.into(), n) != 1).unwrap_or(5);
    let q = BigInt::from((1 - d) / 4);
    let plus_one: BigInt = n + 1;
    let twos = plus_one.trailing_zeros().unwrap_or(0);
    let half = |x: BigInt| (if x.is_odd() { x + n } else { x } >> 1u8).mod_floor(n);
    let (mut u, mut v, mut power) = (BigInt::ZERO, BigInt::from(2), BigInt::one());
    for bit in (0..plus_one.bits()).rev() {
        if bit < twos && (v.is_zero() || bit + 1 == twos && u.is_zero()) {
            return true;
        }
        (u, v, power) = (u * &v % n, (&v * &v - &power * 2u8).mod_floor(n), &power * &power % n);
        if plus_one.bit(bit) {
            (u, v, power) = (half(&u + &v), half(u * d + v), power * &q % n);
        }
    }
    false
}

/// For an odd positive `n`.
pub(crate) fn jacobi(a: &BigInt, n: &BigInt) -> i64 {
    let (mut a, mut n, mut sign) = (a.mod_floor(n), n.clone(), 1);
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        if (twos % 2 == 1 && n.bit(1) != n.bit(2)) != (a.bit(1) && n.bit(1)) {
            sign = -sign;
        }
        (a, n) = (n % &a, a);
    }
    if n.is_one() { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_of_the_test_catches_the_other_half_s_pseudoprimes() {
        for n in [2047, 3277, 3_215_031_751u64].map(BigInt::from) {
            assert!(is_strong_probable_prime(&n) && !is_lucas_probable_prime(&n), "{n}");
        }
        for n in [5459, 5777, 10877].map(BigInt::from) {
            assert!(!is_strong_probable_prime(&n) && is_lucas_probable_prime(&n), "{n}");
        }
    }

    #[test]
    fn the_test_agrees_with_the_sieve() {
        for (n, expected) in sieve(1_020_000).into_iter().enumerate().skip(990_000) {
            assert_eq!(is_prime(&n.into()), expected, "{n}");
        }
    }
}
