//! The evaluator. It walks expressions as they are, so code that a script builds or runs once costs
//! nothing to prepare. Patterns are compiled at once, and bodies and loops when they are run again.

mod backquote;
mod code;
mod counting;
mod definitions;
mod limits;
mod pattern;
mod plain;
mod private;
mod rewrite;
mod rule;
mod rule_base;
mod variables;

use std::rc::Rc;

pub(crate) use code::{Code, Runner, Warming, runner};
pub(crate) use counting::Counted;
pub use counting::RuleCount;
pub(crate) use definitions::Declaration;
pub(crate) use limits::Limits;
pub(crate) use pattern::Pattern;
pub(crate) use rule::Condition;
pub(crate) use rule_base::RuleBase;
pub(crate) use variables::Locals;

use crate::expr::{Compound, Symbol, sym};
use crate::{Error, Expr, Frame, Interpreter, Native, Result};

/// What calling a name does.
pub(crate) enum Function {
    /// The call stays, with its arguments evaluated.
    Undefined,
    Native(&'static Native),
    Foreign(crate::ForeignFunction),
    /// A rule base for each arity.
    Rules(Vec<Rc<RuleBase>>),
}

impl Function {
    /// The rule base that takes `count` arguments.
    #[inline(always)]
    pub(crate) fn rule_base(&self, count: usize) -> Option<&Rc<RuleBase>> {
        match self {
            Self::Rules(bases) => bases.iter().find(|base| base.accepts(count)),
            _ => None,
        }
    }
}

impl Interpreter {
    /// Evaluates an expression.
    #[inline(always)]
    pub fn eval(&mut self, expr: &Expr) -> Result<Expr> {
        match expr {
            _ if self.watch.is_on() => self.eval_observed(expr),
            Expr::Int(n) => Ok(Expr::Int(*n)),
            Expr::Symbol(name) => self.value_of(*name),
            Expr::Compound(call) => self.eval_call(call),
            _ => Ok(expr.clone()),
        }
    }

    fn eval_call(&mut self, call: &Compound) -> Result<Expr> {
        if !self.stack.has_room() {
            return self.with_more_stack(|me| me.eval_call(call));
        }
        let args = call.args();
        let result = match call.head() {
            Expr::Symbol(name) => self.eval_named(*name, &args),
            head => self.eval_unnamed(head, &args),
        };
        result.map_err(|error| self.traced(error, call))
    }

    #[inline(always)]
    fn eval_named(&mut self, name: Symbol, args: &[Expr]) -> Result<Expr> {
        self.load_pending(name)?;
        let function = &self.symbols[name].function;
        if let Function::Native(native) = function {
            return self.eval_native(native, args);
        }
        match function.rule_base(args.len()) {
            Some(base) if base.is_macro => self.apply_rules(name, args),
            // The rule base is looked up again afterwards: an argument may have changed it.
            base => self.with_values(args, base.map_or(0, |base| base.held), |me, values| {
                me.apply_rules(name, values)
            }),
        }
    }

    #[inline(never)]
    fn eval_unnamed(&mut self, head: &Expr, args: &[Expr]) -> Result<Expr> {
        self.expose(std::slice::from_ref(head));
        self.with_values(args, 0, |me, values| match pure_function(head) {
            Some(_) => me.apply(head, values),
            None => Ok(Expr::call(head.clone(), values)),
        })
    }

    #[inline(always)]
    fn eval_native(&mut self, native: &'static Native, args: &[Expr]) -> Result<Expr> {
        if !native.accepts(args.len()) {
            Err(native.wrong_count(args.len()))
        } else if native.holds_arguments {
            if native.runner.is_none() {
                self.expose(args);
            }
            (native.body)(self, args)
        } else {
            self.eval_strict_native(native, args)
        }
    }

    #[inline(never)]
    fn eval_strict_native(&mut self, native: &'static Native, args: &[Expr]) -> Result<Expr> {
        self.with_values(args, 0, |me, values| {
            if let ([Expr::Int(a), Expr::Int(b)], Some(shortcut)) = (values, native.integer_body)
                && let Some(value) = shortcut(*a, *b)
            {
                return Ok(value);
            }
            (native.body)(me, values)
        })
    }

