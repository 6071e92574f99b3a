//! Applies the first rule that matches a call.

use super::rule::Rule;
use super::{Condition, Function, RuleBase};
use crate::expr::Symbol;
use crate::{Expr, ForeignFunction, Interpreter, Result};

impl Interpreter {
    /// Calls `name` on arguments that need no more evaluation.
    #[inline(always)]
    pub(super) fn apply_rules(&mut self, name: Symbol, values: &[Expr]) -> Result<Expr> {
        let Some(base) = self.symbols[name].function.rule_base(values.len()) else {
            return match &self.symbols[name].function {
                Function::Foreign(body) => self.apply_foreign(&body.clone(), values),
                _ => Ok(Expr::call(name, values)),
            };
        };
        if let ([Expr::Int(a), Expr::Int(b)], Some(shortcut)) = (values, base.integer_body)
            && let Some(value) = shortcut(*a, *b)
        {
            return Ok(value);
        }
        self.rewrite(name, &base.clone(), values)
    }

    /// The call stays as it is if no rule matches.
    #[inline(never)]
    pub(super) fn rewrite(&mut self, name: Symbol, base: &RuleBase, args: &[Expr]) -> Result<Expr> {
        if args.len() > base.arity() {
            return self.rewrite_listed(name, base, args);
        }
        for rule in base.candidates(args) {
            if !rule.fits(args) {
                continue;
            }
            match rule.forwards_to {
                Some(native) if base.is_macro => return self.eval_native(native, args),
                Some(native) => {
                    return (native.body)(self, args).map_err(|error| match &rule.body {
                        // The library's public names read better than the private ones behind them.
                        Expr::Compound(call) if !base.from_library => self.traced(error, call),
                        _ => error,
                    });
                }
                None => {}
            }
            let outcome = self.in_call(base.fenced, |me| {
                if !me.bind(base, rule, args)? {
                    Ok(None)
                } else if base.is_macro {
                    me.fill_in(&rule.body).map(Some)
                } else {
                    me.eval(&rule.body).map(Some)
                }
            })?;
            match outcome {
                // An expansion runs where the macro was called, without the macro's variables.
                Some(expansion) if base.is_macro => return self.eval_nested(&expansion),
                Some(value) => return Ok(value),
                None => {}
            }
        }
        Ok(Expr::call(name, args))
    }

    #[inline(never)]
    fn rewrite_listed(&mut self, name: Symbol, base: &RuleBase, args: &[Expr]) -> Result<Expr> {
        self.rewrite(name, base, &base.gathered(args))
    }

    #[inline(never)]
    fn apply_foreign(&mut self, body: &ForeignFunction, values: &[Expr]) -> Result<Expr> {
        self.in_call(true, |me| body(me, values))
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
                self.declare_local(*name, Some(arg.clone()));
            }
        }
    }

    /// Declares the rule's variables, and tells whether its predicates hold.
    #[inline(always)]
    fn bind(&mut self, base: &RuleBase, rule: &Rule, args: &[Expr]) -> Result<bool> {
        self.declare_parameters(base, rule, args);
        match &rule.condition {
            Condition::Predicate(predicate) => {
                Ok(predicate.is_true() || self.eval(predicate)?.is_true())
            }
            Condition::Pattern(pattern) => pattern.bind(self, args),
        }
    }
}
