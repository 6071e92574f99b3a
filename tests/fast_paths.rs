//! The indexed, compiled evaluator must do just what the plain one does.

use std::fs;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use yacas::{Builder, Interpreter};

/// What is printed, and the value. An error may name a private function in place of a public one.
fn outcome(yacas: &mut Interpreter, input: &str) -> String {
    let (value, printed) = yacas.capture(|yacas| yacas.eval_line(input));
    printed + &value.and_then(|value| yacas.display(&value)).unwrap_or("an error".into())
}

#[track_caller]
fn assert_agree(inputs: &[&str]) {
    let [mut fast, mut plain] = [(); 2].map(|()| Builder::new().build().unwrap());
    for input in inputs {
        let watched = format!("CustomEval(True, True, CustomEval'Stop(), {input})");
        assert_eq!(outcome(&mut fast, input), outcome(&mut plain, &watched), "{inputs:#?}");
    }
}

#[test]
fn the_manual_gives_the_same_answers() {
    for chapter in
        ["arithmetic", "elementary", "lists", "predicates", "language", "rules", "polynomials"]
    {
        let path = format!("{}/manmake/{chapter}.chapt.txt", env!("CARGO_MANIFEST_DIR"));
        for entry in fs::read_to_string(path).unwrap().split("*CMD ") {
            let inputs = entry.lines().filter_map(|line| line.strip_prefix("\tIn> "));
            let is_one_expression =
                |input: &&str| !input.ends_with([';', '\\', '[', ',']) && !input.contains("Time(");
            assert_agree(&inputs.filter(is_one_expression).collect::<Vec<_>>());
        }
    }
}

#[test]
fn compiled_code_follows_changes_of_rules_and_of_itself() {
    let mut yacas = Builder::new().build().unwrap();
    let mut after = |change: &str, expected: &str| {
        let lines = format!("{change}; For(k := 0, k < 9, k++) last := f(k); last");
        assert_eq!(outcome(&mut yacas, &lines), expected, "{change}");
    };
    after("f(n) := g(n + 1)", "g(9)");
    after("g(n) := 2*n", "18");
    after("1 # (8 + 1) <-- 0", "0");
    after("Retract(\"g\", 1); Macro(\"g\", {n}) Hold(@n)", "n+1");
    after("code := {1}; f(n) := Eval(code)", "{1}");
    after("DestructiveAppend(code, Hold(n))", "{1,8}");
    after("f(n) := If(n = 8, [2 # (_a * 3) <-- 5; 1;], 2) * 3", "5");
    after("f(n) := Secure(If(n = 8, TrapError(FileSize(\"x\"), refused), n))", "refused");
}

#[test]
fn private_names_are_reused_only_if_nothing_has_kept_them() {
    let mut yacas = Builder::new().build().unwrap();
    for body in
        ["a", "[Local(a); a;]", "Hold(a)", "a(1)", "Lambda({a}, 1)", "[a := 1; Clear(a); {a};]"]
    {
        let twice = format!("first := LocalSymbols(a) {body}; first = LocalSymbols(a) {body}");
        assert_eq!(outcome(&mut yacas, &twice), "False", "{body}");
    }
    let counter =
        "LocalSymbols(a) [a := 5; next() := (a := a + 1);]; LocalSymbols(a) (a := 0); next()";
    assert_eq!(outcome(&mut yacas, counter), "6");
}

