#![no_main]

#[path = "../../tests/properties/claims.rs"]
mod claims;

libfuzzer_sys::fuzz_target!(|text: &str| claims::openmath_is_read_or_refused(text));
