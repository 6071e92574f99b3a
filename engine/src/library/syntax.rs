//! Keeps a script's operators away from the library, whose packages may be read long afterwards.

use std::mem;

use crate::Interpreter;
use crate::expr::Symbol;
use crate::syntax::{Fixity, Operator};

impl Interpreter {
    /// Outside the library, what the name was before is first set aside.
    pub(crate) fn operator_to_change(
        &mut self,
        name: Symbol,
        fixity: Fixity,
    ) -> &mut Option<Operator> {
        let aside = &mut self.library.operators_aside;
        if !self.library.loading && aside.iter().all(|(known, _)| *known != name) {
            aside.push((name, self.symbols[name].operators.clone()));
        }
        self.symbols.operator_mut(name, fixity)
    }

    /// Enters or leaves the library, and gives the state before.
    pub(super) fn set_loading(&mut self, loading: bool) -> bool {
        if loading != self.library.loading {
            for (name, operators) in &mut self.library.operators_aside {
                mem::swap(&mut self.symbols[*name].operators, operators);
            }
        }
        mem::replace(&mut self.library.loading, loading)
    }
}
