//! Evaluation as the manual describes it, with no index and no shortcut. It runs while an observer
//! watches, so that each step can be seen; and the tests compare the fast paths with it.

use super::rule::Rule;
use super::{Code, Condition, Function, RuleBase};
use crate::expr::{Compound, Symbol};
use crate::{Expr, Interpreter, Result};

impl Interpreter {
    /// The parts of `expr` are evaluated through [`Self::eval`], and so are observed in turn.
    pub(crate) fn eval_plainly(&mut self, expr: &Expr) -> Result<Expr> {
        match expr {
            _ if !self.stack.has_room() => self.with_more_stack(|me| me.eval_plainly(expr)),
            Expr::Symbol(name) => self.value_of(*name),
            Expr::Compound(call) => {
                self.call_plainly(call).map_err(|error| self.traced(error, call))
            }
            _ => Ok(expr.clone()),
        }
    }

    fn call_plainly(&mut self, call: &Compound) -> Result<Expr> {
        let args = call.args();
        let Some(name) = call.head().as_symbol() else {
            return self.eval_unnamed(call.head(), &args);
        };
        self.load_pending(name)?;
        let held = match &self.symbols[name].function {
            Function::Native(native) if !native.accepts(args.len()) => {
                return Err(native.wrong_count(args.len()));
            }
            Function::Native(native) if native.holds_arguments => !0,
            function => function.rule_base(args.len()).map_or(0, |base| base.held),
        };
        let values = self.eval_all(&args, held)?;
        self.apply(call.head(), &values)
    }

    pub(super) fn rewrite_plainly(
        &mut self,
        name: Symbol,
        base: &RuleBase,
        args: &[Expr],
    ) -> Result<Expr> {
        if args.len() > base.arity() {
            return self.rewrite_plainly(name, base, &base.gathered(args));
        }
        for (number, rule) in base.rules().enumerate() {
            let outcome = self.in_call(base.fenced, |me| {
                me.note_rule(number, false);
                if !me.matches_plainly(base, rule, args)? {
                    return Ok(None);
                }
                me.note_rule(number, true);
                let body = rule.chosen();
                if base.is_macro { me.fill_in(body.source()) } else { body.run(me) }.map(Some)
            })?;
            if let Some(value) = outcome {
                return if base.is_macro { self.eval_nested(&value) } else { Ok(value) };
            }
        }
        Ok(Expr::call(name, args))
    }

    fn matches_plainly(&mut self, base: &RuleBase, rule: &Rule, args: &[Expr]) -> Result<bool> {
        self.declare_parameters(base, rule, args);
        match &rule.condition {
            Condition::Predicate(predicate) => predicate.holds(self),
            Condition::Pattern(pattern) => pattern.matches_plainly(self, args),
        }
    }
}
