//! Walks over whole expressions: equality, order, search and substitution.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Compound, Expr, Symbol};
use crate::Result;
use crate::number::Number;
use crate::stack::descend;

impl Expr {
    /// Structural equality, as `=` tests it: numbers are compared by value, floats to their
    /// precision. Fails on an expression that contains itself.
    #[inline]
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.equals_at(other, 0)
    }

    #[inline]
    fn equals_at(&self, other: &Self, depth: usize) -> Result<bool> {
        match (self, other) {
            (Self::Compound(a), Self::Compound(b)) => same_compound(a, b, depth),
            _ => Ok(self.same_atom(other)),
        }
    }

    /// Equality, where at least one side is not a compound.
    #[inline(always)]
    pub(crate) fn same_atom(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Symbol(a), Self::Symbol(b)) => a == b,
            _ => self.same_other_atom(other),
        }
    }

    fn same_other_atom(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Object(a), Self::Object(b)) => Rc::ptr_eq(a, b),
            (Self::Big(_) | Self::Float(_), _) | (_, Self::Big(_) | Self::Float(_)) => {
                Number::of(self).zip(Number::of(other)).is_some_and(|(a, b)| a.equals(&b))
            }
            _ => false,
        }
    }

    /// Whether `part` is this expression or stands among its arguments, at any depth.
    pub(crate) fn contains(&self, part: &Self, depth: usize) -> Result<bool> {
        if self.equals(part)? {
            return Ok(true);
        }
        let Self::Compound(call) = self else { return Ok(false) };
        descend(depth, || {
            for arg in call.args().iter() {
                if arg.contains(part, depth + 1)? {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// A total order: numbers by value, strings, names, then compounds by head and arguments.
    pub(crate) fn order<'a>(
        &self,
        other: &Self,
        name: &impl Fn(Symbol) -> &'a str,
        depth: usize,
    ) -> Result<Ordering> {
        let rank = |expr: &Self| match expr {
            Self::Int(_) | Self::Big(_) | Self::Float(_) => 0,
            Self::Text(_) => 1,
            Self::Symbol(_) => 2,
            Self::Compound(_) => 3,
            Self::Object(_) => 4,
        };
        Ok(match (self, other) {
            (Self::Text(a), Self::Text(b)) => a.as_str().cmp(b.as_str()),
            (Self::Symbol(a), Self::Symbol(b)) => name(*a).cmp(name(*b)),
            (Self::Compound(a), Self::Compound(b)) => descend(depth, || {
                let (left, right) = (a.args(), b.args());
                for (x, y) in [(a.head(), b.head())].into_iter().chain(left.iter().zip(&*right)) {
                    let order = x.order(y, name, depth + 1)?;
                    if order.is_ne() {
                        return Ok(order);
                    }
                }
                Ok(left.len().cmp(&right.len()))
            })?,
            _ => match Number::of(self).zip(Number::of(other)) {
                Some((a, b)) => a.compare(&b),
                None => rank(self).cmp(&rank(other)),
            },
        })
    }

    /// Replaces, from the top down, each part (heads too) for which `replace` has an answer.
    /// `None` if it had none; parts without a replacement are shared, not copied.
    pub(crate) fn rewrite(
        &self,
        depth: usize,
        replace: &mut impl FnMut(&Self) -> Result<Option<Self>>,
    ) -> Result<Option<Self>> {
        match (replace(self)?, self) {
            (None, Self::Compound(call)) => descend(depth, || {
                let head = call.head().rewrite(depth + 1, replace)?;
                call.rebuild(head, |arg| arg.rewrite(depth + 1, replace))
            }),
            (replacement, _) => Ok(replacement),
        }
    }
}

impl Compound {
    /// A copy with another head or other arguments, or `None` if nothing changes.
    pub(crate) fn rebuild(
        &self,
        head: Option<Expr>,
        mut change: impl FnMut(&Expr) -> Result<Option<Expr>>,
    ) -> Result<Option<Expr>> {
        let copy = |head: Option<Expr>| {
            let head = head.unwrap_or_else(|| self.head().clone());
            Self::new(head, &*self.args(), self.origin())
        };
        let mut rebuilt = head.map(|head| copy(Some(head)));
        for (index, arg) in self.args().iter().enumerate() {
            if let Some(changed) = change(arg)? {
                rebuilt.get_or_insert_with(|| copy(None)).set_unshared(index, changed);
            }
        }
        Ok(rebuilt.map(Expr::from))
    }
}

fn same_compound(a: &Rc<Compound>, b: &Rc<Compound>, depth: usize) -> Result<bool> {
    if Rc::ptr_eq(a, b) {
        return Ok(true);
    }
    descend(depth, || {
        let (left, right) = (a.args(), b.args());
        if left.len() != right.len() || !a.head().equals_at(b.head(), depth + 1)? {
            return Ok(false);
        }
        // Sums and products nest to the left, so the last argument is the quickest to differ.
        for (x, y) in left.iter().zip(&*right).rev() {
            if !x.equals_at(y, depth + 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    })
}
