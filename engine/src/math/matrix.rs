//! Gauss-Jordan elimination without fractions. Every entry stays a minor of the matrix, so it
//! grows no more than it must, and each division is exact.

use super::polynomial::Poly;
use crate::Result;

pub(crate) struct Reduction {
    pub(crate) pivots: Vec<usize>,
    /// The reduced echelon form is the entries over this, the minor of the pivots but for its sign.
    pub(crate) divisor: Poly,
    pub(crate) negated: bool,
}

/// `is_zero` knows what relations there are between the variables.
pub(crate) fn reduce(
    rows: &mut [Vec<Poly>],
    is_zero: &mut dyn FnMut(&Poly) -> Result<bool>,
) -> Result<Reduction> {
    let mut done = Reduction { pivots: Vec::new(), divisor: Poly::one(), negated: false };
    for column in 0..rows.first().map_or(0, Vec::len) {
        let place = done.pivots.len();
        let mut usable = Vec::new();
        for (index, row) in rows.iter().enumerate().skip(place) {
            if !is_zero(&row[column])? {
                usable.push((row[column].terms().len(), index));
            }
        }
        let Some((_, chosen)) = usable.into_iter().min() else { continue };
        rows.swap(place, chosen);
        done.negated ^= chosen != place;
        let pivot_row = rows[place].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(index, _)| *index != place) {
            let multiple = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                *entry =
                    (&(&*entry * &pivot_row[column]) - &(&multiple * above)).over(&done.divisor);
            }
        }
        done.divisor = pivot_row[column].clone();
        done.pivots.push(column);
    }
    Ok(done)
}
