//! Writes fractions as expressions, through the library's own operators, so that they print as any
//! other result does. Terms are in lexicographic order of the kernels' names.

use std::cmp::{Ordering, Reverse};

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::reader::{Field, Kernel, Outcome, Stop, integer};
use crate::Expr;
use crate::expr::{Symbol, sym};
use crate::math::polynomial::{Fraction, Monomial, Poly};
use crate::number::{Float, Rational};

impl Field<'_> {
    pub(super) fn apply(&mut self, function: Symbol, values: &[Expr]) -> Outcome<Expr> {
        Ok(self.yacas.apply(&function.into(), values)?)
    }

    /// Whether a kernel is a root of a rational number.
    fn is_surd(&self, index: usize) -> bool {
        self.relation(index).is_some_and(|(_, base)| base.as_ratio().is_some())
    }

    fn is_exponential(&self, index: usize) -> bool {
        matches!(self.kernels[index], Kernel::Power { base: None, .. })
    }

    /// The kernels of a polynomial: names first, then calls, then powers, then numbers.
    fn ranking(&self, poly: &Poly) -> Vec<usize> {
        let key = |index: usize| match &self.kernels[index] {
            Kernel::Plain { expr, .. } => (usize::from(expr.as_compound().is_some()), expr.clone()),
            Kernel::Power { base: None, .. } => (2, Expr::Int(0)),
            Kernel::Power { base: Some((expr, _)), .. } => {
                (3 + usize::from(self.is_surd(index)), expr.clone())
            }
        };
        let mut ranking: Vec<_> = poly.variables().into_iter().collect();
        ranking.sort_by(|&a, &b| {
            let ((kind, a), (other_kind, b)) = (key(a), key(b));
            let by_name =
                || a.order(&b, &|name| self.yacas.symbols.name(name), 0).unwrap_or(Ordering::Equal);
            kind.cmp(&other_kind).then_with(by_name)
        });
        ranking
    }

    pub(super) fn sorted_terms(&self, poly: &Poly) -> Vec<(Monomial, BigInt)> {
        let ranking = self.ranking(poly);
        let mut terms: Vec<_> = poly.terms().map(|(m, c)| (m.clone(), c.clone())).collect();
        terms.sort_by_cached_key(|(m, _)| {
            Reverse(ranking.iter().map(|&v| m.exponent(v)).collect::<Vec<_>>())
        });
        terms
    }

    /// Whether the term that is written first has a minus sign.
    pub(super) fn starts_negative(&self, poly: &Poly) -> bool {
        self.sorted_terms(poly).first().is_some_and(|(_, c)| c.is_negative())
    }

    fn exponent_of(&self, index: usize, count: i64) -> Fraction {
        match &self.kernels[index] {
            Kernel::Plain { .. } => integer(count),
            Kernel::Power { exponent, order, .. } => {
                let share = Fraction { above: Poly::one(), below: BigInt::from(*order).into() };
                exponent.multiply(&share).multiply(&integer(count))
            }
        }
    }

    /// `coefficient * monomial / shift`, where the shift holds only exponentials.
    fn write_term(
        &mut self,
        coefficient: Expr,
        monomial: &Monomial,
        shift: &Monomial,
    ) -> Outcome<Expr> {
        let both =
            &Poly::term(monomial.clone(), One::one()) * &Poly::term(shift.clone(), One::one());
        let mut ranking = self.ranking(&both);
        ranking.sort_by_key(|&index| !self.is_surd(index));
        // Powers of one base are written as one.
        let mut powers: Vec<(Option<Expr>, Fraction)> = Vec::new();
        for index in ranking {
            let count = monomial.exponent(index) as i64 - shift.exponent(index) as i64;
            let exponent = self.exponent_of(index, count);
            let base = match &self.kernels[index] {
                Kernel::Plain { expr, .. } => Some(expr.clone()),
                Kernel::Power { base, .. } => base.as_ref().map(|(expr, _)| expr.clone()),
            };
            let is_same = |known: &Option<Expr>| match (known, &base) {
                (Some(a), Some(b)) => a.equals(b).unwrap_or(false),
                (a, b) => a.is_none() && b.is_none(),
            };
            match powers.iter_mut().find(|(known, _)| is_same(known)) {
                Some((_, total)) => *total = total.add(&exponent),
                None => powers.push((base, exponent)),
            }
        }
        let (mut product, mut unit) = (coefficient, Expr::Int(1));
        // So are powers of integers that have one exponent.
        let mut merged: Vec<(Option<Expr>, Fraction)> = Vec::new();
        for (base, exponent) in powers {
            let number =
                |base: &Option<Expr>| base.as_ref()?.to_integer().filter(Signed::is_positive);
            let partner = merged.iter_mut().find(|(b, e)| *e == exponent && number(b).is_some());
            match (partner, number(&base)) {
                (Some((known, _)), Some(n)) => *known = number(known).map(|m| (m * n).into()),
                _ => merged.push((base, exponent)),
            }
        }
        for (base, exponent) in merged {
            let exponent = self.write_exactly(&exponent)?;
            let factor = match base {
                Some(base) => self.apply(self.names.power, &[base, exponent])?,
                None => self.apply(self.names.exp, &[exponent])?,
            };
            if factor.as_call_of(self.names.complex).is_some() {
                unit = self.apply(sym::TIMES, &[unit, factor])?;
            } else {
                product = self.apply(sym::TIMES, &[product, factor])?;
            }
        }
        self.apply(sym::TIMES, &[unit, product])
    }

    pub(super) fn write_kernel(&mut self, index: usize) -> Outcome<Expr> {
        self.write_exactly(&Poly::power_of(index, 1).into())
    }

    /// A number that was read from floats is a float again, and keeps every digit if it can.
    fn write_ratio(&mut self, above: BigInt, below: &BigInt) -> Outcome<Expr> {
        let (above, below) = Rational::new(above, below.clone())?.into_parts();
        if below.is_one() {
            return Ok(above.into());
        }
        let mut scale = BigInt::one();
        for places in (1..=below.bits() as i64).filter(|_| !self.rounded) {
            scale *= 10;
            if (&scale % &below).is_zero() {
                return Ok(Float::exact(above * scale / below, -places)?.into());
            }
        }
        let divide = self.yacas.symbols.intern("MathDivide");
        self.apply(divide, &[above.into(), below.into()])
    }

    pub(super) fn sum(&mut self, terms: Vec<Expr>) -> Outcome<Expr> {
        terms.into_iter().try_fold(Expr::Int(0), |sum, term| self.apply(sym::PLUS, &[sum, term]))
    }

    /// With the coefficients divided by `scale`, as floats.
    fn write_sum(&mut self, poly: &Poly, scale: &BigInt, shift: &Monomial) -> Outcome<Expr> {
        let mut terms = Vec::new();
        for (monomial, c) in self.sorted_terms(poly) {
            let coefficient = self.write_ratio(c, scale)?;
            terms.push(self.write_term(coefficient, &monomial, shift)?);
        }
        self.sum(terms)
    }

    pub(super) fn write_poly(&mut self, poly: &Poly) -> Outcome<Expr> {
        self.write_sum(poly, &BigInt::one(), &Monomial::default())
    }

    fn write_exactly(&mut self, value: &Fraction) -> Outcome<Expr> {
        let inexact = std::mem::take(&mut self.inexact);
        let written = self.write(value);
        self.inexact = inexact;
        written
    }

    /// Multiplies above and below by conjugates, until no chosen square root is left below.
    pub(super) fn rationalize(
        &self,
        mut value: Fraction,
        chosen: impl Fn(usize) -> bool,
    ) -> Fraction {
        for index in (0..self.kernels.len()).rev().filter(|&index| chosen(index)) {
            let Some((order, _)) = self.relation(index) else { continue };
            let lowest = value.below.common_term().0.exponent(index);
            let conjugate = if lowest > 0 && lowest == value.below.degree(index) {
                Some(Poly::power_of(index, order - lowest % order))
            } else if order == 2 && value.below.degree(index) > 0 {
                let mirrored = Fraction::from(-&Poly::power_of(index, 1));
                Fraction::from(value.below.clone()).substitute(index, 1, &mirrored).map(|f| f.above)
            } else {
                None
            };
            let Some(conjugate) = conjugate else { continue };
            let raw =
                Fraction { above: &value.above * &conjugate, below: &value.below * &conjugate };
            value = self.reduce(raw).unwrap_or(value);
        }
        value
    }

    /// Without surds below, unless they stand in a sum with something else; and with the first
    /// term below positive.
    pub(super) fn tidy(&self, value: &Fraction) -> Fraction {
        let below = &value.below;
        let only_surds = below.over(&Poly::term(below.common_term().0, One::one())).variables();
        let is_numeric = only_surds.iter().all(|&index| self.is_surd(index));
        let chosen = |index| self.is_surd(index) && (is_numeric || !only_surds.contains(&index));
        let value = self.rationalize(value.clone(), chosen);
        if self.starts_negative(&value.below) {
            return Fraction { above: -&value.above, below: -&value.below };
        }
        value
    }

    /// Exponentials that divide the whole denominator move up, with their sign changed.
    pub(super) fn write(&mut self, value: &Fraction) -> Outcome<Expr> {
        let Fraction { above, below } = self.tidy(value);
        let common = below.common_term().0;
        let exponentials = below.variables().into_iter().filter(|&v| self.is_exponential(v));
        let shift =
            exponentials.fold(Poly::one(), |p, v| &p * &Poly::power_of(v, common.exponent(v)));
        let below = below.over(&shift);
        let first = self.sorted_terms(&below).into_iter().next().filter(|_| self.inexact);
        let scale = first.map_or(BigInt::one(), |(_, c)| c);
        let above = self.write_sum(&above, &scale, &shift.common_term().0)?;
        let below = self.write_sum(&below, &scale, &Monomial::default())?;
        self.apply(sym::DIVIDE, &[above, below])
    }

    pub(super) fn write_all(&mut self, values: &[Fraction]) -> Outcome<Vec<Expr>> {
        values.iter().map(|value| self.write(value)).collect()
    }

    /// Each term of the numerator over the whole denominator.
    pub(super) fn write_terms(&mut self, value: &Fraction) -> Outcome<Vec<Expr>> {
        let Fraction { above, below } = self.tidy(value);
        let term = |(m, c)| Fraction::new(&Poly::term(m, c), &below).ok_or(Stop::DivisionByZero);
        let terms: Outcome<Vec<_>> = self.sorted_terms(&above).into_iter().map(term).collect();
        self.write_all(&terms?)
    }
}
