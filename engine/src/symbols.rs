//! The symbol table: a slot for each name, with its function, its values and its operators.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::eval::Function;
use crate::expr::{Expr, Symbol, sym};
use crate::syntax::Operators;

/// What is attached to one name.
pub(crate) struct Slot {
    pub(crate) function: Function,
    /// Counts, from 1, the changes of what a call of the name does.
    pub(crate) version: u32,
    /// One more than the position of the newest local variable of this name, or 0 for none.
    pub(crate) binding: u32,
    pub(crate) global: Option<Expr>,
    /// The global value is evaluated on first use.
    pub(crate) lazy: bool,
    pub(crate) protected: bool,
    /// A call of this name binds the variable that is its first argument, as a sum does.
    pub(crate) binds: bool,
    /// The name has been evaluated to itself.
    pub(crate) was_free: bool,
    /// Files to load before the function is first called or changed.
    pub(crate) pending: Vec<u32>,
    pub(crate) operators: Option<Box<Operators>>,
    name: Rc<str>,
}

impl Slot {
    pub(crate) fn function_to_change(&mut self) -> &mut Function {
        self.version = self.version.checked_add(1).unwrap_or(1);
        &mut self.function
    }
}

pub(crate) struct Symbols {
    slots: Vec<Slot>,
    by_name: FxHashMap<Rc<str>, Symbol>,
    generation: u64,
    /// Slots that can be used again.
    released: Vec<Symbol>,
}

impl Symbols {
    pub(crate) fn new() -> Self {
        // The standard library's names fit without growing.
        const EXPECTED: usize = 3000;
        let mut symbols = Self {
            slots: Vec::with_capacity(EXPECTED),
            by_name: FxHashMap::with_capacity_and_hasher(EXPECTED, Default::default()),
            generation: 0,
            released: Vec::new(),
        };
        for name in sym::NAMES {
            symbols.intern(name);
        }
        symbols
    }

    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        if let Some(symbol) = self.find(name) {
            return symbol;
        }
        let symbol = self.released.pop().unwrap_or(Symbol::at(self.slots.len()));
        let name: Rc<str> = name.into();
        self.by_name.insert(name.clone(), symbol);
        let slot = Slot {
            function: Function::Undefined,
            version: 1,
            was_free: false,
            binding: 0,
            global: None,
            lazy: false,
            protected: false,
            binds: false,
            pending: Vec::new(),
            operators: None,
            name,
        };
        match self.slots.get_mut(symbol.index()) {
            Some(old) => *old = slot,
            None => self.slots.push(slot),
        }
        symbol
    }

    /// For a name that no code mentions any more.
    pub(crate) fn release_if_unseen(&mut self, symbol: Symbol) {
        let slot = &mut self.slots[symbol.index()];
        if !slot.was_free && slot.binding == 0 {
            slot.global = None;
            self.by_name.remove(&slot.name);
            self.released.push(symbol);
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = (&str, &Slot)> {
        self.slots.iter().map(|slot| (&*slot.name, slot))
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        &self[symbol].name
    }

    /// A new name such as `$x12` for each of `models`. The parser cannot produce these.
    pub(crate) fn fresh(&mut self, models: &[Symbol]) -> Vec<Symbol> {
        self.generation += 1;
        let fresh = |&model| {
            let mut name = format!("${}{}", self.name(model), self.generation);
            // `x1` in generation 1 and `x` in generation 11 would be spelled alike.
            while self.find(&name).is_some() {
                name.push('\'');
            }
            self.intern(&name)
        };
        models.iter().map(fresh).collect()
    }
}

impl Index<Symbol> for Symbols {
    type Output = Slot;

    #[inline(always)]
    fn index(&self, symbol: Symbol) -> &Slot {
        &self.slots[symbol.index()]
    }
}

impl IndexMut<Symbol> for Symbols {
    #[inline(always)]
    fn index_mut(&mut self, symbol: Symbol) -> &mut Slot {
        &mut self.slots[symbol.index()]
    }
}
