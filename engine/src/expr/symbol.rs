//! Interned names. A symbol is the index of the slot that holds everything attached to its name.

/// A name in one interpreter: its slot's index in the low half, and in the high half the number of
/// its `ExtraInfo` tag, which equality ignores.
#[derive(Clone, Copy, Debug)]
pub struct Symbol(u64);

impl Symbol {
    /// It has no slot, and is never a value.
    pub(crate) const FAILURE: Self = Self(u32::MAX as u64);

    pub(crate) fn at(index: usize) -> Self {
        Self(index as u64)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 as u32 as usize
    }

    pub(super) fn tag(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub(super) fn with_tag(self, tag: usize) -> Self {
        Self((tag as u64) << 32 | self.index() as u64)
    }
}

impl PartialEq for Symbol {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.index() == other.index()
    }
}

impl Eq for Symbol {}

macro_rules! well_known {
    ($($constant:ident = $name:literal,)*) => {
        /// Symbols that native code names. They are interned first, so their indices are constants.
        pub(crate) mod sym {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Index { $($constant),* }
            $(pub(crate) const $constant: super::Symbol = super::Symbol(Index::$constant as u64);)*
            pub(crate) const NAMES: &[&str] = &[$($name),*];
        }
    };
}

well_known! {
    TRUE = "True",
    FALSE = "False",
    LIST = "List",
    PROG = "Prog",
    NTH = "Nth",
    EVAL = "Eval",
    EMPTY = "Empty",
    END_OF_FILE = "EndOfFile",
    AND = "And",
    OR = "Or",
    NOT = "Not",
    MATH_AND = "MathAnd",
    MATH_OR = "MathOr",
    MATH_NOT = "MathNot",
    UNDERSCORE = "_",
    AT = "@",
    BACKQUOTE = "`",
    HASH = "#",
    ELLIPSIS = "...",
    PERCENT = "%",
    PLUS = "+",
    MINUS = "-",
    TIMES = "*",
    DIVIDE = "/",
}
