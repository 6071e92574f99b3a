#![no_main]

#[path = "../../tests/properties/claims.rs"]
mod claims;

libfuzzer_sys::fuzz_target!(|text: &str| claims::weaving_keeps_a_program(text));
