//! Lenstra's elliptic curve method, on Montgomery curves with Suyama's parameters.

use num_bigint::BigInt;
use num_traits::One;

use super::montgomery::Ring;
use super::primes::sieve;
use crate::Result;
use crate::math::Poll;

/// A proper factor of the modulus, which is composite and no power.
pub(super) fn split<const N: usize>(ring: &Ring<N>, poll: Poll) -> Result<BigInt> {
    const WIDEST_SIEVE: usize = 200_000_000;
    let (mut bound, mut curves, mut seed) = (400, 10, 5);
    loop {
        let is_prime = sieve((bound * 50).min(WIDEST_SIEVE));
        for _ in 0..curves {
            poll()?;
            seed += 1;
            let factor = try_curve(ring, seed, bound, &is_prime);
            if !factor.is_one() && factor != ring.modulus {
                return Ok(factor);
            }
        }
        // Each round aims at factors about five digits longer.
        (bound, curves) = ((bound * 5).min(WIDEST_SIEVE / 50), curves * 3);
    }
}

/// `(x : z)`.
type Point<const N: usize> = [[u64; N]; 2];

struct Curve<'a, const N: usize> {
    ring: &'a Ring<N>,
    /// `(A + 2) / 4`.
    constant: [u64; N],
}

impl<const N: usize> Curve<'_, N> {
    fn double(&self, [x, z]: &Point<N>) -> Point<N> {
        let r = self.ring;
        let [plus, minus] = [r.add(x, z), r.sub(x, z)].map(|t| r.mul(&t, &t));
        let four_xz = r.sub(&plus, &minus);
        [r.mul(&plus, &minus), r.mul(&four_xz, &r.add(&minus, &r.mul(&self.constant, &four_xz)))]
    }

    fn add(&self, [x, z]: &Point<N>, [u, w]: &Point<N>, difference: &Point<N>) -> Point<N> {
        let r = self.ring;
        let (a, b) = (r.mul(&r.sub(x, z), &r.add(u, w)), r.mul(&r.add(x, z), &r.sub(u, w)));
        let [plus, minus] = [r.add(&a, &b), r.sub(&a, &b)].map(|t| r.mul(&t, &t));
        [r.mul(&difference[1], &plus), r.mul(&difference[0], &minus)]
    }

    fn times(&self, point: &Point<N>, count: usize) -> Point<N> {
        let (mut low, mut high) = (*point, self.double(point));
        for bit in (0..count.ilog2()).rev() {
            let sum = self.add(&low, &high, point);
            (low, high) = if count >> bit & 1 == 1 {
                (sum, self.double(&high))
            } else {
                (self.double(&low), sum)
            };
        }
        low
    }
}

/// Finds a prime factor if the curve's order modulo it has no prime above `bound` but one in the sieve.
fn try_curve<const N: usize>(ring: &Ring<N>, seed: u64, bound: usize, is_prime: &[bool]) -> BigInt {
    const STRIDE: usize = 210;
    let (u, v) = (BigInt::from(seed * seed - 5), BigInt::from(4 * seed));
    let Some(scale) = (u.pow(3) * &v * 16u8).modinv(&ring.modulus) else { return BigInt::one() };
    let curve = Curve { ring, constant: ring.element(&((&v - &u).pow(3) * (&u * 3 + &v) * scale)) };
    let mut point = [ring.element(&u.pow(3)), ring.element(&v.pow(3))];
    for p in (2..=bound).filter(|&p| is_prime[p]) {
        point = curve.times(&point, p.pow(bound.ilog(p)));
    }
    let found = ring.common_factor(&point[1]);
    if !found.is_one() {
        return found;
    }
    // A prime `centre ± offset` kills the point if the multiples by `centre` and `offset` share their x.
    let offsets = (1..STRIDE / 2).filter(|&offset| num_integer::gcd(offset, STRIDE) == 1);
    let small: Vec<_> = offsets.map(|offset| (offset, curve.times(&point, offset))).collect();
    let stride = curve.times(&point, STRIDE);
    let (mut previous, mut current) = (stride, curve.double(&stride));
    let mut product = point[1];
    for centre in (2 * STRIDE..is_prime.len() - STRIDE).step_by(STRIDE) {
        for (_, [x, z]) in small
            .iter()
            .filter(|(offset, _)| is_prime[centre - offset] || is_prime[centre + offset])
        {
            product =
                ring.mul(&product, &ring.sub(&ring.mul(x, &current[1]), &ring.mul(z, &current[0])));
        }
        (previous, current) = (current, curve.add(&current, &stride, &previous));
    }
    ring.common_factor(&product)
}
