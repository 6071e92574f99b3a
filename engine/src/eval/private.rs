//! Gives back the names that `LocalSymbols` made, if they can never be seen again. Otherwise a macro
//! that uses it would take more memory at every call.
//!
//! Such a name stands only in the renamed body. It gets out if it is evaluated while it has no value,
//! or if a part of the body is handed, unevaluated, to something that can keep it.

use crate::expr::Symbol;
use crate::{Expr, Interpreter, Result};

/// Looking further costs more than the name is worth.
const MAX_PARTS: usize = 256;

/// `None` if the search was given up.
fn mentions(expr: &Expr, names: &[Symbol], as_head: bool, budget: &mut usize) -> Option<bool> {
    *budget = budget.checked_sub(1)?;
    let Some(call) = expr.as_compound() else {
        return Some(!as_head && expr.as_symbol().is_some_and(|name| names.contains(&name)));
    };
    let mut found = mentions(call.head(), names, false, budget)?;
    for arg in call.args().iter() {
        found = found || mentions(arg, names, as_head, budget)?;
    }
    Some(found)
}

impl Interpreter {
    /// `names` are new, and stand nowhere but in `body`.
    pub(crate) fn eval_privately(&mut self, names: &[Symbol], body: &Expr) -> Result<Expr> {
        // A call that no rule matches keeps its head.
        if self.watch.is_on() || mentions(body, names, true, &mut { MAX_PARTS }) != Some(false) {
            return self.eval(body);
        }
        self.unseen.extend(names);
        let outcome = self.eval(body);
        if self.unseen.ends_with(names) {
            self.unseen.truncate(self.unseen.len() - names.len());
            names.iter().for_each(|&name| self.symbols.release_if_unseen(name));
        }
        outcome
    }

    /// These parts of some code are about to become values.
    #[inline(always)]
    pub(crate) fn expose(&mut self, parts: &[Expr]) {
        if !self.unseen.is_empty() {
            self.expose_if_private(parts);
        }
    }

    #[cold]
    fn expose_if_private(&mut self, parts: &[Expr]) {
        let budget = &mut { MAX_PARTS };
        if parts.iter().any(|part| mentions(part, &self.unseen, false, budget) != Some(false)) {
            self.unseen.clear();
        }
    }
}
