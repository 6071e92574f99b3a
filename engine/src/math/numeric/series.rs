//! Sums a series until its terms no longer count.

use super::Complex;

const MOST_TERMS: i64 = 1_000_000;

/// The sum of `term(0)`, `term(1)`, …, which fall by half or more after number `rising_until`.
pub(super) fn sum_terms(
    rising_until: f64,
    mut term: impl FnMut(i64) -> Complex,
) -> Option<Complex> {
    if rising_until >= MOST_TERMS as f64 {
        return None;
    }
    let mut sum = term(0);
    let mut largest = sum.upper_log2();
    for k in 1..MOST_TERMS {
        let next = term(k);
        if k as f64 > rising_until && next.upper_log2() <= largest - sum.bits() as f64 {
            return Some(sum.widened_by(&next));
        }
        largest = largest.max(next.upper_log2());
        sum = sum + next;
    }
    None
}
