//! Applies the first rule that matches a call.

use std::rc::Rc;

use super::rule::Rule;
use super::{Code, Condition, Function, RuleBase};
use crate::expr::Symbol;
use crate::{Expr, Interpreter, Native, Result};

impl Interpreter {
    /// Calls `name` on arguments that need no more evaluation.
    #[inline(always)]
    pub(super) fn apply_rules(&mut self, name: Symbol, values: &[Expr]) -> Result<Expr> {
        let packed = self.apply_rules_packed(name, values);
        self.unpack(packed)
    }

    #[inline(never)]
    fn apply_rules_packed(&mut self, name: Symbol, values: &[Expr]) -> Expr {
        let outcome = match self.symbols[name].function.rule_base(values.len()) {
            Some(base)
                if !base.is_macro && values.len() == base.arity() && self.stack.has_room() =>
            {
                self.rewrite::<false>(name, &base.clone(), values)
            }
            _ => return self.apply_otherwise(name, values),
        };
        self.pack(outcome)
    }

    #[inline(never)]
    fn apply_otherwise(&mut self, name: Symbol, values: &[Expr]) -> Expr {
        let function = &self.symbols[name].function;
        let outcome = match (function, function.rule_base(values.len()).map(Rc::clone)) {
            (Function::Native(_), _) => self.apply(&name.into(), values),
            (Function::Foreign(body), _) => {
                let body = body.clone();
                self.in_call(true, |me| body(me, values))
            }
            (_, None) => Ok(Expr::call(name, values)),
            _ if !self.stack.has_room() => self.with_more_stack(|me| me.apply_rules(name, values)),
            (_, Some(base)) if values.len() > base.arity() => {
                self.apply_rules(name, &base.gathered(values))
            }
            (_, Some(base)) => self.rewrite::<true>(name, &base, values),
        };
        self.pack(outcome)
    }

    /// The call stays as it is if no rule matches.
    #[inline(always)]
    fn rewrite<const MACRO: bool>(
        &mut self,
        name: Symbol,
        base: &RuleBase,
        args: &[Expr],
    ) -> Result<Expr> {
        for rule in base.candidates(args) {
            if !rule.fits(args) {
                continue;
            }
            match rule.forwards_to {
                Some(native) if MACRO => return self.eval_native(native, args),
                Some(native) => {
                    let packed = self.forward(native, base, rule, args);
                    return self.unpack(packed);
                }
                None if MACRO => self.expose(args),
                None => {}
            }
            let frame = self.enter_call(base.fenced)?;
            let outcome = match self.bind(base, rule, args) {
                Ok(false) => {
                    self.leave_call(frame);
                    continue;
                }
                Ok(true) if MACRO => self.fill_in(rule.chosen().source()),
                Ok(true) => rule.chosen().run(self),
                Err(error) => Err(error),
            };
            let packed = self.pack(outcome);
            self.leave_call(frame);
            let value = self.unpack(packed)?;
            // An expansion runs where the macro was called, without the macro's variables.
            return if MACRO { self.eval_nested(&value) } else { Ok(value) };
        }
        if MACRO {
            self.expose(args);
        }
        Ok(Expr::call(name, args))
    }

    #[inline(never)]
    fn forward(&mut self, native: &Native, base: &RuleBase, rule: &Rule, args: &[Expr]) -> Expr {
        if let ([Expr::Int(a), Expr::Int(b)], Some(shortcut)) = (args, native.integer_body)
            && let Some(value) = shortcut(*a, *b)
        {
            return value;
        }
        let outcome = (native.body)(self, args).map_err(|error| match rule.body.source() {
            // The library's public names read better than the private ones behind them.
            Expr::Compound(call) if !base.from_library => self.traced(error, call),
            _ => error,
        });
        self.pack(outcome)
    }

    /// Evaluates code that was made at run time, which may lead back here without any rule.
    #[inline(never)]
    pub(crate) fn eval_nested(&mut self, expr: &Expr) -> Result<Expr> {
        self.one_level_down(|me| me.eval(expr))
    }

    #[inline(always)]
    pub(super) fn declare_parameters(&mut self, base: &RuleBase, rule: &Rule, args: &[Expr]) {
        if !base.implicit || matches!(rule.condition, Condition::Predicate(_)) {
            for (name, arg) in base.parameters.iter().zip(args) {
                self.declare_local(*name, Some(arg));
            }
        }
    }

    /// Declares the rule's variables, and tells whether its predicates hold.
    #[inline(always)]
    fn bind(&mut self, base: &RuleBase, rule: &Rule, args: &[Expr]) -> Result<bool> {
        self.declare_parameters(base, rule, args);
        match &rule.condition {
            Condition::Predicate(predicate) => {
                Ok(predicate.source().is_true() || predicate.holds(self)?)
            }
            Condition::Pattern(pattern) => pattern.bind(self, args),
        }
    }
}
