//! Local and global variables.
//!
//! Locals form one stack, and each name's slot points at its newest local, which points at the one
//! it hides. So a variable is found by name in constant time, also from `Eval` and from macros:
//!
//! ```text
//! stack    1: x   2: y   | 3: x (hides 1)        a call sees only what lies above the fence
//! slots    x -> 3   y -> 2   z -> none           so here y, like z, is global
//! ```

use std::ops::Range;

use crate::expr::Symbol;
use crate::{Error, ErrorKind, Expr, Interpreter, Result};

#[derive(Default)]
pub(crate) struct Locals {
    stack: Vec<Local>,
    /// How many locals the current function cannot see.
    fence: u32,
}

struct Local {
    name: Symbol,
    hides: u32,
    value: Option<Expr>,
}

impl Locals {
    pub(crate) fn len(&self) -> usize {
        self.stack.len()
    }

    /// The positions of those that the current function can see.
    pub(crate) fn visible(&self) -> Range<usize> {
        self.fence as usize..self.stack.len()
    }

    pub(crate) fn names(&self, positions: Range<usize>) -> impl Iterator<Item = Symbol> {
        self.stack.get(positions).into_iter().flatten().map(|local| local.name)
    }
}

impl Interpreter {
    /// The value of a variable, or the name itself if it has none.
    #[inline(always)]
    pub(crate) fn value_of(&mut self, name: Symbol) -> Result<Expr> {
        let slot = &self.symbols[name];
        let value = if slot.binding > self.locals.fence {
            &self.locals.stack[slot.binding as usize - 1].value
        } else if slot.lazy {
            return self.force(name);
        } else {
            &slot.global
        };
        Ok(match value {
            Some(Expr::Int(n)) => Expr::Int(*n),
            Some(value) => value.clone(),
            None => name.into(),
        })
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
        if let Some(local) = self.visible_local(name) {
            *local = value;
        } else {
            let slot = &mut self.symbols[name];
            (slot.global, slot.lazy) = (value, false);
        }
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
    pub(crate) fn declare_local(&mut self, name: Symbol, value: Option<Expr>) {
        let binding = self.locals.stack.len() as u32 + 1;
        let hides = std::mem::replace(&mut self.symbols[name].binding, binding);
        self.locals.stack.push(Local { name, hides, value });
    }

    /// Runs `body`, then drops the locals that it declared.
    #[inline(always)]
    pub(crate) fn in_block<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let height = self.locals.stack.len();
        let result = body(self);
        while self.locals.stack.len() > height
            && let Some(local) = self.locals.stack.pop()
        {
            self.symbols[local.name].binding = local.hides;
        }
        result
    }

    /// A block that counts towards `MaxEvalDepth` and, if `fenced`, hides the caller's locals.
    #[inline(always)]
    pub(crate) fn in_call<T>(
        &mut self,
        fenced: bool,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.one_level_down(|me| {
            let outer = me.locals.fence;
            if fenced {
                me.locals.fence = me.locals.stack.len() as u32;
            }
            let result = me.in_block(body);
            me.locals.fence = outer;
            result
        })
    }
}
