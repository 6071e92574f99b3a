//! Arithmetic modulo an odd number of at most `N` words, without allocation or division.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use crate::number::integer::gcd;

pub(super) struct Ring<const N: usize> {
    pub(super) modulus: BigInt,
    words: [u64; N],
    /// Minus the inverse of the modulus, modulo 2^64.
    inverse: u64,
}

fn words<const N: usize>(n: &BigInt) -> [u64; N] {
    let mut digits = n.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

/// `a + b`, or with `subtract`, `a - b`; and whether that wrapped around.
#[inline(always)]
fn combine<const N: usize>(a: &[u64; N], b: &[u64; N], subtract: bool) -> ([u64; N], bool) {
    let mut carry = false;
    let result = std::array::from_fn(|i| {
        let word;
        (word, carry) =
            if subtract { a[i].borrowing_sub(b[i], carry) } else { a[i].carrying_add(b[i], carry) };
        word
    });
    (result, carry)
}

impl<const N: usize> Ring<N> {
    pub(super) fn new(modulus: &BigInt) -> Self {
        let words: [u64; N] = words(modulus);
        // Each Newton step doubles the correct low bits.
        let inverse =
            (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(words[0].wrapping_mul(x))));
        Self { modulus: modulus.clone(), words, inverse: inverse.wrapping_neg() }
    }

    pub(super) fn element(&self, n: &BigInt) -> [u64; N] {
        words(&(n << (64 * N)).mod_floor(&self.modulus))
    }

    pub(super) fn common_factor(&self, x: &[u64; N]) -> BigInt {
        let bytes: Vec<_> = x.iter().flat_map(|word| word.to_le_bytes()).collect();
        gcd(&BigInt::from_bytes_le(Sign::Plus, &bytes), &self.modulus)
    }

    #[inline(always)]
    fn reduce(&self, x: [u64; N], overflowed: bool) -> [u64; N] {
        let (less, wrapped) = combine(&x, &self.words, true);
        if wrapped && !overflowed { x } else { less }
    }

    #[inline]
    pub(super) fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (sum, overflowed) = combine(a, b, false);
        self.reduce(sum, overflowed)
    }

    #[inline]
    pub(super) fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, wrapped) = combine(a, b, true);
        if wrapped { combine(&difference, &self.words, false).0 } else { difference }
    }

    #[inline]
    pub(super) fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (mut sum, mut overflowed) = ([0; N], false);
        for &word in b {
            let (lowest, mut carry) = a[0].carrying_mul(word, sum[0]);
            let multiple = lowest.wrapping_mul(self.inverse);
            let (_, mut reduced_carry) = self.words[0].carrying_mul(multiple, lowest);
            for i in 1..N {
                let partial;
                (partial, carry) = a[i].carrying_mul_add(word, sum[i], carry);
                (sum[i - 1], reduced_carry) =
                    self.words[i].carrying_mul_add(multiple, partial, reduced_carry);
            }
            (sum[N - 1], overflowed) = carry.carrying_add(reduced_carry, overflowed);
        }
        self.reduce(sum, overflowed)
    }
}
