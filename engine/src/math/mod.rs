//! The algorithms behind the plugins. They know nothing of expressions or the evaluator.

pub(crate) mod integers;
pub(crate) mod matrix;
pub(crate) mod numeric;
pub(crate) mod polynomial;

/// Called now and then in a long calculation, which ends if it fails.
pub(crate) type Poll<'a> = &'a mut dyn FnMut() -> crate::Result<()>;
