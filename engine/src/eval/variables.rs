//! Local and global variables.
//!
//! Locals form one stack, and each name's slot points at its newest local, which points at the one
//! it hides. So a variable is found by name in constant time, also from `Eval` and from macros:
//!
//! ```text
//! stack    1: x   2: y   | 3: x (hides 1)        a call sees only what lies above the fence
//! slots    x -> 3   y -> 2   z -> none           so here y, like z, is global
//! ```

use std::mem;
use std::ops::Range;

use crate::expr::Symbol;
use crate::{Error, ErrorKind, Expr, Interpreter, Result};

#[derive(Default)]
pub(crate) struct Locals {
    /// It never shrinks: filling in a cell that is there is much cheaper than pushing one.
    stack: Vec<Local>,
    height: u32,
    /// How many locals the current function cannot see.
    fence: u32,
}

struct Local {
    name: Symbol,
    hides: u32,
    value: Option<Expr>,
}

/// What a call has to restore.
#[derive(Clone, Copy)]
pub(super) struct CallFrame {
    height: u32,
    fence: u32,
}

#[inline(always)]
fn discard(value: Option<Expr>) {
    if let Some(value) = value {
        value.discard();
    }
}

impl Locals {
    pub(crate) fn len(&self) -> usize {
        self.height as usize
    }

    #[cold]
    fn grow(&mut self) {
        let cells = 2 * self.stack.len() + 64;
        self.stack.resize_with(cells, || Local { name: Symbol::FAILURE, hides: 0, value: None });
    }

    /// The positions of those that the current function can see.
    pub(crate) fn visible(&self) -> Range<usize> {
        self.fence as usize..self.len()
    }

    pub(crate) fn names(&self, positions: Range<usize>) -> impl Iterator<Item = Symbol> {
        self.stack.get(positions).into_iter().flatten().map(|local| local.name)
    }
}

impl Interpreter {
    /// The value of a variable, or the name itself if it has none.
    #[inline(always)]
    pub(crate) fn value_of(&mut self, name: Symbol) -> Result<Expr> {
        let slot = &mut self.symbols[name];
        let value = if slot.binding > self.locals.fence {
            &self.locals.stack[slot.binding as usize - 1].value
        } else if slot.lazy {
            let packed = self.force_packed(name);
            return self.unpack(packed);
        } else {
            &slot.global
        };
        Ok(match value {
            Some(value) => value.clone(),
            None => {
                slot.was_free = true;
                name.into()
            }
        })
    }

    #[cold]
    fn force_packed(&mut self, name: Symbol) -> Expr {
        let outcome = self.force(name);
        self.pack(outcome)
    }

    #[cold]
    fn force(&mut self, name: Symbol) -> Result<Expr> {
        let slot = &mut self.symbols[name];
        // Cleared first, so that a value that mentions its own variable ends.
        slot.lazy = false;
        let expr = slot.global.clone().unwrap_or(name.into());
        let value = self.eval(&expr).inspect_err(|_| self.symbols[name].lazy = true)?;
        self.symbols[name].global = Some(value.clone());
        Ok(value)
    }

    pub(crate) fn is_bound(&mut self, name: Symbol) -> bool {
        match self.visible_local(name) {
            Some(value) => value.is_some(),
            None => self.symbols[name].global.is_some(),
        }
    }

    /// Sets the visible local of this name, or else the global; `None` clears it.
    #[inline(always)]
    pub(crate) fn assign(&mut self, name: Symbol, value: Option<Expr>) -> Result<()> {
        self.check_unprotected(name)?;
        let old = if let Some(local) = self.visible_local(name) {
            mem::replace(local, value)
        } else {
            let slot = &mut self.symbols[name];
            slot.lazy = false;
            mem::replace(&mut slot.global, value)
        };
        discard(old);
        Ok(())
    }

    pub(crate) fn assign_lazily(&mut self, name: Symbol, expr: Expr) -> Result<()> {
        self.check_unprotected(name)?;
        let slot = &mut self.symbols[name];
        (slot.global, slot.lazy) = (Some(expr), true);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn check_unprotected(&self, name: Symbol) -> Result<()> {
        if self.symbols[name].protected { Err(self.protection_error(name)) } else { Ok(()) }
    }

    #[cold]
    fn protection_error(&self, name: Symbol) -> Error {
        Error::of_kind(ErrorKind::Evaluation, format!("{} is protected", self.symbols.name(name)))
    }

    #[inline(always)]
    pub(super) fn visible_local(&mut self, name: Symbol) -> Option<&mut Option<Expr>> {
        let binding = self.symbols[name].binding;
        (binding > self.locals.fence).then(|| &mut self.locals.stack[binding as usize - 1].value)
    }

    /// Adds a local to the innermost block or call.
    #[inline(always)]
    pub(crate) fn declare_local(&mut self, name: Symbol, value: Option<&Expr>) {
        let position = self.locals.len();
        if position >= self.locals.stack.len() {
            self.locals.grow();
        }
        self.locals.height += 1;
        let (local, slot) = (&mut self.locals.stack[position], &mut self.symbols[name]);
        (local.name, local.hides) = (name, mem::replace(&mut slot.binding, self.locals.height));
        // A cell above the height holds no value.
        mem::forget(mem::replace(&mut local.value, value.cloned()));
    }

    #[inline(always)]
    pub(crate) fn drop_locals_above(&mut self, height: usize) {
        while self.locals.len() > height {
            self.locals.height -= 1;
            let local = &mut self.locals.stack[self.locals.height as usize];
            self.symbols[local.name].binding = local.hides;
            discard(local.value.take());
        }
    }

    /// Runs `body`, then drops the locals that it declared.
    #[inline(always)]
    pub(crate) fn in_block<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let height = self.locals.len();
        let result = body(self);
        self.drop_locals_above(height);
        result
    }

    /// Starts a block that counts towards `MaxEvalDepth` and, if `fenced`, hides the caller's locals.
    #[inline(always)]
    pub(super) fn enter_call(&mut self, fenced: bool) -> Result<CallFrame> {
        self.go_down()?;
        let frame = CallFrame { height: self.locals.height, fence: self.locals.fence };
        if fenced {
            self.locals.fence = frame.height;
        }
        Ok(frame)
    }

    #[inline(always)]
    pub(super) fn leave_call(&mut self, frame: CallFrame) {
        self.drop_locals_above(frame.height as usize);
        self.locals.fence = frame.fence;
        self.limits.depth -= 1;
    }

    #[inline(always)]
    pub(crate) fn in_call<T>(
        &mut self,
        fenced: bool,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let frame = self.enter_call(fenced)?;
        let result = body(self);
        self.leave_call(frame);
        result
    }
}
