//! Integers of any size and floats of any precision. Nothing here knows the evaluator.

mod arithmetic;
pub(crate) mod base;
pub(crate) mod decimal;
mod float;
pub(crate) mod integer;
mod notation;
mod rational;

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Zero;

pub(crate) use float::{Float, GUARD, GUARD_BITS};
pub(crate) use notation::literal_length;
pub(crate) use rational::Rational;

use crate::{Expr, Result};

/// A view of a numeric atom. Arithmetic on integers is exact; with a float it keeps at most
/// `digits` significant digits.
#[derive(Clone, Copy)]
pub(crate) enum Number<'a> {
    Small(i64),
    Big(&'a BigInt),
    Float(&'a Float),
}

impl<'a> Number<'a> {
    #[inline]
    pub(crate) fn of(expr: &'a Expr) -> Option<Self> {
        match expr {
            Expr::Int(n) => Some(Self::Small(*n)),
            Expr::Big(n) => Some(Self::Big(n)),
            Expr::Float(x) => Some(Self::Float(x)),
            _ => None,
        }
    }

    pub(crate) fn integer(&self) -> Option<Cow<'a, BigInt>> {
        match *self {
            Self::Small(n) => Some(Cow::Owned(n.into())),
            Self::Big(n) => Some(Cow::Borrowed(n)),
            Self::Float(_) => None,
        }
    }

    pub(crate) fn float(&self) -> Cow<'a, Float> {
        match *self {
            Self::Small(n) => Cow::Owned(Float::from_integer(n.into())),
            Self::Big(n) => Cow::Owned(Float::from_integer(n.clone())),
            Self::Float(x) => Cow::Borrowed(x),
        }
    }

    fn integers(&self, other: &Self) -> Option<(Cow<'a, BigInt>, Cow<'a, BigInt>)> {
        Some((self.integer()?, other.integer()?))
    }

    /// -1, 0 or 1.
    pub(crate) fn sign(&self) -> i64 {
        match self {
            Self::Small(n) => n.signum(),
            Self::Big(n) => integer::sign(n),
            Self::Float(x) => integer::sign(x.mantissa()),
        }
    }

    pub(crate) fn negate(&self) -> Expr {
        match *self {
            Self::Small(n) => n.checked_neg().map_or_else(|| (-BigInt::from(n)).into(), Expr::Int),
            Self::Big(n) => (-n).into(),
            Self::Float(x) => x.negate().into(),
        }
    }

    /// A literal with more than `digits` digits, if `other` is the integer that leaves it as it is.
    fn kept_beside(&self, other: &Self, neutral: i64, digits: u32) -> Option<Expr> {
        match (self, other) {
            (Self::Float(x), Self::Small(n)) if *n == neutral && x.is_longer_than(digits) => {
                Some((*x).clone().into())
            }
            _ => None,
        }
    }

    pub(crate) fn add(&self, other: &Self, digits: u32) -> Result<Expr> {
        if let Some(x) = self.kept_beside(other, 0, digits).or(other.kept_beside(self, 0, digits)) {
            return Ok(x);
        }
        Ok(match self.integers(other) {
            Some((a, b)) => (&*a + &*b).into(),
            None => self.float().add(&other.float(), digits)?.into(),
        })
    }

    pub(crate) fn subtract(&self, other: &Self, digits: u32) -> Result<Expr> {
        if let Some(x) = self.kept_beside(other, 0, digits) {
            return Ok(x);
        }
        if other.kept_beside(self, 0, digits).is_some() {
            return Ok(other.negate());
        }
        Ok(match self.integers(other) {
            Some((a, b)) => (&*a - &*b).into(),
            None => self.float().add(&other.float().negate(), digits)?.into(),
        })
    }

    /// An integer zero is exact, so it absorbs a float.
    pub(crate) fn multiply(&self, other: &Self, digits: u32) -> Result<Expr> {
        if let Some(x) = self.kept_beside(other, 1, digits).or(other.kept_beside(self, 1, digits)) {
            return Ok(x);
        }
        Ok(match (self.integers(other), self, other) {
            (Some((a, b)), ..) => integer::multiply(&a, &b)?.into(),
            (_, Self::Small(0), _) | (.., Self::Small(0)) => Expr::Int(0),
            _ => self.float().multiply(&other.float(), digits)?.into(),
        })
    }

    /// An integer where two integers divide exactly, and otherwise a float.
    pub(crate) fn divide(&self, other: &Self, digits: u32) -> Result<Expr> {
        if other.sign() == 0 {
            return Err(integer::division_by_zero());
        }
        if let Some(x) = self.kept_beside(other, 1, digits) {
            return Ok(x);
        }
        Ok(match (self.integers(other), self) {
            (Some((a, b)), _) if (&*a % &*b).is_zero() => (&*a / &*b).into(),
            (_, Self::Small(0)) => Expr::Int(0),
            _ => self.float().divide(&other.float(), digits)?.into(),
        })
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        if let (Self::Small(a), Self::Small(b)) = (self, other) {
            return a.cmp(b);
        }
        match self.integers(other) {
            Some((a, b)) => a.cmp(&b),
            None => self.float().compare(&other.float()),
        }
    }

    pub(crate) fn equals(&self, other: &Self) -> bool {
        match self.integers(other) {
            Some((a, b)) => a == b,
            None => self.float().equals(&other.float()),
        }
    }
}

/// The number that `text` spells in decimal, with an optional minus sign.
pub(crate) fn parse(text: &str) -> Option<Result<Expr>> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    if unsigned.is_empty() || notation::literal_length(unsigned) != unsigned.len() {
        return None;
    }
    Some(if let Ok(small) = text.parse() {
        Ok(Expr::Int(small))
    } else if unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
        Ok(decimal::parse_integer(text).into())
    } else {
        Float::parse(text).map(Expr::from)
    })
}
