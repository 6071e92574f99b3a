//! Counts how often each rule of a user's scripts is applied, for a report on coverage.

use std::cell::Cell;
use std::rc::Rc;

use crate::expr::{Compound, Origin, Symbol, sym};
use crate::{Expr, Interpreter, Location};

/// How often a rule has been applied.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct RuleCount {
    pub function: String,
    /// Its left side.
    pub pattern: String,
    pub location: Location,
    pub count: u64,
}

pub(crate) type Counter = Rc<Cell<u64>>;

/// The rules that are counted, if any are.
pub(crate) type Counted = Option<Vec<(RuleCount, Counter)>>;

impl Interpreter {
    /// From now on, each rule that a script outside the library defines is counted.
    #[doc(hidden)]
    pub fn count_rules(&mut self) {
        self.counted.get_or_insert_default();
    }

    /// Each rule that is counted, with its applications since the last call.
    #[doc(hidden)]
    pub fn take_rule_counts(&mut self) -> Vec<RuleCount> {
        let rules = self.counted.iter().flatten();
        rules.map(|(rule, counter)| RuleCount { count: counter.take(), ..rule.clone() }).collect()
    }

    /// For a rule that is being defined. `left` is its pattern, its list of parameters or its
    /// predicate.
    pub(crate) fn counter(
        &mut self,
        name: Symbol,
        left: Option<&Compound>,
        body: &Expr,
    ) -> Option<Counter> {
        if self.counted.is_none() || self.library.is_loading() {
            return None;
        }
        let written = [left, body.as_compound()].into_iter().flatten();
        let reading = self.streams.input.as_ref();
        let being_read = reading.map(|reader| Origin { file: reader.file, line: reader.line });
        let mut origins = written.map(Compound::origin).chain(being_read);
        let origin = origins.find(|origin| *origin != Origin::NONE)?;
        let location = self.library.locate(origin).filter(|_| !self.library.contains(origin))?;
        let function = self.symbols.name(name).to_owned();
        let pattern = match left {
            Some(list) if list.head().is(sym::LIST) => self.brief(&Expr::call(name, &*list.args())),
            Some(other) => self.brief(&other.flat_copy().into()),
            None => function.clone(),
        };
        let (rule, counter) = (RuleCount { function, pattern, location, count: 0 }, Rc::default());
        self.counted.as_mut()?.push((rule, Rc::clone(&counter)));
        Some(counter)
    }
}
