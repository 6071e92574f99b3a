//! What the two commands share. It is no part of the API.

pub mod embedded;
pub mod memory;
