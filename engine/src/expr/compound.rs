//! Calls and lists: a head, and arguments that destructive operations change in place.

use std::cell::{Cell, Ref, RefCell, RefMut};

use super::class::class_of_call;
use super::items::Items;
use super::{Expr, sym};
use crate::{Error, Result};

/// `head(arguments…)`. A list is a call of `List`.
pub struct Compound {
    head: Expr,
    items: RefCell<Items>,
    line: u32,
    /// Short, to keep a compound within 80 bytes. A later file counts as none.
    file: u16,
    marks: Cell<u8>,
    /// That of the head, which rules ask for at every call.
    pub(super) class: u8,
}

/// Where a compound was written: a file, numbered from 1 by the loader, and a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Origin {
    pub(crate) file: u32,
    pub(crate) line: u32,
}

impl Origin {
    pub(crate) const NONE: Self = Self { file: 0, line: 0 };
}

impl Compound {
    /// It has been changed in place, so any code that was compiled from it is stale.
    const EDITED: u8 = 1;
    /// It has had a table of keys, or has been an entry in one.
    pub(super) const INDEXED: u8 = 2;
    pub(super) const ENTRY: u8 = 4;

    pub(super) fn mark(&self, mark: u8) {
        self.marks.set(self.marks.get() | mark);
    }

    #[inline(always)]
    pub(super) fn is_marked(&self, marks: u8) -> bool {
        self.marks.get() & marks != 0
    }

    #[inline]
    pub(crate) fn new(head: Expr, args: impl Into<Items>, origin: Origin) -> Self {
        let (line, file) = (origin.line, origin.file.try_into().unwrap_or(0));
        let (class, items) = (class_of_call(&head), RefCell::new(args.into()));
        Self { head, items, line, file, marks: Cell::new(0), class }
    }

    #[inline]
    pub(crate) fn head(&self) -> &Expr {
        &self.head
    }

    #[inline]
    pub(crate) fn origin(&self) -> Origin {
        Origin { file: self.file.into(), line: self.line }
    }

    #[inline(always)]
    pub(crate) fn is_edited(&self) -> bool {
        self.is_marked(Self::EDITED)
    }

    pub(super) fn set_unshared(&mut self, index: usize, item: Expr) {
        self.items.get_mut().set(index, item);
    }

    /// The arguments. While they are borrowed, destructive operations on this compound fail, so
    /// code that calls back into a script for each member of a list uses [`Self::get`].
    #[inline(always)]
    pub(crate) fn args(&self) -> Ref<'_, [Expr]> {
        Ref::map(self.items.borrow(), |items| &**items)
    }

    pub(crate) fn args_mut(&self) -> Result<RefMut<'_, Items>> {
        self.mark(Self::EDITED);
        self.items
            .try_borrow_mut()
            .map_err(|_| Error::new("an expression cannot be changed while it is being evaluated"))
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.args().len()
    }

    /// The argument at `index`, counted from 0.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<Expr> {
        self.args().get(index).cloned()
    }

    pub(crate) fn to_vec(&self) -> Vec<Expr> {
        self.args().to_vec()
    }

    /// A new compound with the same head and arguments.
    pub(crate) fn flat_copy(&self) -> Self {
        Self::new(self.head.clone(), &*self.args(), self.origin())
    }

    /// The list of all arguments but the first, if there is a first.
    pub(crate) fn tail(&self) -> Option<Expr> {
        if self.len() == 0 {
            return None;
        }
        let rest = match self.items.try_borrow_mut() {
            Ok(mut items) => items.tail(),
            Err(_) => self.args()[1..].into(),
        };
        Some(Expr::call(sym::LIST, rest))
    }

    /// The head, and the arguments unless a tail still shares them.
    pub(super) fn parts_mut(&mut self) -> (&mut Expr, &mut [Expr]) {
        (&mut self.head, self.items.get_mut().exclusive().unwrap_or_default())
    }
}
