//! Pi, Euler's constant and Catalan's constant.

use num_bigint::BigInt;

use super::Real;

/// Chudnovsky's series, summed exactly by binary splitting; each term gives 47 bits.
pub(super) fn pi(bits: u64) -> Real {
    fn split(low: u64, high: u64) -> [BigInt; 3] {
        if high - low > 1 {
            let middle = low.midpoint(high);
            let ([p, q, t], [r, s, u]) = (split(low, middle), split(middle, high));
            return [&p * r, q * &s, t * s + p * u];
        }
        let k = BigInt::from(low);
        let p: BigInt = (&k * -6 + 5) * (&k * 2 - 1) * (&k * 6 - 1);
        let t = &p * (&k * 545_140_134 + 13_591_409);
        [p, k.pow(3) * 10_939_058_860_032_000u64, t]
    }
    let [_, q, t] = split(1, bits / 47 + 3);
    let real = |n: BigInt| Real::integer(n, bits + 8);
    let sum = real(&q * 13_591_409 + t);
    (real(q) * real(10_005.into()).sqrt() * 426_880 / sum).widened(-(bits as f64)).at(bits)
}

/// Brent and McMillan's quotient of Bessel series, whose error is below `4 * exp(-4n)`.
pub(super) fn euler(bits: u64) -> Real {
    let n = bits as i64 / 5 + 2;
    let mut weight = Real::integer(1, bits + 32);
    let mut weighted = -Real::integer(n, bits + 32).ln();
    let (mut numerator, mut denominator) = (weighted.clone(), weight.clone());
    for k in 1..=4 * n {
        weight = weight * (n * n) / (k * k);
        weighted = (weighted * (n * n) / k + &weight) / k;
        (numerator, denominator) = (numerator + &weighted, denominator + &weight);
    }
    (numerator / denominator).widened(-(bits as f64)).at(bits)
}

/// Ramanujan's series in the central binomial coefficients; each term gives 2 bits.
pub(super) fn catalan(bits: u64) -> Real {
    let mut inverse_binomial = Real::integer(1, bits + 32);
    let mut sum = inverse_binomial.clone();
    for n in 1..=bits as i64 / 2 + 2 {
        inverse_binomial = inverse_binomial * n / (4 * n - 2);
        sum = sum + &inverse_binomial / ((2 * n + 1) * (2 * n + 1));
    }
    let logarithm = (Real::integer(3, bits + 8).sqrt() + 2).ln();
    ((pi(bits + 8) * logarithm + sum * 3) / 8).widened(-(bits as f64)).at(bits)
}
