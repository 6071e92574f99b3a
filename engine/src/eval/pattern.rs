//! Patterns, compiled once into matchers.
//!
//! Matching has two phases. The first checks shape and core type tests and has no effect, so most
//! rules are rejected before any variable is bound. The second binds, then evaluates predicates.

use crate::expr::{Classes, Compound, Symbol, sym};
use crate::number::Number;
use crate::{Error, Expr, Interpreter, Result};

use super::Function;

const MAX_DEPTH: usize = 200;

/// What a list of arguments must look like.
pub(crate) struct Pattern {
    arguments: Box<[Matcher]>,
    /// The predicates of variables in order, then the post-predicates.
    predicates: Box<[Expr]>,
    /// The tests that the matchers make by themselves, as they are written.
    type_tests: Box<[(Symbol, Symbol)]>,
    has_post_predicate: bool,
}

enum Matcher {
    /// The first mention of a variable.
    Bind(Symbol, Classes),
    /// A later mention, which must be equal.
    Repeat(Symbol),
    Atom(Expr),
    /// `-1` is parsed as a call but evaluates to a number; it matches both.
    Negative(Expr, Expr),
    Call(Expr, Box<[Matcher]>),
}

impl Pattern {
    pub(crate) fn compile(
        interpreter: &Interpreter,
        arguments: &[Expr],
        conditions: &[Expr],
    ) -> Result<Self> {
        let mut compiler = Compiler {
            interpreter,
            variables: Vec::new(),
            predicates: Vec::new(),
            type_tests: Vec::new(),
        };
        let arguments = compiler.all(arguments, 0)?;
        let mut predicates = compiler.predicates;
        predicates.extend(conditions.iter().filter(|condition| !condition.is_true()).cloned());
        Ok(Self {
            arguments,
            predicates: predicates.into(),
            type_tests: compiler.type_tests.into(),
            has_post_predicate: !conditions.iter().all(Expr::is_true),
        })
    }

    /// The classes outside which the argument at `position` cannot match.
    pub(super) fn classes(&self, position: usize) -> Classes {
        match self.arguments.get(position) {
            Some(Matcher::Bind(_, classes)) => *classes,
            Some(Matcher::Atom(atom)) => Classes::like(atom),
            Some(Matcher::Call(Expr::Symbol(head), _)) => Classes::calls_of(*head),
            _ => Classes::ALL,
        }
    }

    /// The variables, if the pattern is just one for each argument with no predicate to evaluate.
    pub(super) fn plain_variables(&self) -> Option<Vec<Symbol>> {
        let variable = |matcher: &Matcher| match matcher {
            Matcher::Bind(name, _) => Some(*name),
            _ => None,
        };
        self.arguments
            .iter()
            .map(variable)
            .collect::<Option<_>>()
            .filter(|_| self.predicates.is_empty())
    }

    /// The first phase.
    #[inline(always)]
    pub(crate) fn fits(&self, args: &[Expr]) -> bool {
        all_fit::<true>(&self.arguments, args)
    }

    /// The second phase without its predicates. False if a repeated variable differs.
    #[inline(always)]
    pub(crate) fn bind_variables(
        &self,
        interpreter: &mut Interpreter,
        args: &[Expr],
    ) -> Result<bool> {
        bind_all(&self.arguments, interpreter, args)
    }

