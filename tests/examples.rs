//! The programs in `examples/`, as a user types to them.

mod support;

use support::{project_path, run};

/// What the console answers to each line, without what the program prints meanwhile.
fn answers(program: &str, lines: &[&str]) -> Vec<String> {
    let input = format!("Load(\"{program}\")\n{}\n", lines.join("\n"));
    let folder = project_path("examples");
    let (_, output, errors) = run(env!("CARGO_BIN_EXE_yacas"), folder.as_ref(), &["-p"], &input);
    assert_eq!(errors, "");
    output.lines().filter_map(|line| Some(line.split_once("Out> ")?.1.to_owned())).skip(1).collect()
}

#[test]
fn abin_proves_only_its_theorems() {
    let words = "MapSingle(ABIN, {NBII, NABIBI, NAABBB, NANBB, AB, NBB, BI})";
    assert_eq!(answers("abin.ys", &[words]), ["{True,True,True,False,False,False,False}"]);
}

#[test]
fn operators_contract_in_every_way() {
    let lines = ["VEV(B(k)**A(l) + 4)", "VEV(2**A(k)**A(l)**B(m)**B(n))", "VEV((A(k) + B(k))^4)"];
    let pairs = "2*(delta(k-m)*delta(l-n)+delta(k-n)*delta(l-m))";
    assert_eq!(answers("heisenberg.ys", &lines), ["4", pairs, "3*delta(0)^2"]);
}

#[test]
fn the_listener_keeps_count() {
    let story = [
        ("Ann and Bob are persons", "{True,True}"),
        ("there are many plums and figs", "{True,True}"),
        ("Ann had (2+3) plums and Bob had a fig", "{True,True}"),
        ("Ann gave 2 plums to Bob", "True"),
        ("Ann ate a fig", "False"),
        ("tea is an object and Bob made some tea", "{True,True}"),
        ("Bob gave tea to Ann", "True"),
        ("{Ann has plums, Bob has plums, Bob has tea, Ann has some tea}", "{3,2,no,True}"),
        // The library is not disturbed by words such as `a` having become operators.
        ("Integrate(x) 1/(x^2+1)", "ArcTan(x)"),
    ];
    assert_eq!(answers("wordproblems.ys", &story.map(|line| line.0)), story.map(|line| line.1));
}
