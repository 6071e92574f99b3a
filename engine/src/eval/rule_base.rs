//! The rules for one name and arity, and the index that finds the few that can match.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::rule::Rule;
use crate::expr::{Classes, Symbol};
use crate::native::IntegerBody;
use crate::{Expr, Native};

/// A call in progress keeps the version that it started with, so a rule may redefine its function.
#[derive(Clone)]
pub(crate) struct RuleBase {
    pub(crate) parameters: Rc<[Symbol]>,
    /// The last parameter takes any further arguments, as a list.
    pub(super) listed: bool,
    pub(super) is_macro: bool,
    /// The parameters were made up for `<--`, so pattern rules have no use for them.
    pub(crate) implicit: bool,
    pub(super) from_library: bool,
    pub(crate) fenced: bool,
    /// A bit for each argument that is not evaluated; the last bit stands for all further ones.
    pub(super) held: u64,
    /// What the first rule that admits two machine integers does with them, if it is that simple.
    /// It is derived from the rules, so a user's earlier rule turns it off.
    pub(super) integer_body: Option<IntegerBody>,
    rules: Vec<Rc<Rule>>,
    index: OnceCell<Rc<[Page]>>,
}

/// For 64 rules: which of them admit each class as the first argument, and as the second.
type Page = [[u64; Classes::COUNT]; 2];

impl RuleBase {
    pub(super) fn new(parameters: Rc<[Symbol]>, listed: bool, is_macro: bool) -> Self {
        Self {
            parameters,
            listed,
            is_macro,
            implicit: false,
            from_library: false,
            fenced: !is_macro,
            held: if is_macro { !0 } else { 0 },
            integer_body: None,
            rules: Vec::new(),
            index: OnceCell::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn arity(&self) -> usize {
        self.parameters.len()
    }

    #[inline(always)]
    pub(super) fn accepts(&self, count: usize) -> bool {
        count == self.arity() || self.listed && count > self.arity()
    }

    /// The arguments of a call that has more than the arity, with the last ones in a list.
    pub(super) fn gathered(&self, args: &[Expr]) -> Vec<Expr> {
        let (single, rest) = args.split_at(self.arity() - 1);
        [single, &[Expr::list(rest.to_vec())]].concat()
    }

    /// The function to which the first rule just passes any `count` arguments, held or not as it
    /// wants them. A user's function is left out, since an error would name both.
    pub(super) fn alias_of(&self, count: usize) -> Option<&'static Native> {
        let first = self.rules.first().filter(|_| count == self.arity())?;
        let native = first.forwards_to?;
        let passes = if self.is_macro {
            native.holds_arguments
        } else {
            self.held == 0 && self.from_library
        };
        (passes && (0..count).all(|at| first.classes(at) == Classes::ALL)).then_some(native)
    }

    /// Whether a call with so many arguments stays just as it is.
    pub(super) fn is_empty_at(&self, count: usize) -> bool {
        self.rules.is_empty() && count == self.arity()
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().map(|rule| &**rule)
    }

    pub(crate) fn hold(&mut self, parameter: Symbol) {
        if let Some(position) = self.parameters.iter().position(|&own| own == parameter) {
            let takes_rest = self.listed && position + 1 == self.arity();
            self.held |= if takes_rest { !0 } else { 1 } << position.min(63);
        }
    }

    /// The order among equal precedences is unspecified, but scripts come to depend on it by
    /// accident. Inserting where a binary search first meets its equal gives the order they know.
    pub(super) fn insert(&mut self, rule: Rule) {
        let (mut low, mut high) = (0, self.rules.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.rules[middle].precedence.cmp(&rule.precedence) {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => (low, high) = (middle, middle),
            }
        }
        self.rules.insert(low, Rc::new(rule));
        self.index.take();
        if self.arity() == 2 {
            let admits =
                |rule: &&Rc<Rule>| (0..2).all(|at| rule.classes(at).contains(&Expr::Int(0)));
            let first = self.rules.iter().find(admits);
            self.integer_body = first.and_then(|rule| rule.forwards_to?.integer_body);
        }
    }

    /// The rules that may match `args`, in order.
    #[inline(always)]
    pub(super) fn candidates(&self, args: &[Expr]) -> Candidates<'_> {
        const FEW: usize = 2;
        let count = self.rules.len();
        if count <= FEW {
            return Candidates {
                rules: &self.rules,
                pages: &[],
                classes: [0; 2],
                first: 0,
                bits: (1 << count) - 1,
            };
        }
        let class = |position: usize| args.get(position).map_or(0, Expr::class);
        let (pages, classes) =
            (self.index.get_or_init(|| self.build_index()), [class(0), class(1)]);
        Candidates {
            rules: &self.rules,
            pages: &pages[1..],
            classes,
            first: 0,
            bits: admitted(&pages[0], classes),
        }
    }

    #[cold]
    fn build_index(&self) -> Rc<[Page]> {
        let page = |rules: &[Rc<Rule>]| {
            [0, 1].map(|position| {
                let (mut by_class, mut admit_all) = ([0; Classes::COUNT], 0);
                for (bit, rule) in rules.iter().enumerate() {
                    match rule.classes(position) {
                        Classes::ALL => admit_all |= 1 << bit,
                        classes => classes.members().for_each(|class| by_class[class] |= 1 << bit),
                    }
                }
                by_class.map(|admitting| admitting | admit_all)
            })
        };
        self.rules.chunks(64).map(page).collect()
    }
}

#[inline(always)]
fn admitted(page: &Page, [first, second]: [usize; 2]) -> u64 {
    page[0][first] & page[1][second]
}

pub(super) struct Candidates<'a> {
    rules: &'a [Rc<Rule>],
    /// The pages after the current one.
    pages: &'a [Page],
    classes: [usize; 2],
    /// The current page's first rule, and its candidates that are still to come.
    first: usize,
    bits: u64,
}

impl<'a> Iterator for Candidates<'a> {
    type Item = &'a Rule;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a Rule> {
        while self.bits == 0 {
            self.bits = admitted(self.pages.split_off_first()?, self.classes);
            self.first += 64;
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(&self.rules[self.first + bit])
    }
}