fn expression() -> impl Strategy<Value = String> {
    let leaves =
        ["0", "1", "2", "3", "9223372036854775807", "1.5", "a", "b", "x", "y", "{}", "\"s\""];
    let forms = [
        "@+~",
        "@-~",
        "@*~",
        "Mod(@,~)",
        "Div(@,~)",
        "-@",
        "@=~",
        "@!=~",
        "@<~",
        "@ And ~",
        "@ Or ~",
        "{@,~}",
        "f(@)",
        "g(@,~)",
        "p(@)",
        "q(@,~)",
        "m(@)",
        "u()",
        "Hold(@)",
        "Eval(@)",
        "IsEven(@)",
        "If(@=1,~,x)",
        "If(IsNumber(@),~)",
        "a:=@",
        "x:=@",
        "[Local(a);a:=@;~;]",
        "[a:=1;a++;@;]",
        "[Write(@);~;]",
        "TrapError(@,~)",
        "@[1]",
        "ForEach(x,{@,1,2,3,4,5})Write(~)",
        "LocalSymbols(a)[Local(a);@;]",
    ];
    let leaf = prop::sample::select(leaves.to_vec()).prop_map(String::from);
    leaf.prop_recursive(3, 10, 2, move |inner| {
        let parts = (prop::sample::select(forms.to_vec()), inner.clone(), inner);
        parts.prop_map(|(form, a, b)| {
            form.replace('@', &format!("({a})")).replace('~', &format!("({b})"))
        })
    })
}

fn statement() -> impl Strategy<Value = String> {
    let heads = [
        "f(_x)",
        "f(x_IsInteger)",
        "f(p(_x))",
        "f(q(_x,_x))",
        "f(1)",
        "f(-1)",
        "f(x_IsEven)",
        "g(_x,_y)",
        "g(_x,y_IsList)",
        "g(p(_x),q(_y,1))",
        "g(_x,_y)_(x=y)",
        "u()",
        "p(2)",
        "(2+_y)",
    ];
    let changes = [
        "Retract(\"f\",1)",
        "Retract(\"p\",1)",
        "UnFence(\"u\",0)",
        "UnFence(\"f\",1)",
        "HoldArg(\"f\",arg1)",
        "Macro(\"m\",{z})[@z;@z;]",
        "m(z):=Head(z)",
    ];
    // A rule's body calls no function that has rules with bodies, so that every program ends soon.
    let body = expression()
        .prop_map(|body| body.replace("f(", "r(").replace("Ir(", "If(").replace("g(", "s("));
    let body = body.prop_map(|body| {
        body.replace("u()", "a").replace("p(", "t(").replace('+', "-").replace("--", "++")
    });
    prop_oneof![
        2 => (1..9, prop::sample::select(heads.to_vec()), body).prop_map(|(n, head, body)| format!("{n} # {head} <-- ({body})")),
        1 => prop::sample::select(changes.to_vec()).prop_map(String::from),
        2 => expression().prop_map(|body| format!("h(x) := ({body})")),
        3 => Just("For(i := 0, i < 6, i++) Write(TrapError(h(i), failed))".to_owned()),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_programs_give_the_same_answers(program in prop::collection::vec(statement(), 4..16)) {
        assert_agree(&program.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// A copy is always new, and so is searched without a table.
    #[test]
    fn a_table_of_keys_follows_every_change(steps in prop::collection::vec((0..9usize, 1..30u8, 1..60u8), 1..30)) {
        let changes = [
            "a[String(K)] := P", "DestructiveAppend(a, {K, P})", "DestructiveInsert(a, P, {K, 0})",
            "DestructiveDelete(a, P)", "a[P][1] := K", "a[P] := {String(K), 1}", "a[P][1] := K*1.",
            "DestructiveInsert(a[P], 1, K)", "DestructiveInsert(a, 1, {K, 2})",
        ];
        let mut yacas = Builder::new().build().unwrap();
        yacas.eval_line("a := Table({If(IsEven(k), k, String(k)), k}, k, 1, 70, 1)").unwrap();
        for (change, position, key) in steps {
            let change = changes[change].replace('P', &position.to_string()).replace("K", &key.to_string());
            let check = "ForEach(k, 1 .. 60) ForEach(key, {k, String(k)}) \
                         Check(Assoc(key, a) = Assoc(key, FlatCopy(a)), key)";
            prop_assert_eq!(outcome(&mut yacas, &format!("{change}; {check}")), "True", "{}", change);
        }
    }
}
