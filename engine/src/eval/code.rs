//! Code that runs often, as a tree of nodes that remember what their names mean.
//!
//! A node specialises itself when it is first run, and again whenever its name's definition has
//! another version. Whatever has no special node goes to the walker, with the source that it keeps.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::Function;
use crate::expr::{Compound, Items, Symbol};
use crate::native::IntegerBody;
use crate::{Error, Expr, Interpreter, Native, Result};

/// Nodes check for stack room only when they apply a rule, so their nesting is bounded.
const MAX_DEPTH: usize = 48;
/// An expression that shares its parts can stand for an enormous tree.
const MAX_CALLS: usize = 4096;
/// Compiling costs about as much as this many walks.
const WALKS: u8 = 3;

/// What a branch or loop needs of its parts, so that it is written once for both forms of code.
pub(crate) trait Code {
    fn run(&self, yacas: &mut Interpreter) -> Result<Expr>;

    fn source(&self) -> &Expr;

    #[inline(always)]
    fn run_for_effect(&self, yacas: &mut Interpreter) -> Result<()> {
        self.run(yacas).map(Expr::discard)
    }

    /// As a predicate, for which anything but `True` is no match.
    #[inline(always)]
    fn holds(&self, yacas: &mut Interpreter) -> Result<bool> {
        let value = self.run(yacas)?;
        let truth = value.is_true();
        value.discard();
        Ok(truth)
    }

    /// As the condition of a branch or loop, which is argument `position`.
    #[inline(always)]
    fn decide(&self, yacas: &mut Interpreter, position: usize) -> Result<bool> {
        let value = self.run(yacas)?;
        if !value.is_true() && !value.is_false() {
            return yacas.undecided(value, position);
        }
        let truth = value.is_true();
        value.discard();
        Ok(truth)
    }
}

impl Code for Expr {
    #[inline(always)]
    fn run(&self, yacas: &mut Interpreter) -> Result<Expr> {
        yacas.eval(self)
    }

    fn source(&self) -> &Expr {
        self
    }
}

/// An expression that is compiled once it has been run a few times.
pub(crate) struct Warming {
    source: Expr,
    walks: Cell<u8>,
    node: OnceCell<Node>,
}

impl Warming {
    pub(crate) fn new(source: &Expr) -> Self {
        Self { source: source.clone(), walks: Cell::new(0), node: OnceCell::new() }
    }

    #[inline(never)]
    fn run_cold(&self, yacas: &mut Interpreter) -> Result<Expr> {
        if self.walks.replace(self.walks.get().saturating_add(1)) == WALKS {
            self.node.get_or_init(|| Node::new(&self.source, 0, &mut { MAX_CALLS }));
        }
        yacas.eval(&self.source)
    }
}

impl Code for Warming {
    #[inline(always)]
    fn run(&self, yacas: &mut Interpreter) -> Result<Expr> {
        match self.node.get() {
            Some(node) if !yacas.watch.is_on() => node.run(yacas),
            _ => {
                let outcome = self.run_cold(yacas);
                let value = yacas.pack(outcome);
                yacas.unpack(value)
            }
        }
    }

    fn source(&self) -> &Expr {
        &self.source
    }
}

pub(crate) struct Node {
    source: Expr,
    call: Option<Box<Call>>,
}

/// Gives a packed outcome.
pub(crate) type Runner = fn(&mut Interpreter, &Call) -> Expr;

pub(crate) struct Call {
    name: Symbol,
    /// Of the definition for which the following were chosen.
    version: Cell<u32>,
    runner: Cell<Runner>,
    integer_body: Cell<Option<IntegerBody>>,
    native: Cell<Option<&'static Native>>,
    args: Box<[Node]>,
    source: Rc<Compound>,
}

/// Makes a [`Runner`] of an expression in the interpreter and the nodes of the arguments.
macro_rules! runner {
    (|$yacas:ident, $args:ident| $body:expr) => {
        |$yacas, call| {
            let $args = call.args();
            let outcome = $crate::IntoValue::into_value($body);
            call.conclude($yacas, outcome)
        }
    };
}
pub(crate) use runner;

