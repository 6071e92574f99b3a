//! A coarse partition of all expressions, by which rules are indexed and type tests are inlined.

use super::{Expr, Symbol, sym};

/// A set of classes: one for each kind of atom, one for lists, and the rest for other compounds
/// by a hash of their head.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Classes(u64);

const SMALL_INTEGER: usize = 0;
const BIG_INTEGER: usize = 1;
const FLOAT: usize = 2;
const STRING: usize = 3;
const SYMBOL: usize = 4;
const OBJECT: usize = 5;
const LIST: usize = 6;
const FIRST_HASHED: usize = 7;

impl Classes {
    pub(crate) const COUNT: usize = 64;

    pub(crate) const ALL: Self = Self(!0);
    pub(crate) const INTEGER: Self = Self(1 << SMALL_INTEGER | 1 << BIG_INTEGER);
    pub(crate) const NUMBER: Self = Self(Self::INTEGER.0 | 1 << FLOAT);
    pub(crate) const STRING: Self = Self(1 << STRING);
    pub(crate) const ATOM: Self = Self(Self::NUMBER.0 | 1 << STRING | 1 << SYMBOL);
    pub(crate) const OBJECT: Self = Self(1 << OBJECT);
    pub(crate) const LIST: Self = Self(1 << LIST);
    pub(crate) const COMPOUND: Self = Self(!0 << LIST);

    /// The classes of everything that can equal `atom`.
    pub(crate) fn like(atom: &Expr) -> Self {
        if Self::NUMBER.contains(atom) { Self::NUMBER } else { Self(1 << atom.class()) }
    }

    /// The class of every call of `head`.
    pub(crate) fn calls_of(head: Symbol) -> Self {
        Self(1 << class_of_head(head))
    }

    #[inline]
    pub(crate) fn contains(self, expr: &Expr) -> bool {
        self.0 >> expr.class() & 1 != 0
    }

    pub(crate) fn members(self) -> impl Iterator<Item = usize> {
        let without_lowest = |&bits: &u64| Some(bits & bits.checked_sub(1)?);
        let remaining = std::iter::successors(Some(self.0), without_lowest);
        remaining.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }
}

impl Expr {
    /// A number below [`Classes::COUNT`].
    #[inline(always)]
    pub(crate) fn class(&self) -> usize {
        if let Self::Compound(call) = self {
            return usize::from(call.class) % Classes::COUNT;
        }
        match self {
            Self::Int(_) => SMALL_INTEGER,
            Self::Big(_) => BIG_INTEGER,
            Self::Float(_) => FLOAT,
            Self::Text(_) => STRING,
            Self::Symbol(_) => SYMBOL,
            Self::Object(_) | Self::Compound(_) => OBJECT,
        }
    }
}

#[inline(always)]
pub(super) fn class_of_call(head: &Expr) -> u8 {
    head.as_symbol().map_or(FIRST_HASHED, class_of_head) as u8
}

#[inline]
fn class_of_head(head: Symbol) -> usize {
    if head == sym::LIST {
        LIST
    } else {
        FIRST_HASHED + head.index() % (Classes::COUNT - FIRST_HASHED)
    }
}
