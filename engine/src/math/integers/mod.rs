//! Number theory.

mod curves;
pub(crate) mod factor;
mod montgomery;
pub(crate) mod primes;
pub(crate) mod sequences;
