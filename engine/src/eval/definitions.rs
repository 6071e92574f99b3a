//! Declaring, changing and retracting rule bases.

use std::rc::Rc;

use super::rule::Rule;
use super::{Code, Condition, Function, RuleBase};
use crate::expr::{Compound, Symbol};
use crate::{Error, Expr, Interpreter, Result};

/// The kind of a new rule base.
#[derive(Clone, Copy, Default)]
pub(crate) struct Declaration {
    pub(crate) listed: bool,
    pub(crate) is_macro: bool,
}

impl Interpreter {
    pub(crate) fn declare(
        &mut self,
        name: Symbol,
        parameters: &[Expr],
        kind: Declaration,
    ) -> Result<()> {
        let not_a_name =
            |found| Error::new(format!("a parameter must be a name, but is {}", self.brief(found)));
        let names = parameters.iter().map(|name| name.as_symbol().ok_or_else(|| not_a_name(name)));
        let names: Rc<[Symbol]> = names.collect::<Result<_>>()?;
        if kind.listed && names.is_empty() {
            return Err(Error::new("further arguments need a parameter to take them"));
        }
        self.add_rule_base(name, RuleBase::new(names, kind.listed, kind.is_macro))
    }

    /// Makes sure that `name` has a rule base of this arity, with made-up parameters if need be.
    pub(crate) fn declare_implicitly(&mut self, name: Symbol, arity: usize) -> Result<()> {
        if self.find_rule_base(name, arity)?.is_some() {
            return Ok(());
        }
        let names = (1..=arity).map(|position| self.symbols.intern(&format!("arg{position}")));
        let mut base = RuleBase::new(names.collect(), false, false);
        base.implicit = true;
        self.add_rule_base(name, base)
    }

    fn add_rule_base(&mut self, name: Symbol, mut base: RuleBase) -> Result<()> {
        base.from_library = self.library.is_loading();
        let Some(bases) = self.rule_bases_mut(name)? else { return Ok(()) };
        let clashes =
            |other: &Rc<RuleBase>| other.accepts(base.arity()) || base.accepts(other.arity());
        // A script need not know every name in the library: its own declaration takes over.
        bases.retain(|other| !(clashes(other) && other.from_library && !base.from_library));
        if bases.iter().any(clashes) {
            let (name, arity) = (self.symbols.name(name), base.arity());
            return Err(Error::new(format!("{name} already has a rule base of arity {arity}")));
        }
        bases.push(Rc::new(base));
        Ok(())
    }

    /// `left` is what was written to say when it applies, if that is a call.
    pub(crate) fn add_rule(
        &mut self,
        name: Symbol,
        arity: usize,
        precedence: i64,
        condition: Condition,
        left: Option<&Compound>,
        body: &Expr,
    ) -> Result<()> {
        let Some(base) = self.find_rule_base(name, arity)? else {
            return self.change_rule_base(name, arity, |_| {});
        };
        let counter = self.counter(name, left, body);
        let rule = Rule::new(precedence, condition, body.clone(), counter, &base, &self.symbols);
        // Released first, or the change would copy the rule base.
        drop(base);
        self.change_rule_base(name, arity, |base| base.insert(rule))
    }

    pub(crate) fn retract(&mut self, name: Symbol, arity: usize) -> Result<()> {
        if let Some(bases) = self.rule_bases_mut(name)? {
            bases.retain(|base| !base.accepts(arity));
        }
        Ok(())
    }

    pub(crate) fn find_rule_base(
        &mut self,
        name: Symbol,
        arity: usize,
    ) -> Result<Option<Rc<RuleBase>>> {
        self.load_pending(name)?;
        Ok(self.symbols[name].function.rule_base(arity).cloned())
    }

    /// The bodies of the rules for a function that is not the library's.
    #[doc(hidden)]
    pub fn own_rule_bodies(&mut self, name: &str) -> Vec<Expr> {
        let name = self.symbols.intern(name);
        let Function::Rules(bases) = &self.symbols[name].function else { return Vec::new() };
        let rules = bases.iter().filter(|base| !base.from_library).flat_map(|base| base.rules());
        rules.map(|rule| rule.body.source().clone()).collect()
    }

    pub(crate) fn change_rule_base(
        &mut self,
        name: Symbol,
        arity: usize,
        change: impl FnOnce(&mut RuleBase),
    ) -> Result<()> {
        let Some(bases) = self.rule_bases_mut(name)? else { return Ok(()) };
        match bases.iter_mut().find(|base| base.accepts(arity)) {
            Some(base) => change(Rc::make_mut(base)),
            None => return Err(self.no_rule_base(name, arity)),
        }
        Ok(())
    }

    pub(crate) fn no_rule_base(&self, name: Symbol, arity: usize) -> Error {
        Error::new(format!("{} has no rule base of arity {arity}", self.symbols.name(name)))
    }

    /// The rule bases of `name`, the library's included. `None` for a native function: rules for
    /// one are accepted, as they always were, but could never apply.
    pub(crate) fn rule_bases_mut(
        &mut self,
        name: Symbol,
    ) -> Result<Option<&mut Vec<Rc<RuleBase>>>> {
        self.load_pending(name)?;
        let function = self.symbols[name].function_to_change();
        if matches!(function, Function::Undefined) {
            *function = Function::Rules(Vec::new());
        }
        Ok(match function {
            Function::Rules(bases) => Some(bases),
            _ => None,
        })
    }
}
