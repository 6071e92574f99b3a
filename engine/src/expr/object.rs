//! Generic objects: values that only core functions can look into.

use std::cell::RefCell;
use std::rc::Rc;

use super::Expr;
use crate::eval::Pattern;

/// An array or a compiled pattern.
#[allow(private_interfaces, reason = "unnameable outside the crate")]
#[derive(Clone)]
pub enum Object {
    Array(RefCell<Vec<Expr>>),
    Pattern(Rc<Pattern>),
}

impl Object {
    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Array(_) => "Array",
            Self::Pattern(_) => "Pattern",
        }
    }
}

impl Expr {
    pub(crate) fn as_array(&self) -> Option<&RefCell<Vec<Expr>>> {
        match self {
            Self::Object(object) => match &**object {
                Object::Array(cells) => Some(cells),
                Object::Pattern(_) => None,
            },
            _ => None,
        }
    }
}
