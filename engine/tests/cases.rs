//! Runs the transcripts in `cases/` on a kernel with the standard operators and no other library.
//!
//! A transcript is paragraphs, each run in a fresh interpreter. A line is a `// comment` or
//! `INPUT ==> EXPECTED`, where EXPECTED is what is printed and then the result, with `¶` for a line
//! end, or `error: MESSAGE`. A line without `==>` must just succeed.

mod support;

use std::fs;

fn check(name: &str) {
    let path = format!("{}/tests/cases/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let transcript = fs::read_to_string(&path).unwrap();
    let mut yacas = support::kernel();
    let mut failures = Vec::new();
    for (number, line) in (1..).zip(transcript.lines()) {
        if line.is_empty() {
            yacas = support::kernel();
        } else if !line.starts_with("//") {
            let (input, expected) =
                line.split_once(" ==> ").map_or((line, None), |(i, e)| (i, Some(e)));
            let actual = support::answer(&mut yacas, input).replace('\n', "¶");
            if expected.map_or(actual.starts_with("error"), |expected| actual != expected) {
                failures.push(format!("{path}:{number}: {line}\n  got {actual}"));
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

macro_rules! transcripts {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(stringify!($name));
        }
    )*};
}

transcripts!(syntax, rules, scopes, macros, lists, numbers, streams, limits);
