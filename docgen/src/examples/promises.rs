//! Some functions promise a value and not a form. This follows their results through a session, so
//! that an example may show the same value in another form. The library gives the proofs.

use std::collections::HashMap;

use yacas_engine::{Expr, Interpreter, Result};

use super::compare::same_text;

const VALUES: [&str; 6] =
    ["Integrate", "Limit", "Sum", "Factorize", "LaplaceTransform", "InverseLaplaceTransform"];

/// Each of these leaves its own results as they are.
const FORMS: [&str; 18] = [
    "Apart",
    "Expand",
    "ExpandBrackets",
    "ExpandFrac",
    "Factor",
    "FactorialSimplify",
    "GcdReduce",
    "Horner",
    "LnCombine",
    "LnExpand",
    "N",
    "NormalForm",
    "RadSimp",
    "Rationalize",
    "Simplify",
    "Taylor",
    "Together",
    "TrigSimpCombine",
];

/// An input that is larger or deeper is taken to promise its form.
const MAX_PARTS: usize = 20_000;
const MAX_DEPTH: usize = 200;

/// The expressions are arguments as they were written.
#[derive(Clone)]
enum Kind {
    Value,
    /// With its variable.
    Antiderivative(Expr),
    /// Perhaps with the variable that counts periods.
    Solutions(Option<Expr>),
    /// With its differential equation.
    Family(Expr),
}

#[derive(Clone)]
pub(super) struct Promise {
    kind: Kind,
    /// A call that has given the value a form: its function, its arguments, and the value's position.
    form: Option<(String, Vec<Expr>, usize)>,
}

impl From<Kind> for Promise {
    fn from(kind: Kind) -> Self {
        Self { kind, form: None }
    }
}

impl Promise {
    /// Whether the shown text is proved to be what was promised.
    pub(super) fn is_kept_by(
        &self,
        shown: &str,
        actual: &Expr,
        yacas: &mut Interpreter,
    ) -> Result<bool> {
        let value = yacas.parse(shown).and_then(|shown| yacas.eval(&shown))?;
        if let Some((function, arguments, position)) = &self.form {
            let argument = |(at, written)| {
                if at == *position { Ok(value.clone()) } else { yacas.eval(written) }
            };
            let arguments =
                arguments.iter().enumerate().map(argument).collect::<Result<Vec<_>>>()?;
            let formed = yacas.call(function, &arguments)?;
            if !same_text(&yacas.display(&formed)?, shown) {
                return Ok(false);
            }
        }
        let (proof, more) = match &self.kind {
            Kind::Value => ("Test'SameValue", None),
            Kind::Antiderivative(variable) => ("Test'SameAntiderivative", Some(variable)),
            Kind::Solutions(counter) => ("Test'SameSolutions", counter.as_ref()),
            Kind::Family(equation) => ("Test'SameFamily", Some(equation)),
        };
        let mut arguments = vec![actual.clone(), value];
        arguments.extend(more.map(|written| yacas.eval(written)).transpose()?);
        let answer = yacas.call(proof, &arguments)?;
        Ok(yacas.name_of(&answer) == Some("True"))
    }
}

/// What the variables of a session hold.
#[derive(Default)]
pub(super) struct Promises {
    kept: HashMap<String, Promise>,
}

impl Promises {
    /// Takes note of an input that has been evaluated, and gives the promise of its result.
    pub(super) fn of_input(&mut self, input: &str, yacas: &mut Interpreter) -> Option<Promise> {
        let mut last = None;
        let read = yacas.run_statements("input", input, &mut |yacas, statement, _| {
            last = self.of_statement(statement, yacas);
            Ok(())
        });
        let promise = last.filter(|_| read.is_ok());
        keep(&mut self.kept, "%", promise.clone());
        promise
    }

    pub(super) fn of_statement(
        &mut self,
        statement: &Expr,
        yacas: &mut Interpreter,
    ) -> Option<Promise> {
        let kept = &mut self.kept;
        Walk { yacas, kept, functions: HashMap::new(), parts: 0, depth: 0 }.promise(statement)
    }
}

fn keep(kept: &mut HashMap<String, Promise>, name: &str, promise: Option<Promise>) {
    match promise {
        Some(promise) => kept.insert(name.into(), promise),
        None => kept.remove(name),
    };
}

struct Walk<'a> {
    yacas: &'a mut Interpreter,
    kept: &'a mut HashMap<String, Promise>,
    /// Whether each function that has been met gives a solver's value.
    functions: HashMap<String, bool>,
    parts: usize,
    depth: usize,
}

