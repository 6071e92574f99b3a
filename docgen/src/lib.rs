//! Yacas books.
