//! Patterns, compiled once into matchers.
//!
//! Matching has two phases. The first checks shape and core type tests and has no effect, so most
//! rules are rejected before any variable is bound. The second binds, then evaluates predicates.

use crate::expr::{Classes, Compound, Symbol, sym};
use crate::number::Number;
use crate::{Error, Expr, Interpreter, Result};

use super::{Code, Function, Warming};

const MAX_DEPTH: usize = 200;

/// What a list of arguments must look like.
pub(crate) struct Pattern {
    arguments: Level,
    /// The predicates of variables in order, then the post-predicates.
    predicates: Box<[Warming]>,
    /// The tests that the first phase makes by itself, as they are written.
    type_tests: Box<[(Symbol, Symbol)]>,
    has_post_predicate: bool,
}

/// The arguments of one call. Each phase lists only the positions at which it has work to do.
#[derive(Default)]
struct Level {
    count: usize,
    tests: Vec<(usize, Test)>,
    /// The first mention of each variable.
    variables: Vec<(usize, Symbol)>,
    /// Some test is of a call, or of a later mention.
    binds_further: bool,
}

#[repr(u8)]
enum Test {
    Type(Classes),
    /// A later mention of a variable, which must be equal.
    Repeat(Symbol),
    Atom(Expr),
    /// `-1` is parsed as a call but evaluates to a number; it matches both.
    Negative(Expr, Expr),
    Call(Expr, Level),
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
        let arguments = compiler.level(arguments, 0)?;
        let written = conditions.iter().filter(|condition| !condition.is_true());
        Ok(Self {
            arguments,
            predicates: compiler.predicates.iter().chain(written).map(Warming::new).collect(),
            type_tests: compiler.type_tests.into(),
            has_post_predicate: !conditions.iter().all(Expr::is_true),
        })
    }

    /// The classes outside which the argument at `position` cannot match.
    pub(super) fn classes(&self, position: usize) -> Classes {
        match self.arguments.tests.iter().find(|(at, _)| *at == position) {
            Some((_, Test::Type(classes))) => *classes,
            Some((_, Test::Atom(atom))) => Classes::like(atom),
            Some((_, Test::Call(Expr::Symbol(head), _))) => Classes::calls_of(*head),
            _ => Classes::ALL,
        }
    }

    /// The variables, if the pattern is just one for each argument with no predicate to evaluate.
    pub(super) fn plain_variables(&self) -> Option<Vec<Symbol>> {
        let Level { count, variables, .. } = &self.arguments;
        let is_plain = variables.len() == *count && self.predicates.is_empty();
        is_plain.then(|| variables.iter().map(|&(_, name)| name).collect())
    }

    /// The first phase.
    #[inline(always)]
    pub(crate) fn fits(&self, args: &[Expr]) -> bool {
        self.arguments.fits::<true>(args)
    }

    /// The second phase without its predicates. False if a repeated variable differs.
    #[inline(always)]
    pub(crate) fn bind_variables(
        &self,
        interpreter: &mut Interpreter,
        args: &[Expr],
    ) -> Result<bool> {
        self.arguments.bind(interpreter, args)
    }

    /// The second phase, for arguments that fit. The variables are left in the current block.
    #[inline(always)]
    pub(crate) fn bind(&self, interpreter: &mut Interpreter, args: &[Expr]) -> Result<bool> {
        if !self.bind_variables(interpreter, args)? {
            return Ok(false);
        }
        for predicate in &self.predicates {
            if !predicate.holds(interpreter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Both phases, with every test evaluated. A post-predicate that is not written is `True`.
    pub(super) fn matches_plainly(
        &self,
        interpreter: &mut Interpreter,
        args: &[Expr],
    ) -> Result<bool> {
        if !self.arguments.fits::<false>(args) || !self.bind_variables(interpreter, args)? {
            return Ok(false);
        }
        let type_tests =
            self.type_tests.iter().map(|&(test, name)| Expr::call(test, [name.into()]));
        let predicates = self.predicates.iter().map(|predicate| predicate.source().clone());
        for test in
            type_tests.chain(predicates).chain((!self.has_post_predicate).then_some(Expr::TRUE))
        {
            if !test.holds(interpreter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Level {
    #[inline(always)]
    fn fits<const TYPED: bool>(&self, args: &[Expr]) -> bool {
        if args.len() != self.count {
            return false;
        }
        for (position, test) in &self.tests {
            let fits = match (test, &args[*position]) {
                (Test::Call(head, inner), Expr::Compound(call)) => {
                    head.same_atom(call.head())
                        && if inner.tests.is_empty() {
                            call.len() == inner.count
                        } else {
                            inner.fits_call::<TYPED>(call)
                        }
                }
                (Test::Call(..), _) => false,
                (Test::Type(classes), arg) => !TYPED || classes.contains(arg),
                (Test::Atom(atom), arg) => atom.same_atom(arg),
                (Test::Negative(number, magnitude), arg) => is_negative(number, magnitude, arg),
                (Test::Repeat(_), _) => true,
            };
            if !fits {
                return false;
            }
        }
        true
    }

    fn fits_call<const TYPED: bool>(&self, call: &Compound) -> bool {
        self.fits::<TYPED>(&call.args())
    }

    #[inline(always)]
    fn bind(&self, interpreter: &mut Interpreter, args: &[Expr]) -> Result<bool> {
        self.bind_own(interpreter, args);
        if self.binds_further { self.bind_further(interpreter, args) } else { Ok(true) }
    }

    #[inline(always)]
    fn bind_own(&self, interpreter: &mut Interpreter, args: &[Expr]) {
        for &(position, name) in &self.variables {
            interpreter.declare_local(name, Some(&args[position]));
        }
    }

    fn bind_call(&self, interpreter: &mut Interpreter, call: &Compound) -> Result<bool> {
        self.bind(interpreter, &call.args())
    }

    #[inline(always)]
    fn bind_further(&self, interpreter: &mut Interpreter, args: &[Expr]) -> Result<bool> {
        for (position, test) in &self.tests {
            let agrees = match (test, &args[*position]) {
                (Test::Call(_, inner), Expr::Compound(call)) if inner.binds_further => {
                    inner.bind_call(interpreter, call)?
                }
                (Test::Call(_, inner), Expr::Compound(call)) => {
                    inner.bind_own(interpreter, &call.args());
                    true
                }
                (Test::Repeat(name), arg) => repeats(*name, interpreter, arg)?,
                _ => true,
            };
            if !agrees {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn is_negative(number: &Expr, magnitude: &Expr, arg: &Expr) -> bool {
    number.same_atom(arg) || arg.operands(sym::MINUS).is_some_and(|[x]| magnitude.same_atom(&x))
}

#[inline(never)]
fn repeats(name: Symbol, interpreter: &mut Interpreter, arg: &Expr) -> Result<bool> {
    interpreter.value_of(name)?.equals(arg)
}

struct Compiler<'a> {
    interpreter: &'a Interpreter,
    variables: Vec<Symbol>,
    predicates: Vec<Expr>,
    type_tests: Vec<(Symbol, Symbol)>,
}

impl Compiler<'_> {
    fn level(&mut self, patterns: &[Expr], depth: usize) -> Result<Level> {
        if depth > MAX_DEPTH {
            return Err(Error::limit(format!(
                "the pattern is nested over {MAX_DEPTH} levels deep"
            )));
        }
        let mut level = Level { count: patterns.len(), ..Level::default() };
        for (position, pattern) in patterns.iter().enumerate() {
            let (variable, test) = self.one(pattern, depth)?;
            level.binds_further |= matches!(test, Some(Test::Call(..) | Test::Repeat(_)));
            level.variables.extend(variable.map(|name| (position, name)));
            level.tests.reserve_exact(usize::from(test.is_some()) * (patterns.len() - position));
            level.tests.extend(test.map(|test| (position, test)));
        }
        Ok(level)
    }

    fn one(&mut self, pattern: &Expr, depth: usize) -> Result<(Option<Symbol>, Option<Test>)> {
        let Some(call) = pattern.as_compound() else {
            return Ok((None, Some(Test::Atom(pattern.clone()))));
        };
        let is = |head| call.head().is(head);
        Ok(match &*call.args() {
            [Expr::Symbol(name)] if is(sym::UNDERSCORE) => self.variable(*name, None),
            [Expr::Symbol(name), test] if is(sym::UNDERSCORE) => self.variable(*name, Some(test)),
            [magnitude]
                if is(sym::MINUS)
                    && let Some(number) = Number::of(magnitude) =>
            {
                (None, Some(Test::Negative(number.negate(), magnitude.clone())))
            }
            args => (None, Some(Test::Call(call.head().clone(), self.level(args, depth + 1)?))),
        })
    }

    /// `x_Test` asks for `Test(x)`, and `x_Test(a)` for `Test(a, x)`.
    fn variable(&mut self, name: Symbol, test: Option<&Expr>) -> (Option<Symbol>, Option<Test>) {
        let is_new = !self.variables.contains(&name);
        let classes = test.and_then(|test| self.core_test(test)).filter(|_| is_new);
        match (test, classes) {
            (Some(Expr::Symbol(test)), Some(_)) => self.type_tests.push((*test, name)),
            (Some(Expr::Compound(call)), _) => {
                let args = [&call.args(), &[name.into()][..]].concat();
                self.predicates.push(Expr::call(call.head().clone(), args));
            }
            (Some(test), _) => self.predicates.push(Expr::call(test.clone(), [name.into()])),
            (None, _) => {}
        }
        if !is_new {
            return (None, Some(Test::Repeat(name)));
        }
        self.variables.push(name);
        (Some(name), classes.map(Test::Type))
    }

    /// Sound to inline, because a core function cannot be redefined.
    fn core_test(&self, test: &Expr) -> Option<Classes> {
        match self.interpreter.symbols[test.as_symbol()?].function {
            Function::Native(native) => native.tests_for,
            _ => None,
        }
    }
}
