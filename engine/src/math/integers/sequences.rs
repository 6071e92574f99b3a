//! Bernoulli and partition numbers.

use num_bigint::BigInt;

use crate::Result;
use crate::math::Poll;
use crate::number::Rational;

/// `B(2)`, `B(4)`, … up to `count` of them, from the tangent numbers, whose recurrence has only small
/// multipliers. Each one is made when it is asked for.
pub(crate) fn even_bernoulli_numbers(count: usize) -> impl Iterator<Item = Rational> {
    let mut column: Vec<BigInt> = Vec::new();
    (1..=count).filter_map(move |n| {
        // Entry k is the n-th tangent number after k sweeps of Knuth and Buckholtz's scheme.
        let mut above = column.first().map_or(1.into(), |first| first * (n - 1));
        column.push(BigInt::ZERO);
        column[0] = above.clone();
        for (k, entry) in (2..).zip(&mut column[1..]) {
            above = &*entry * (n - k) + above * (n - k + 2);
            *entry = above.clone();
        }
        let power = BigInt::from(1) << (2 * n);
        let sign = if n % 2 == 1 { 2 } else { -2 };
        Rational::new(above * n * sign, (&power - 1) * power).ok()
    })
}

/// By Euler's pentagonal recurrence.
pub(crate) fn partitions(n: usize, poll: Poll) -> Result<BigInt> {
    let mut counts = vec![BigInt::from(1)];
    for m in 1..=n {
        poll()?;
        let mut count = BigInt::ZERO;
        let steps = (1..).flat_map(|k: usize| [(k, k * (3 * k - 1) / 2), (k, k * (3 * k + 1) / 2)]);
        for (k, step) in steps.take_while(|&(_, step)| step <= m) {
            if k % 2 == 1 { count += &counts[m - step] } else { count -= &counts[m - step] }
        }
        counts.push(count);
    }
    Ok(counts.swap_remove(n))
}
