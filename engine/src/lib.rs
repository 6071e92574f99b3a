//! The Yacas kernel.
