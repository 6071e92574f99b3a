//! Expressions: atoms, and compounds of a head and arguments.

mod class;
mod compound;
mod items;
mod keys;
mod object;
mod release;
mod symbol;
mod tags;
mod text;
mod walk;

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

pub(crate) use class::Classes;
pub(crate) use compound::{Compound, Origin};
pub(crate) use items::Items;
pub(crate) use keys::Keys;
pub(crate) use object::Object;
pub(crate) use symbol::{Symbol, sym};
pub(crate) use tags::Tags;
pub(crate) use text::Text;

use crate::number::Float;

/// A Yacas value. It is two words long and cheap to clone; a clone of a list is the same list, as
/// after `b := a`. An expression belongs to the interpreter that made it.
///
/// The representation is not part of the API: use the methods.
#[non_exhaustive]
pub enum Expr {
    #[doc(hidden)]
    Int(i64),
    #[doc(hidden)]
    Symbol(Symbol),
    /// Beyond `i64`, unless it was boxed to carry a tag.
    #[doc(hidden)]
    Big(Rc<BigInt>),
    #[doc(hidden)]
    Float(Rc<Float>),
    #[doc(hidden)]
    Text(Rc<Text>),
    #[doc(hidden)]
    Compound(Rc<Compound>),
    #[doc(hidden)]
    Object(Rc<Object>),
}

/// The commonest kinds are tested for in line, which the derived code would not do.
impl Clone for Expr {
    #[inline(always)]
    fn clone(&self) -> Self {
        match self {
            Self::Int(n) => Self::Int(*n),
            Self::Symbol(name) => Self::Symbol(*name),
            Self::Compound(call) => Self::Compound(call.clone()),
            _ => self.clone_rare(),
        }
    }
}

impl Expr {
    #[cold]
    #[inline(never)]
    fn clone_rare(&self) -> Self {
        match self {
            Self::Big(n) => Self::Big(n.clone()),
            Self::Float(x) => Self::Float(x.clone()),
            Self::Text(text) => Self::Text(text.clone()),
            Self::Object(object) => Self::Object(object.clone()),
            common => common.clone(),
        }
    }

    /// As `drop`, but with no call for the commonest kinds.
    #[inline(always)]
    pub(crate) fn discard(self) {
        #[cold]
        #[inline(never)]
        fn discard_rare(_: Expr) {}
        match self {
            Self::Int(_) | Self::Symbol(_) => std::mem::forget(self),
            Self::Compound(call) => drop(call),
            _ => discard_rare(self),
        }
    }

    pub(crate) const TRUE: Self = Self::Symbol(sym::TRUE);
    pub(crate) const FALSE: Self = Self::Symbol(sym::FALSE);

    /// A new list.
    pub fn list(items: Vec<Self>) -> Self {
        Self::call(sym::LIST, items)
    }

    /// An unevaluated call.
    #[inline]
    pub(crate) fn call(head: impl Into<Self>, args: impl Into<Items>) -> Self {
        Compound::new(head.into(), args, Origin::NONE).into()
    }

    /// Whether this is the atom `True`.
    #[inline]
    pub fn is_true(&self) -> bool {
        self.is(sym::TRUE)
    }

    /// Whether this is the atom `False`.
    #[inline]
    pub fn is_false(&self) -> bool {
        self.is(sym::FALSE)
    }

    /// The contents of a string.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text.as_str()),
            _ => None,
        }
    }

    /// The value of an integer that fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            Self::Int(n) => Some(*n),
            Self::Big(n) => n.to_i64(),
            _ => None,
        }
    }

    /// The value of an integer or a float, rounded.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Int(n) => n.to_f64(),
            Self::Big(n) => n.to_f64(),
            Self::Float(x) => Some(x.to_f64()),
            _ => None,
        }
    }

    /// The members of a list.
    pub fn to_list(&self) -> Option<Vec<Self>> {
        self.as_call_of(sym::LIST).map(Compound::to_vec)
    }

    pub(crate) fn to_integer(&self) -> Option<BigInt> {
        match self {
            Self::Int(n) => Some((*n).into()),
            Self::Big(n) => Some((**n).clone()),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn is(&self, symbol: Symbol) -> bool {
        matches!(self, Self::Symbol(own) if *own == symbol)
    }

    #[inline]
    pub(crate) fn as_symbol(&self) -> Option<Symbol> {
        match self {
            Self::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_compound(&self) -> Option<&Compound> {
        match self {
            Self::Compound(compound) => Some(compound),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_call_of(&self, head: Symbol) -> Option<&Compound> {
        self.as_compound().filter(|call| call.head().is(head))
    }

    /// The arguments of a call of `head` with exactly `N` of them.
    pub(crate) fn operands<const N: usize>(&self, head: Symbol) -> Option<[Self; N]> {
        <&[Self; N]>::try_from(&*self.as_call_of(head)?.args()).ok().cloned()
    }
}

/// Names are missing, because only the interpreter knows them.
impl std::fmt::Debug for Expr {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Int(n) => n.fmt(f),
            Self::Big(n) => n.fmt(f),
            Self::Float(x) => write!(f, "{x}"),
            Self::Text(text) => text.as_str().fmt(f),
            Self::Symbol(symbol) => symbol.fmt(f),
            Self::Compound(call) => write!(f, "Compound({} arguments)", call.len()),
            Self::Object(object) => f.write_str(object.type_name()),
        }
    }
}

impl From<bool> for Expr {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Symbol(if truth { sym::TRUE } else { sym::FALSE })
    }
}

impl From<i64> for Expr {
    #[inline]
    fn from(n: i64) -> Self {
        Self::Int(n)
    }
}

impl From<usize> for Expr {
    fn from(n: usize) -> Self {
        i64::try_from(n).map_or_else(|_| BigInt::from(n).into(), Self::Int)
    }
}

impl From<BigInt> for Expr {
    fn from(n: BigInt) -> Self {
        n.to_i64().map_or_else(|| Self::Big(Rc::new(n)), Self::Int)
    }
}

impl From<Float> for Expr {
    fn from(x: Float) -> Self {
        Self::Float(Rc::new(x))
    }
}

impl From<String> for Expr {
    fn from(text: String) -> Self {
        Self::Text(Rc::new(Text::new(text)))
    }
}

impl From<&str> for Expr {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Symbol> for Expr {
    #[inline]
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<Compound> for Expr {
    #[inline]
    fn from(compound: Compound) -> Self {
        Self::Compound(Rc::new(compound))
    }
}

impl From<Object> for Expr {
    fn from(object: Object) -> Self {
        Self::Object(Rc::new(object))
    }
}
