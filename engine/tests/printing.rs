//! What `Write` prints parses back to the same expression.

mod support;

use proptest::prelude::*;

/// Builds an expression with `UnList`, so that the parser has no say in its shape.
fn construction() -> impl Strategy<Value = String> {
    const ATOMS: &[&str] = &["a", "e", "x1", "f'", "2", "1.", ".5", "1e3", r#""s\"\\""#, "%", "é"];
    const HEADS: &[&str] = &[
        "+", "-", "*", "/", "^", "!", "++", "%", ":", "=", "<", "Not", "..", ".", "And", "#", ":=",
        "<--", "_", "@", "`", "D", "if", "else", "Nth", "List", "Prog", "f",
    ];
    let atom = prop::sample::select(ATOMS).prop_map(|atom| format!("Hold({atom})"));
    atom.prop_recursive(5, 40, 3, |inner| {
        let call = (prop::sample::select(HEADS), prop::collection::vec(inner, 0..=3));
        call.prop_map(|(head, args)| format!("UnList({{Atom(\"{head}\"),{}}})", args.join(",")))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn written_text_parses_back(construction in construction()) {
        let mut yacas = support::kernel();
        let expr = yacas.eval_line(&construction).unwrap();
        let (_, text) = yacas.capture(|yacas| yacas.call("Write", std::slice::from_ref(&expr)));
        let same = yacas.parse(&text).and_then(|parsed| parsed.equals(&expr));
        prop_assert!(matches!(same, Ok(true)), "{text}: {same:?}");
    }

    #[test]
    fn any_text_is_read_or_refused(text in r#"[ a1._,;(){}\[\]"\\/*+^:=<!`@é\n-]{0,24}"#) {
        let answer = support::answer(&mut support::kernel(), &format!("Hold({text})"));
        prop_assert!(!answer.is_empty());
    }
}
