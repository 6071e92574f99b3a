//! Seeded random inputs, and those that the fuzzers found.

mod claims;
mod editing;
mod words;

use num_rational::BigRational;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Pieces in any order, with now and then any character.
fn text_of(pieces: &'static [&'static str]) -> impl Strategy<Value = String> {
    let piece = prop_oneof![12 => prop::sample::select(pieces).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

const DOCUMENT: &[&str] = &[
    "\n",
    "\n\n",
    "\t",
    "\t\t",
    "    ",
    " ",
    "a",
    "{",
    "}",
    "$",
    "$$",
    "x^2",
    "<i>",
    "</i>",
    "<*",
    "*>",
    "|",
    "\"",
    "<script>",
    " onload=",
    "javascript:",
    "\n*A ",
    "\n*CMD ",
    " --- ",
    "\n*FOOT ",
    "\n*SEE ",
    "\n*\t",
    "\n*E.G.\n",
    "In> ",
    "\n# ",
    "\n- ",
    "\n> ",
    "`",
    "\n```",
    "[",
    "](",
    ")",
    "![",
    "[^a]",
    ":",
    "**",
    "&",
    "\\",
    "\n*IMAGE ",
];
const SCRIPT: &[&str] = &[
    "\n",
    "\n\n",
    "\t",
    "    ",
    " ",
    "a;",
    "f(x) := 1;",
    "\"",
    "\"s\";",
    "///",
    "\n/// ",
    "\n///\tIn> 1\n",
    "/**",
    "*/",
    "/*",
    "//",
    "*",
    "\n/** text */\n",
    "In> ",
    "*REM ",
    "\\",
];
const EXPRESSION: &[&str] = &[
    "a", "1", "1.", ".5", "e", " ", "+", "-", "!", "^", "(", ")", "{", "}", ",", "[", "]", ";",
    "\"", "..", "_", "D(x)",
];

/// A fraction as Yacas and as an independent library have it.
fn fraction() -> impl Strategy<Value = (String, BigRational)> {
    let integer = || {
        prop_oneof![
            -9..9i128,
            any::<i64>().prop_map(i128::from),
            Just(i64::MIN.into()),
            any::<i128>()
        ]
    };
    let leaf = integer().prop_map(|n| (format!("({n})"), BigRational::from_integer(n.into())));
    leaf.prop_recursive(4, 16, 2, |inner| {
        (0..6, inner.clone(), inner).prop_map(|(operation, (a, x), (b, y))| match operation {
            0 => (format!("({a}-{b})"), x - y),
            1 => (format!("({a}*{b})"), x * y),
            2 => (format!("({a}^3)"), x.pow(3)),
            3 if y != BigRational::default() => (format!("({a}/{b})"), x / y),
            4 if y != BigRational::default() => {
                (format!("Mod({a},{b})"), &x - &y * (&x / &y).floor())
            }
            _ => (format!("({a}+{b})"), x + y),
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn printing_keeps_an_expression(text in text_of(EXPRESSION)) {
        claims::printing_keeps_an_expression(&text);
    }

    #[test]
    fn weaving_keeps_a_program(script in text_of(SCRIPT)) {
        claims::weaving_keeps_a_program(&script);
    }

    #[test]
    fn any_text_gives_well_formed_html(text in text_of(DOCUMENT), kind in prop::sample::select(&["a.txt", "a.md"])) {
        claims::any_text_is_typeset(kind, &text);
    }

    #[test]
    fn every_word_reaches_every_output(text in words::document()) {
        words::every_word_is_shown(&text);
        claims::any_text_is_typeset("a.md", &text);
    }

    #[test]
    fn updating_keeps_the_examples(examples in prop::collection::vec(editing::example(), 1..3), frame in editing::frame(), saver in editing::saver()) {
        let is_updated = editing::updating_is_safe(&examples, frame, saver);
        // Only odd text is a reason to refuse.
        prop_assert!(is_updated || examples.concat().concat().contains("CharString"));
    }

    #[test]
    fn stitching_undoes_tangling(web in editing::web(), edits in editing::edits(), frame in editing::frame(), saver in editing::saver()) {
        editing::stitching_undoes_tangling(&web, &edits, frame, saver);
    }

    #[test]
    fn arithmetic_is_exact((text, exact) in fraction()) {
        let mut yacas = yacas::Builder::new().build().unwrap();
        let value = yacas.eval_line(&format!("v := {text}; {{Numer(v), Denom(v), v < 1/3}}")).unwrap();
        let is_small = if exact < BigRational::new(1.into(), 3.into()) { "True" } else { "False" };
        prop_assert_eq!(yacas.display(&value).unwrap(), format!("{{{},{},{is_small}}}", exact.numer(), exact.denom()));
    }
}

#[cfg(feature = "pdf")]
proptest! {
    #![proptest_config(Config { cases: 60, max_shrink_iters: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    #[ignore = "needs pdftotext"]
    fn every_word_reaches_the_pdf(text in words::document()) {
        let (outputs, project) = words::build(&text, yacas_docgen::Format::Pdf);
        prop_assert_eq!(outputs.len(), 1, "{:?}", project.diagnostics());
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &outputs[0].contents).unwrap();
        let read = std::process::Command::new("pdftotext").arg("-raw").arg(file.path()).arg("-").output().unwrap();
        let shown: String = String::from_utf8_lossy(&read.stdout).split_whitespace().collect();
        words::assert_shown(&text, "the PDF", &shown, project.diagnostics());
    }
}

#[test]
fn what_the_fuzzers_found() {
    for text in ["`!(``^)", "(-+)^2", "(@)"] {
        claims::printing_keeps_an_expression(text);
    }
    for script in ["a * ++\n/// text", "///\t\nx;", "///\t     f(", "/** a\n  f(x);\n*/"] {
        claims::weaving_keeps_a_program(script);
    }
}