    /// Evaluates the arguments, but those whose bit is set in `held`, and hands them to `then`.
    #[inline(always)]
    fn with_values(
        &mut self,
        args: &[Expr],
        held: u64,
        then: impl Fn(&mut Self, &[Expr]) -> Result<Expr>,
    ) -> Result<Expr> {
        match (args, held) {
            ([a], 0) => {
                let values = [self.eval(a)?];
                then(self, &values)
            }
            ([a, b], 0) => {
                let values = [self.eval(a)?, self.eval(b)?];
                then(self, &values)
            }
            _ => {
                let values = self.eval_all(args, held)?;
                then(self, &values)
            }
        }
    }

    #[inline(never)]
    pub(crate) fn eval_all(&mut self, args: &[Expr], held: u64) -> Result<Vec<Expr>> {
        if held != 0 {
            self.expose(args);
        }
        let mut values = Vec::with_capacity(args.len());
        for (position, arg) in args.iter().enumerate() {
            let is_held = held >> position.min(63) & 1 != 0;
            values.push(if is_held { arg.clone() } else { self.eval(arg)? });
        }
        Ok(values)
    }

    /// Calls a function, given by name or as a pure function, without evaluating `values` again.
    pub(crate) fn apply(&mut self, function: &Expr, values: &[Expr]) -> Result<Expr> {
        if !self.stack.has_room() {
            return self.with_more_stack(|me| me.apply(function, values));
        }
        if let Some((parameters, body)) = pure_function(function) {
            return self.apply_pure(&parameters, &body, values);
        }
        let name = self.function_name(function)?;
        self.load_pending(name)?;
        match self.symbols[name].function {
            Function::Native(native) if native.accepts(values.len()) => (native.body)(self, values),
            Function::Native(native) => Err(native.wrong_count(values.len())),
            ref function => match function.rule_base(values.len()) {
                Some(base) if self.watch.is_on() => {
                    self.rewrite_plainly(name, &base.clone(), values)
                }
                _ => self.apply_rules(name, values),
            },
        }
    }

    pub(crate) fn function_name(&mut self, function: &Expr) -> Result<Symbol> {
        match function {
            Expr::Symbol(name) => Ok(*name),
            Expr::Text(name) => Ok(self.symbols.intern(name.as_str())),
            _ => Err(Error::new(format!("{} is not a function", self.brief(function)))),
        }
    }

    /// The body sees the locals of whoever applies it.
    fn apply_pure(&mut self, parameters: &Expr, body: &Expr, values: &[Expr]) -> Result<Expr> {
        let names = parameters.as_compound().map(Compound::args);
        let names = names.as_deref().unwrap_or_default();
        if names.len() != values.len() || names.iter().any(|name| name.as_symbol().is_none()) {
            let (parameters, count) = (self.brief(parameters), values.len());
            return Err(Error::new(format!("the parameters {parameters} are not {count} names")));
        }
        self.in_call(false, |me| {
            for (name, value) in names.iter().filter_map(Expr::as_symbol).zip(values) {
                me.declare_local(name, Some(value));
            }
            me.eval(body)
        })
    }

    #[cold]
    fn with_more_stack(&mut self, step: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let outer = self.stack;
        let result = outer.extend(|inner| {
            self.stack = inner;
            if inner.size() > outer.size() {
                self.check_memory(0)?;
            }
            step(self)
        });
        self.stack = outer;
        result
    }

    /// Notes on an error that it passed through `call`.
    #[cold]
    fn traced(&self, error: Error, call: &Compound) -> Error {
        let origin = call.origin();
        error
            .within(|| Frame {
                function: match call.head() {
                    Expr::Symbol(name) => self.symbols.name(*name).to_owned(),
                    head => self.brief(head),
                },
                in_library: self.library.contains(origin),
                user_defined: call.head().as_symbol().is_some_and(|name| {
                    let base = self.symbols[name].function.rule_base(call.len());
                    base.is_some_and(|base| !base.from_library)
                }),
                location: self.library.locate(origin),
            })
            // A user wants to know which line of their own failed, not which line of the library.
            .or_located(|| (!self.library.contains(origin)).then(|| self.library.locate(origin))?)
    }
}

/// The parameter list and body of `{{x}, body}` or `Lambda({x}, body)`.
pub(crate) fn pure_function(function: &Expr) -> Option<(Expr, Expr)> {
    match &*function.as_compound()?.args() {
        [parameters, body] if parameters.as_call_of(sym::LIST).is_some() => {
            Some((parameters.clone(), body.clone()))
        }
        _ => None,
    }
}