impl Walk<'_> {
    fn promise(&mut self, expr: &Expr) -> Option<Promise> {
        self.parts += 1;
        if self.parts > MAX_PARTS || self.depth > MAX_DEPTH {
            return None;
        }
        let Some((function, arguments)) = self.parts_of(expr) else {
            return self.kept.get(self.yacas.name_of(expr)?).cloned();
        };
        self.depth += 1;
        let promise = self.of_call(&function, &arguments);
        self.depth -= 1;
        promise
    }

    fn parts_of(&self, expr: &Expr) -> Option<(String, Vec<Expr>)> {
        self.yacas.parts_of(expr).map(|(function, arguments)| (function.into(), arguments))
    }

    fn of_call(&mut self, function: &str, arguments: &[Expr]) -> Option<Promise> {
        let kind = match (function, arguments) {
            ("Hold" | "<--" | "Function" | "Macro" | "Rule", _) => return None,
            (":=" | "Set", [target, value]) => return self.assign(target, value),
            ("Prog", _) => {
                return arguments.iter().fold(None, |_, statement| self.promise(statement));
            }
            ("Integrate", [variable, _]) => Kind::Antiderivative(variable.clone()),
            ("Solve", [_, _, counter @ ..]) => Kind::Solutions(counter.first().cloned()),
            ("OdeSolve", [equation]) => Kind::Family(equation.clone()),
            _ if VALUES.contains(&function) => Kind::Value,
            _ => return self.of_other_call(function, arguments),
        };
        Some(kind.into())
    }

    fn of_other_call(&mut self, function: &str, arguments: &[Expr]) -> Option<Promise> {
        let inner: Vec<_> = arguments.iter().map(|argument| self.promise(argument)).collect();
        let first = inner.iter().enumerate().find_map(|(at, one)| Some((at, one.as_ref()?)));
        let Some((position, Promise { kind, .. })) = first else {
            return self.gives_value(function).then(|| Kind::Value.into());
        };
        if FORMS.contains(&function) {
            let form = Some((function.into(), arguments.into(), position));
            return Some(Promise { kind: kind.clone(), form });
        }
        if inner.iter().flatten().any(|promise| promise.form.is_some()) {
            return None;
        }
        let is_scaled = arguments.iter().any(|argument| argument.as_i64().is_some());
        let stays = match (function, kind) {
            ("+" | "-", Kind::Antiderivative(_)) => true,
            ("*", Kind::Antiderivative(_)) => is_scaled,
            ("/", Kind::Antiderivative(_)) => is_scaled && position == 0,
            ("Where", Kind::Solutions(_)) => position == 1,
            _ => false,
        };
        Some(if stays { kind.clone() } else { Kind::Value }.into())
    }

    /// Whether a function of the author's ends in a solver's value.
    fn gives_value(&mut self, function: &str) -> bool {
        if let Some(&is_known) = self.functions.get(function) {
            return is_known;
        }
        self.functions.insert(function.into(), false);
        let bodies = self.yacas.own_rule_bodies(function);
        if bodies.is_empty() {
            return false;
        }
        // Its variables are not those of the session.
        let outer = std::mem::take(self.kept);
        let gives = outer.contains_key(&format!("{function}()"))
            || bodies.iter().any(|body| self.promise(body).is_some_and(|own| own.form.is_none()));
        *self.kept = outer;
        self.functions.insert(function.into(), gives);
        gives
    }

    fn assign(&mut self, target: &Expr, value: &Expr) -> Option<Promise> {
        let Some((function, parts)) = self.parts_of(target) else {
            let promise = self.promise(value);
            keep(self.kept, self.yacas.name_of(target)?, promise.clone());
            return promise;
        };
        let is_list = function == "List";
        let is_evaluated = self.parts_of(value).is_some_and(|(head, _)| head == "Eval");
        let promise = (is_list || function == "Nth" || is_evaluated).then(|| self.promise(value));
        let part = promise.flatten().filter(|own| own.form.is_none()).map(|_| Kind::Value.into());
        match &*function {
            "List" => {
                let names = parts.iter().filter_map(|name| self.yacas.name_of(name));
                names.for_each(|name| keep(self.kept, name, part.clone()));
            }
            "Nth" => drop(self.kept.insert(self.yacas.name_of(parts.first()?)?.into(), part?)),
            _ => keep(self.kept, &format!("{function}()"), part),
        }
        None
    }
}
