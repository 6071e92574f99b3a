//! Reduced Gröbner bases in the lexicographic order, by Buchberger's algorithm with his two
//! criteria and the sugar strategy.

use std::collections::BTreeMap;

use num_traits::One;

use super::{Monomial, Poly};
use crate::Result;
use crate::math::Poll;
use crate::number::integer::gcd;

fn top(f: &Poly) -> Monomial {
    f.leading().map(|(m, _)| m.clone()).unwrap_or_default()
}

fn total(m: &Monomial) -> usize {
    m.0.iter().sum()
}

/// A combination of `f` and `g` in which the term of `f` at `place` has cancelled.
fn cancel(f: &Poly, place: &Monomial, g: &Poly) -> Poly {
    let (Some(c), Some((top, lead))) = (f.0.get(place), g.leading()) else { return f.clone() };
    let common = gcd(c, lead);
    let mut rest = f * &(lead / &common).into();
    rest.add_multiple(&place.combine(top, |a, b| a - b), &-(c / &common), g);
    rest.primitive()
}

fn remainder(mut f: Poly, basis: &[Poly], poll: Poll) -> Result<Poly> {
    let tops: Vec<_> = basis.iter().map(top).collect();
    let reducible = |m: &Monomial| Some((m.clone(), tops.iter().rposition(|top| top.divides(m))?));
    while let Some((place, index)) = f.0.keys().rev().find_map(reducible) {
        poll()?;
        f = cancel(&f, &place, &basis[index]);
    }
    Ok(f)
}

/// From the highest leading term down.
pub(crate) fn basis(generators: Vec<Poly>, poll: Poll) -> Result<Vec<Poly>> {
    let (mut basis, mut sugars) = (Vec::<Poly>::new(), Vec::<usize>::new());
    let mut pairs = BTreeMap::<(usize, usize), (usize, Monomial)>::new();
    let mut waiting: Vec<_> = generators.into_iter().map(|f| (f.primitive(), 0)).collect();
    loop {
        while let Some((f, sugar)) = waiting.pop() {
            let f = remainder(f, &basis, poll)?;
            let Some(degree) = f.0.keys().map(total).max() else { continue };
            sugars.push(sugar.max(degree));
            basis.push(f);
            let new = basis.len() - 1;
            for old in 0..new {
                let lcm = top(&basis[old]).combine(&top(&basis[new]), usize::max);
                let raised = |i: usize| sugars[i] + total(&lcm) - total(&top(&basis[i]));
                pairs.insert((old, new), (raised(old).max(raised(new)), lcm));
            }
        }
        let next = pairs.iter().min_by_key(|(_, priority)| *priority).map(|(pair, _)| *pair);
        let Some(((i, j), (sugar, lcm))) = next.and_then(|pair| pairs.remove_entry(&pair)) else {
            break;
        };
        let is_done = |a: usize, b: usize| a != b && !pairs.contains_key(&(a.min(b), a.max(b)));
        let is_chained = |k| is_done(i, k) && is_done(j, k) && top(&basis[k]).divides(&lcm);
        let are_coprime = total(&lcm) == total(&top(&basis[i])) + total(&top(&basis[j]));
        if !are_coprime && !(0..basis.len()).any(is_chained) {
            let shift = Poly::term(lcm.combine(&top(&basis[i]), |a, b| a - b), One::one());
            waiting.push((cancel(&(&basis[i] * &shift), &lcm, &basis[j]), sugar));
        }
    }
    basis.sort_by_key(top);
    let mut reduced = Vec::<Poly>::new();
    for f in basis {
        if !reduced.iter().any(|g| top(g).divides(&top(&f))) {
            reduced.push(remainder(f, &reduced, poll)?);
        }
    }
    reduced.reverse();
    Ok(reduced)
}