impl Node {
    fn new(source: &Expr, depth: usize, budget: &mut usize) -> Self {
        let call = match source {
            Expr::Compound(call) if depth < MAX_DEPTH && call.len() < *budget => {
                *budget -= call.len();
                call.head().as_symbol().map(|name| Call {
                    name,
                    version: Cell::new(0),
                    runner: Cell::new(walk),
                    integer_body: Cell::new(None),
                    native: Cell::new(None),
                    args: call.args().iter().map(|arg| Self::new(arg, depth + 1, budget)).collect(),
                    source: call.clone(),
                })
            }
            _ => None,
        };
        Self { source: source.clone(), call: call.map(Box::new) }
    }
}

impl Code for Node {
    #[inline(always)]
    fn run(&self, yacas: &mut Interpreter) -> Result<Expr> {
        let packed = match (&self.call, &self.source) {
            (Some(call), _) => {
                let is_current = call.is_current(yacas);
                let runner = if is_current && !call.source.is_edited() {
                    call.runner.get()
                } else {
                    specialise
                };
                runner(yacas, call)
            }
            (None, Expr::Int(n)) => return Ok(Expr::Int(*n)),
            (None, Expr::Symbol(name)) => return yacas.value_of(*name),
            (None, other) => walk_other(yacas, other),
        };
        yacas.unpack(packed)
    }

    #[inline(always)]
    fn source(&self) -> &Expr {
        &self.source
    }
}

impl Call {
    #[inline(always)]
    pub(crate) fn args(&self) -> &[Node] {
        &self.args
    }

    #[inline(always)]
    pub(crate) fn conclude(&self, yacas: &mut Interpreter, outcome: Result<Expr>) -> Expr {
        outcome.unwrap_or_else(|error| self.fail(yacas, error))
    }

    #[cold]
    fn fail(&self, yacas: &mut Interpreter, error: Error) -> Expr {
        let error = yacas.traced(error, &self.source);
        yacas.pack(Err(error))
    }

    /// Asked again after the arguments, which may have changed the rules.
    #[inline(always)]
    fn is_current(&self, yacas: &Interpreter) -> bool {
        yacas.symbols[self.name].version == self.version.get()
    }

    #[inline(always)]
    fn apply(&self, yacas: &mut Interpreter, values: &[Expr]) -> Result<Expr> {
        match self.native.get() {
            Some(native) if self.is_current(yacas) => (native.body)(yacas, values),
            _ => yacas.apply_rules(self.name, values),
        }
    }
}

#[inline(never)]
fn walk_other(yacas: &mut Interpreter, source: &Expr) -> Expr {
    let outcome = yacas.eval(source);
    yacas.pack(outcome)
}

fn walk(yacas: &mut Interpreter, call: &Call) -> Expr {
    let outcome = yacas.eval_call(&call.source);
    yacas.pack(outcome)
}

#[cold]
fn specialise(yacas: &mut Interpreter, call: &Call) -> Expr {
    // The walker loads what is waiting, and reads the arguments as they are now.
    let (slot, count) = (&yacas.symbols[call.name], call.args.len());
    if call.source.is_edited() || !slot.pending.is_empty() {
        return walk(yacas, call);
    }
    let base = slot.function.rule_base(count);
    let native = match slot.function {
        Function::Native(native) => Some(native),
        _ => base.and_then(|base| base.alias_of(count)),
    };
    let is_inert = !matches!(slot.function, Function::Foreign(_))
        && base.is_none_or(|base| base.is_empty_at(count));
    let runner = match (native, count) {
        (Some(native), _) if !native.accepts(count) => walk,
        (Some(native), _) if native.holds_arguments => native.runner.unwrap_or(walk),
        (None, _) if base.is_some_and(|base| base.held != 0) => walk,
        (None, 1) if is_inert => construct::<1>,
        (None, 2) if is_inert => construct::<2>,
        (_, 1) => unary,
        (_, 2) => binary,
        _ => variadic,
    };
    call.integer_body
        .set(native.map_or(base.and_then(|base| base.integer_body), |n| n.integer_body));
    call.native.set(native);
    call.runner.set(runner);
    call.version.set(slot.version);
    runner(yacas, call)
}

