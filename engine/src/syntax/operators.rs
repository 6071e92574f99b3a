//! What the parser and the printer know about a name. Scripts declare it at run time.

use crate::expr::Symbol;
use crate::symbols::Symbols;

/// The precedence of a place where anything may stand without brackets.
pub(crate) const LOOSEST: i32 = 60_000;

#[derive(Clone, Copy)]
pub(crate) enum Fixity {
    Infix,
    Prefix,
    Postfix,
    /// The last argument follows the closing bracket.
    Bodied,
}

/// One syntactic role of a name. A smaller precedence binds tighter.
#[derive(Clone, Copy)]
pub(crate) struct Operator {
    pub(crate) precedence: i32,
    /// The loosest operand that prints without brackets on the left; the parser ignores it.
    pub(crate) left: i32,
    pub(crate) right: i32,
    pub(crate) right_associative: bool,
}

impl Operator {
    pub(crate) fn new(precedence: i32) -> Self {
        Self { precedence, left: precedence, right: precedence, right_associative: false }
    }

    /// The loosest infix operator that the right operand of this infix operator takes in.
    pub(crate) fn reach(&self) -> i32 {
        self.precedence - i32::from(!self.right_associative)
    }
}

/// A name's roles, by [`Fixity`].
pub(crate) type Operators = [Option<Operator>; 4];

impl Symbols {
    #[inline]
    pub(crate) fn operator(&self, name: Symbol, fixity: Fixity) -> Option<Operator> {
        self[name].operators.as_ref()?[fixity as usize]
    }

    pub(crate) fn operator_mut(&mut self, name: Symbol, fixity: Fixity) -> &mut Option<Operator> {
        &mut self[name].operators.get_or_insert_default()[fixity as usize]
    }
}
