#![no_main]

#[path = "../../tests/properties/claims.rs"]
mod claims;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The first character chooses the format.
    let name = match text.chars().next() {
        Some('#') => "a.md",
        Some(';') => "a.chapt",
        _ => "a.txt",
    };
    claims::any_text_is_typeset(name, text);
});
