//! The storage of a compound's arguments.

use std::mem;
use std::ops::Deref;
use std::rc::Rc;

use super::Expr;

/// Below this length, copying or shifting is cheaper than sharing.
const SHORT: usize = 8;
const FILLER: Expr = Expr::Int(0);

/// A sequence with constant-time indexing, tail, and growth at either end.
pub(crate) enum Items {
    /// Most calls have one or two arguments; inline, they cost no second allocation.
    One([Expr; 1]),
    Two([Expr; 2]),
    Owned(Vec<Expr>),
    /// The end of a buffer, from an offset. Tails share the buffer and copy it when written to;
    /// a sole owner uses the cells before the offset to grow at the front.
    Window(Rc<Vec<Expr>>, usize),
}

impl Deref for Items {
    type Target = [Expr];

    #[inline(always)]
    fn deref(&self) -> &[Expr] {
        match self {
            Self::One(items) => items,
            Self::Two(items) => items,
            Self::Owned(items) => items,
            Self::Window(buffer, start) => {
                std::hint::cold_path();
                &buffer[*start..]
            }
        }
    }
}

impl Items {
    /// All but the first item, of which there must be one.
    pub(crate) fn tail(&mut self) -> Self {
        match self {
            Self::Window(buffer, start) => Self::Window(buffer.clone(), *start + 1),
            Self::Owned(items) if items.len() > SHORT => {
                *self = Self::Window(Rc::new(mem::take(items)), 0);
                self.tail()
            }
            _ => self[1..].into(),
        }
    }

    /// The items, if nothing else can see them.
    #[inline]
    pub(crate) fn exclusive(&mut self) -> Option<&mut [Expr]> {
        match self {
            Self::One(items) => Some(items),
            Self::Two(items) => Some(items),
            Self::Owned(items) => Some(items),
            Self::Window(buffer, start) => Rc::get_mut(buffer).map(|all| &mut all[*start..]),
        }
    }

    pub(crate) fn set(&mut self, index: usize, item: Expr) {
        match self.exclusive() {
            Some(items) => items[index] = item,
            None => self.owned()[index] = item,
        }
    }

    pub(crate) fn insert(&mut self, index: usize, item: Expr) {
        let length = self.len();
        if let Self::Window(buffer, start) = self
            && let Some(buffer) = Rc::get_mut(buffer)
        {
            if index == 0 && *start > 0 {
                *start -= 1;
                buffer[*start] = item;
                return;
            }
            // A queue leaves ever more dead cells before the offset; past this they are dropped.
            if index > 0 && *start <= 2 * length {
                return buffer.insert(*start + index, item);
            }
        }
        if index == 0 && length > SHORT {
            let mut buffer = vec![FILLER; length];
            buffer.push(item);
            buffer.append(self.owned());
            *self = Self::Window(Rc::new(buffer), length);
        } else {
            self.owned().insert(index, item);
        }
    }

    pub(crate) fn remove(&mut self, index: usize) {
        if index == 0 && self.len() > SHORT {
            if let Some(items) = self.exclusive() {
                items[0] = FILLER;
            }
            *self = self.tail();
        } else {
            self.owned().remove(index);
        }
    }

    /// The items as a plain vector that nothing else sees.
    pub(crate) fn owned(&mut self) -> &mut Vec<Expr> {
        match self {
            Self::Owned(items) => items,
            _ => {
                *self = Self::Owned(self.to_vec());
                self.owned()
            }
        }
    }
}

impl From<Vec<Expr>> for Items {
    fn from(items: Vec<Expr>) -> Self {
        match items.len() {
            1 | 2 => items[..].into(),
            _ => Self::Owned(items),
        }
    }
}

impl From<&[Expr]> for Items {
    #[inline]
    fn from(items: &[Expr]) -> Self {
        match items {
            [only] => Self::One([only.clone()]),
            [first, second] => Self::Two([first.clone(), second.clone()]),
            _ => Self::Owned(items.to_vec()),
        }
    }
}

impl From<[Expr; 1]> for Items {
    #[inline(always)]
    fn from(items: [Expr; 1]) -> Self {
        Self::One(items)
    }
}

impl From<[Expr; 2]> for Items {
    #[inline(always)]
    fn from(items: [Expr; 2]) -> Self {
        Self::Two(items)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        /// Each sequence acts as a vector of its own, whatever buffer it shares with its tails.
        #[test]
        fn behaves_like_separate_vectors(steps in prop::collection::vec((0..6u8, any::<usize>(), any::<usize>()), 0..200)) {
            let first: Vec<i64> = (0..20).collect();
            let items: Vec<Expr> = first.iter().map(|&n| n.into()).collect();
            let mut all = vec![(Items::from(items), first)];
            for (value, (step, which, place)) in (100i64..).zip(steps) {
                let which = which % all.len();
                let (items, model) = &mut all[which];
                let length = model.len();
                match step {
                    0..=2 => {
                        let index = [0, length, place % (length + 1)][usize::from(step)];
                        items.insert(index, value.into());
                        model.insert(index, value);
                    }
                    _ if length == 0 => {}
                    3 => {
                        items.set(place % length, value.into());
                        model[place % length] = value;
                    }
                    4 => {
                        let index = if place % 2 == 0 { 0 } else { place % length };
                        items.remove(index);
                        model.remove(index);
                    }
                    _ => {
                        let tail = (items.tail(), model[1..].to_vec());
                        all.push(tail);
                    }
                }
            }
            for (items, model) in &all {
                let values: Vec<i64> = items.iter().filter_map(Expr::as_i64).collect();
                prop_assert_eq!(&values, model);
            }
        }
    }
}
