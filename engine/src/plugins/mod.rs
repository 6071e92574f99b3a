//! The plugins of the standard library: hot control flow and number crunching.
//!
//! Their functions have private names such as `Control'For`. The library gives them their public
//! names through rules, so a script can still add to those, or retract them.

mod assignment;
mod definition;
mod integers;
mod lists;
mod loops;
mod number_theory;
mod numeric;
mod polynomials;
mod rationals;
mod strings;
mod terms;

use crate::Plugin;

/// What the standard library loads with `LoadPlugin`.
pub static STANDARD_PLUGINS: &[Plugin] = &[
    Plugin::new("language", &[assignment::FUNCTIONS, definition::FUNCTIONS, loops::FUNCTIONS]),
    Plugin::new("lists", &[lists::FUNCTIONS, strings::FUNCTIONS]),
    Plugin::new("arithmetic", &[integers::FUNCTIONS, rationals::FUNCTIONS, terms::FUNCTIONS]),
    Plugin::new("numeric", &[numeric::FUNCTIONS]),
    Plugin::new("number theory", &[number_theory::FUNCTIONS]),
    Plugin::new("polynomials", &[polynomials::FUNCTIONS]),
];