fn unary(yacas: &mut Interpreter, call: &Call) -> Expr {
    let outcome = call.args[0].run(yacas).and_then(|value| {
        let outcome = call.apply(yacas, std::slice::from_ref(&value));
        value.discard();
        outcome
    });
    call.conclude(yacas, outcome)
}

fn binary(yacas: &mut Interpreter, call: &Call) -> Expr {
    let [first, second] = &*call.args else { return variadic(yacas, call) };
    let first = match first.run(yacas) {
        Ok(value) => value,
        Err(error) => return call.fail(yacas, error),
    };
    let second = match second.run(yacas) {
        Ok(value) => value,
        Err(error) => return call.fail(yacas, error),
    };
    if let (Expr::Int(a), Expr::Int(b), Some(shortcut)) = (&first, &second, call.integer_body.get())
        && call.is_current(yacas)
        && let Some(value) = shortcut(*a, *b)
    {
        first.discard();
        second.discard();
        return value;
    }
    apply_binary(yacas, call, first, second)
}

#[inline(never)]
fn apply_binary(yacas: &mut Interpreter, call: &Call, first: Expr, second: Expr) -> Expr {
    let values = [first, second];
    let outcome = call.apply(yacas, &values);
    let [first, second] = values;
    first.discard();
    second.discard();
    call.conclude(yacas, outcome)
}

/// For a name without rules, whose call takes over the values.
fn construct<const N: usize>(yacas: &mut Interpreter, call: &Call) -> Expr
where
    [Expr; N]: Into<Items>,
{
    let version = call.version.get();
    let mut values = [const { Expr::Int(0) }; N];
    for (value, arg) in values.iter_mut().zip(&call.args) {
        match arg.run(yacas) {
            Ok(own) => std::mem::forget(std::mem::replace(value, own)),
            Err(error) => return call.fail(yacas, error),
        }
    }
    if yacas.symbols[call.name].version == version {
        return Expr::call(call.name, values);
    }
    let outcome = call.apply(yacas, &values);
    call.conclude(yacas, outcome)
}

fn variadic(yacas: &mut Interpreter, call: &Call) -> Expr {
    let mut values = Vec::with_capacity(call.args.len());
    let evaluated =
        call.args.iter().try_for_each(|arg| arg.run(yacas).map(|value| values.push(value)));
    let outcome = evaluated.and_then(|()| call.apply(yacas, &values));
    call.conclude(yacas, outcome)
}

/// A `Result<Expr>` is returned through memory, but an `Expr` in two registers. So the hottest
/// functions leave their error in the interpreter, and return a mark in its place.
impl Interpreter {
    #[inline(always)]
    pub(super) fn pack(&mut self, outcome: Result<Expr>) -> Expr {
        outcome.unwrap_or_else(|error| self.put_aside(error))
    }

    #[inline(always)]
    pub(super) fn unpack(&mut self, packed: Expr) -> Result<Expr> {
        match packed {
            Expr::Symbol(mark) if mark == Symbol::FAILURE => Err(self.take_back()),
            value => Ok(value),
        }
    }

    #[cold]
    fn put_aside(&mut self, error: Error) -> Expr {
        self.failure = Some(error);
        Symbol::FAILURE.into()
    }

    #[cold]
    fn take_back(&mut self) -> Error {
        self.failure.take().unwrap_or_else(|| Error::new("an error was lost"))
    }

    #[cold]
    fn undecided(&mut self, value: Expr, position: usize) -> Result<bool> {
        self.convert(&value, position)
    }
}
