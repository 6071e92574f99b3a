#![no_main]

#[path = "../../tests/properties/claims.rs"]
mod claims;

libfuzzer_sys::fuzz_target!(|text: &str| claims::printing_keeps_an_expression(text));