    /// The second phase, for arguments that fit. The variables are left in the current block.
    #[inline(always)]
    pub(crate) fn bind(&self, interpreter: &mut Interpreter, args: &[Expr]) -> Result<bool> {
        if !self.bind_variables(interpreter, args)? {
            return Ok(false);
        }
        for predicate in &self.predicates {
            if !interpreter.eval(predicate)?.is_true() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Both phases, with every test evaluated. One that is not written counts as `True`.
    pub(super) fn matches_plainly(
        &self,
        interpreter: &mut Interpreter,
        args: &[Expr],
    ) -> Result<bool> {
        if !all_fit::<false>(&self.arguments, args) || !self.bind_variables(interpreter, args)? {
            return Ok(false);
        }
        let type_tests =
            self.type_tests.iter().map(|&(test, name)| Expr::call(test, [name.into()]));
        let implied = (!self.has_post_predicate).then_some(Expr::TRUE);
        for test in type_tests.chain(self.predicates.iter().cloned()).chain(implied) {
            if !interpreter.eval(&test)?.is_true() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[inline(always)]
fn all_fit<const TYPED: bool>(matchers: &[Matcher], args: &[Expr]) -> bool {
    matchers.len() == args.len()
        && matchers.iter().zip(args).all(|(matcher, arg)| match matcher {
            Matcher::Bind(_, classes) => {
                !TYPED || *classes == Classes::ALL || classes.contains(arg)
            }
            Matcher::Repeat(_) => true,
            Matcher::Atom(atom) => atom.same_atom(arg),
            Matcher::Negative(number, magnitude) => is_negative(number, magnitude, arg),
            Matcher::Call(head, inner) => call_fits::<TYPED>(head, inner, arg),
        })
}

fn is_negative(number: &Expr, magnitude: &Expr, arg: &Expr) -> bool {
    number.same_atom(arg) || arg.operands(sym::MINUS).is_some_and(|[x]| magnitude.same_atom(&x))
}

fn call_fits<const TYPED: bool>(head: &Expr, matchers: &[Matcher], arg: &Expr) -> bool {
    arg.as_compound()
        .is_some_and(|call| head.same_atom(call.head()) && all_fit::<TYPED>(matchers, &call.args()))
}

#[inline(always)]
fn bind_all(matchers: &[Matcher], interpreter: &mut Interpreter, args: &[Expr]) -> Result<bool> {
    for (matcher, arg) in matchers.iter().zip(args) {
        match (matcher, arg) {
            (Matcher::Bind(name, _), _) => interpreter.declare_local(*name, Some(arg.clone())),
            (Matcher::Repeat(name), _) if !interpreter.value_of(*name)?.equals(arg)? => {
                return Ok(false);
            }
            (Matcher::Call(_, inner), Expr::Compound(call))
                if !bind_call(inner, interpreter, call)? =>
            {
                return Ok(false);
            }
            _ => {}
        }
    }
    Ok(true)
}

fn bind_call(matchers: &[Matcher], interpreter: &mut Interpreter, call: &Compound) -> Result<bool> {
    bind_all(matchers, interpreter, &call.args())
}

struct Compiler<'a> {
    interpreter: &'a Interpreter,
    variables: Vec<Symbol>,
    predicates: Vec<Expr>,
    type_tests: Vec<(Symbol, Symbol)>,
}

impl Compiler<'_> {
    fn all(&mut self, patterns: &[Expr], depth: usize) -> Result<Box<[Matcher]>> {
        if depth > MAX_DEPTH {
            return Err(Error::new(format!("the pattern is nested over {MAX_DEPTH} levels deep")));
        }
        patterns.iter().map(|pattern| self.one(pattern, depth)).collect()
    }

    fn one(&mut self, pattern: &Expr, depth: usize) -> Result<Matcher> {
        let Some(call) = pattern.as_compound() else { return Ok(Matcher::Atom(pattern.clone())) };
        let is = |head| call.head().is(head);
        Ok(match &*call.args() {
            [Expr::Symbol(name)] if is(sym::UNDERSCORE) => self.variable(*name, None),
            [Expr::Symbol(name), test] if is(sym::UNDERSCORE) => self.variable(*name, Some(test)),
            [magnitude]
                if is(sym::MINUS)
                    && let Some(number) = Number::of(magnitude) =>
            {
                Matcher::Negative(number.negate(), magnitude.clone())
            }
            args => Matcher::Call(call.head().clone(), self.all(args, depth + 1)?),
        })
    }

    /// `x_Test` asks for `Test(x)`, and `x_Test(a)` for `Test(a, x)`.
    fn variable(&mut self, name: Symbol, test: Option<&Expr>) -> Matcher {
        let is_new = !self.variables.contains(&name);
        let classes = test.and_then(|test| self.core_test(test)).filter(|_| is_new);
        if let (Some(test), None) = (test, classes) {
            let (head, mut args) = match test {
                Expr::Compound(call) => (call.head(), call.to_vec()),
                _ => (test, Vec::new()),
            };
            args.push(name.into());
            self.predicates.push(Expr::call(head.clone(), args));
        }
        self.type_tests
            .extend(classes.and(test).and_then(Expr::as_symbol).map(|test| (test, name)));
        if is_new {
            self.variables.push(name);
            Matcher::Bind(name, classes.unwrap_or(Classes::ALL))
        } else {
            Matcher::Repeat(name)
        }
    }

    /// Sound to inline, because a core function cannot be redefined.
    fn core_test(&self, test: &Expr) -> Option<Classes> {
        match self.interpreter.symbols[test.as_symbol()?].function {
            Function::Native(native) => native.tests_for,
            _ => None,
        }
    }
}
