//! `ExtraInfo` tags. They live in a side table, so that untagged expressions pay nothing for them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expr;

#[derive(Default)]
pub(crate) struct Tags {
    /// A tagged symbol carries its position here, plus one.
    of_symbols: Vec<Expr>,
    /// Anything else is copied to an allocation of its own, which is kept alive here so that its
    /// address stays unique.
    by_address: FxHashMap<usize, (Expr, Expr)>,
    sweep_at: usize,
}

impl Tags {
    /// A copy of `expr` that carries `tag`.
    pub(crate) fn attach(&mut self, expr: &Expr, tag: Expr) -> Expr {
        let copy = match expr {
            Expr::Symbol(symbol) => {
                self.of_symbols.push(tag);
                return symbol.with_tag(self.of_symbols.len()).into();
            }
            Expr::Int(n) => Expr::Big(Rc::new((*n).into())),
            Expr::Big(n) => Expr::Big(Rc::new((**n).clone())),
            Expr::Float(x) => (**x).clone().into(),
            Expr::Text(text) => text.as_str().into(),
            Expr::Compound(call) => call.flat_copy().into(),
            Expr::Object(object) => (**object).clone().into(),
        };
        if self.by_address.len() >= self.sweep_at {
            self.sweep();
        }
        if let Some((address, _)) = allocation(&copy) {
            self.by_address.insert(address, (copy.clone(), tag));
        }
        copy
    }

    pub(crate) fn get(&self, expr: &Expr) -> Option<&Expr> {
        match expr {
            Expr::Symbol(symbol) => self.of_symbols.get(symbol.tag().checked_sub(1)?),
            _ => self.by_address.get(&allocation(expr)?.0).map(|(_, tag)| tag),
        }
    }

    /// Forgets the tagged expressions that only this table still holds.
    pub(crate) fn sweep(&mut self) {
        self.by_address
            .retain(|_, (expr, _)| allocation(expr).is_some_and(|(_, owners)| owners > 1));
        self.sweep_at = 2 * self.by_address.len() + 64;
    }
}

/// The address of a boxed expression, and how many owners it has.
fn allocation(expr: &Expr) -> Option<(usize, usize)> {
    fn of<T>(boxed: &Rc<T>) -> Option<(usize, usize)> {
        Some((Rc::as_ptr(boxed).addr(), Rc::strong_count(boxed)))
    }
    match expr {
        Expr::Int(_) | Expr::Symbol(_) => None,
        Expr::Big(n) => of(n),
        Expr::Float(x) => of(x),
        Expr::Text(text) => of(text),
        Expr::Compound(call) => of(call),
        Expr::Object(object) => of(object),
    }
}
