//! Yacas with its standard library.
