//! Quotients of polynomials, in lowest terms.

use num_bigint::BigInt;

use super::Poly;

#[derive(Clone, PartialEq, Eq, Debug)]
pub(crate) struct Fraction {
    pub(crate) above: Poly,
    /// Never zero; its leading term is positive.
    pub(crate) below: Poly,
}

impl From<Poly> for Fraction {
    fn from(above: Poly) -> Self {
        Self { above, below: Poly::one() }
    }
}

impl Fraction {
    /// `None` for a division by zero.
    pub(crate) fn new(above: &Poly, below: &Poly) -> Option<Self> {
        (!below.is_zero()).then(|| Self::reduced(above, below))
    }

    fn reduced(above: &Poly, below: &Poly) -> Self {
        let common = above.gcd(below);
        let common = if below.is_negative() { -&common } else { common };
        Self { above: above.over(&common), below: below.over(&common) }
    }

    pub(crate) fn as_ratio(&self) -> Option<(BigInt, BigInt)> {
        self.above.as_integer().zip(self.below.as_integer())
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        if self.below == other.below {
            return Self::reduced(&(&self.above + &other.above), &self.below);
        }
        // Only what the denominators share can cancel.
        let shared = self.below.gcd(&other.below);
        let (left, right) = (self.below.over(&shared), other.below.over(&shared));
        let sum = Self::reduced(&(&(&self.above * &right) + &(&other.above * &left)), &shared);
        Self { above: sum.above, below: &(&sum.below * &left) * &right }
    }

    pub(crate) fn negate(&self) -> Self {
        Self { above: -&self.above, below: self.below.clone() }
    }

    pub(crate) fn multiply(&self, other: &Self) -> Self {
        let (a, b) =
            (Self::reduced(&self.above, &other.below), Self::reduced(&other.above, &self.below));
        Self { above: &a.above * &b.above, below: &a.below * &b.below }
    }

    pub(crate) fn inverse(&self) -> Option<Self> {
        let turned = Self { above: self.below.clone(), below: self.above.clone() };
        let signed = if self.above.is_negative() {
            Self { above: -&turned.above, below: -&turned.below }
        } else {
            turned
        };
        (!self.above.is_zero()).then_some(signed)
    }

    /// With `value` in place of each `degree`-th power of the variable.
    pub(crate) fn substitute(&self, variable: usize, degree: usize, value: &Self) -> Option<Self> {
        let height = self.above.degree(variable).max(self.below.degree(variable)) / degree;
        if height == 0 {
            return Some(self.clone());
        }
        // Horner's scheme, times the same power of the value's denominator above and below.
        let replaced = |poly: &Poly| {
            let mut groups = vec![Poly::default(); height + 1];
            for (m, c) in poly.terms() {
                let exponent = m.exponent(variable);
                groups[exponent / degree].add_term(m.with(variable, exponent % degree), c.clone());
            }
            let (mut total, mut scale) = (Poly::default(), Poly::one());
            for group in groups.iter().rev() {
                total = &(&total * &value.above) + &(group * &scale);
                scale = &scale * &value.below;
            }
            total
        };
        Self::new(&replaced(&self.above), &replaced(&self.below))
    }
}
