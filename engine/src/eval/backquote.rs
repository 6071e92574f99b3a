//! The substitution behind back-quoting and macros.

use crate::expr::sym;
use crate::stack::descend;
use crate::{Expr, Interpreter, Result};

impl Interpreter {
    /// Replaces each `@x` by the value of `x`, and each `@f(…)` by a call of the value of `f`.
    pub(crate) fn fill_in(&mut self, template: &Expr) -> Result<Expr> {
        Ok(self.fill_part(template, 0)?.unwrap_or_else(|| template.clone()))
    }

    /// `None` if there is nothing to replace.
    fn fill_part(&mut self, part: &Expr, depth: usize) -> Result<Option<Expr>> {
        let Some(call) = part.as_compound() else { return Ok(None) };
        descend(depth, || match &*call.args() {
            // An inner back-quote keeps its marks until it is evaluated itself.
            _ if call.head().is(sym::BACKQUOTE) => Ok(None),
            [Expr::Compound(marked)] if call.head().is(sym::AT) => {
                let head = self.eval(marked.head())?;
                marked.rebuild(Some(head), |arg| self.fill_part(arg, depth + 1))
            }
            [marked] if call.head().is(sym::AT) => self.eval(marked).map(Some),
            _ => call.rebuild(None, |arg| self.fill_part(arg, depth + 1)),
        })
    }
}
