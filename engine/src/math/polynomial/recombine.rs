//! Finds true factors among the products of the factors of an image.

use super::Poly;
use crate::Result;
use crate::math::Poll;

/// Tries the subsets of `images` from the smallest, for those whose `candidate` is a true factor.
pub(super) fn recombine<T>(
    f: &Poly,
    mut images: Vec<T>,
    candidate: impl Fn(&Poly, &[&T]) -> Option<Poly>,
    poll: Poll,
) -> Result<Vec<Poly>> {
    let (mut rest, mut found, mut subset) = (f.clone(), Vec::new(), vec![0]);
    while 2 * subset.len() <= images.len() {
        poll()?;
        let size = subset.len();
        let chosen: Vec<_> = subset.iter().map(|&index| &images[index]).collect();
        if let Some(part) = candidate(&rest, &chosen)
            && let Some(quotient) = rest.divide(&part)
        {
            subset.iter().rev().for_each(|&index| drop(images.remove(index)));
            found.push(part);
            (rest, subset) = (quotient, (0..size).collect());
        } else if let Some(moved) = (0..size).rfind(|&i| subset[i] + size - i < images.len()) {
            let first = subset[moved] + 1;
            subset.splice(moved.., first..first + size - moved);
        } else {
            subset = (0..=size).collect();
        }
    }
    found.push(rest.primitive());
    Ok(found)
}
