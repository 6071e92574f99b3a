//! One rule: when it applies, and what it gives.

use std::rc::Rc;

use super::counting::Counter;
use super::{Code, Function, Pattern, RuleBase, Warming};
use crate::expr::{Classes, sym};
use crate::symbols::Symbols;
use crate::{Expr, Native};

pub(crate) enum Condition {
    /// An expression in the rule base's parameters, as `Rule` gives it.
    Predicate(Warming),
    Pattern(Rc<Pattern>),
}

pub(super) struct Rule {
    pub(super) precedence: i64,
    pub(super) condition: Condition,
    pub(super) body: Warming,
    /// The body only passes the arguments on to this function, and the condition evaluates nothing.
    /// Calling the function directly then does the same as binding variables and evaluating the
    /// body, because a native function cannot be redefined.
    pub(super) forwards_to: Option<&'static Native>,
    counter: Option<Counter>,
}

impl Rule {
    pub(super) fn new(
        precedence: i64,
        condition: Condition,
        body: Expr,
        counter: Option<Counter>,
        base: &RuleBase,
        symbols: &Symbols,
    ) -> Self {
        // A shortcut would pass the counter by.
        let forwards_to =
            forwarding(&condition, &body, base, symbols).filter(|_| counter.is_none());
        Self { precedence, condition, body: Warming::new(&body), forwards_to, counter }
    }

    /// The body of a rule that has matched.
    #[inline(always)]
    pub(super) fn chosen(&self) -> &Warming {
        if let Some(counter) = &self.counter {
            counter.update(|count| count + 1);
        }
        &self.body
    }

    pub(super) fn classes(&self, position: usize) -> Classes {
        match &self.condition {
            Condition::Predicate(_) => Classes::ALL,
            Condition::Pattern(pattern) => pattern.classes(position),
        }
    }

    #[inline(always)]
    pub(super) fn fits(&self, args: &[Expr]) -> bool {
        match &self.condition {
            Condition::Predicate(_) => true,
            Condition::Pattern(pattern) => pattern.fits(args),
        }
    }
}

fn forwarding(
    condition: &Condition,
    body: &Expr,
    base: &RuleBase,
    symbols: &Symbols,
) -> Option<&'static Native> {
    let call = body.as_compound()?;
    let Function::Native(native) = symbols[call.head().as_symbol()?].function else { return None };
    let variables = match condition {
        Condition::Predicate(predicate) => {
            predicate.source().is_true().then(|| base.parameters.to_vec())?
        }
        Condition::Pattern(pattern) => pattern.plain_variables()?,
    };
    let passed = |arg: &Expr| match base.is_macro {
        true => arg.operands(sym::AT).and_then(|[name]| name.as_symbol()),
        false => arg.as_symbol(),
    };
    let distinct = variables.iter().enumerate().all(|(at, name)| !variables[..at].contains(name));
    let passes_all = call.args().iter().map(passed).eq(variables.iter().copied().map(Some));
    // A function's locals show through to whatever a native function evaluates or looks up.
    let same_scope = base.is_macro || !native.sees_locals;
    (distinct && passes_all && same_scope && native.accepts(variables.len())).then_some(native)
}
