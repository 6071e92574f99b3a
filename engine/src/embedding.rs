//! What a program that embeds the interpreter adds to it, and asks of it.

use std::rc::Rc;

use crate::eval::Function;
use crate::{Error, Expr, Interpreter, Result};

/// A function that the embedding program supplies. It gets its arguments evaluated.
pub type ForeignFunction = Rc<dyn Fn(&mut Interpreter, &[Expr]) -> Result<Expr>>;

impl Interpreter {
    /// Makes `name` call `body` with any number of evaluated arguments, in place of any rules that
    /// it has. Fails for a core function.
    pub fn define_function(
        &mut self,
        name: &str,
        body: impl Fn(&mut Self, &[Expr]) -> Result<Expr> + 'static,
    ) -> Result<()> {
        let symbol = self.symbols.intern(name);
        self.load_pending(symbol)?;
        if matches!(self.symbols[symbol].function, Function::Native(_)) {
            return Err(Error::new(format!("{name} is a core function")));
        }
        *self.symbols[symbol].function_to_change() = Function::Foreign(Rc::new(body));
        Ok(())
    }

    /// The name of an atom such as `x`.
    pub fn name_of(&self, expr: &Expr) -> Option<&str> {
        Some(self.symbols.name(expr.as_symbol()?))
    }

    /// The function and the arguments of a call such as `Sin(x)` or `a+b`.
    pub fn parts_of(&self, expr: &Expr) -> Option<(&str, Vec<Expr>)> {
        let call = expr.as_compound()?;
        Some((self.name_of(call.head())?, call.to_vec()))
    }

    /// Each function and global variable, with a calling format if its definition gives one.
    #[doc(hidden)]
    pub fn known_names(&self) -> Vec<(String, Option<String>)> {
        let signature = |name: &str, function: &Function| match function {
            Function::Native(native) => Some(native.signature()),
            Function::Rules(bases) => bases.iter().find(|base| !base.implicit).map(|base| {
                let names: Vec<_> = base.parameters.iter().map(|&p| self.symbols.name(p)).collect();
                format!("{name}({})", names.join(", "))
            }),
            _ => None,
        };
        let known = self.symbols.slots().filter(|(_, slot)| {
            !matches!(slot.function, Function::Undefined)
                || slot.global.is_some()
                || !slot.pending.is_empty()
        });
        known.map(|(name, slot)| (name.to_owned(), signature(name, &slot.function))).collect()
    }

    /// A line of a script, counted from 1.
    #[doc(hidden)]
    pub fn source_line(&mut self, file: &str, line: usize) -> Option<String> {
        let found = self.find_file(file, false).ok()??;
        Some(found.text.lines().nth(line.checked_sub(1)?)?.to_owned())
    }
}
