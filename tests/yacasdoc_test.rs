//! `yacasdoc test`: which examples run, and how they are judged.

mod support;

use support::{Built, folder_with, project_path, yacasdoc};

/// The exit status and output for one file.
fn test(name: &str, text: &str, flags: &[&str]) -> (i32, String) {
    let (status, output, _) =
        yacasdoc(folder_with(&[(name, text)]), &[&["test", name], flags].concat());
    (status, output)
}

fn entry(label: &str, lines: &[&str]) -> String {
    format!("*CMD f --- f\n{label}\n\t{}\n\n", lines.join("\n\t"))
}

#[test]
fn our_own_manual_and_suites_pass() {
    let (status, output, errors) = yacasdoc(
        project_path(""),
        &["test", "--exact", "--timeout", "600", "manmake", "book", "tests", "examples"],
    );
    assert_eq!(status, 0, "{output}{errors}");
}

#[test]
fn transcripts_are_read_as_people_write_them() {
    let text = entry(
        "*E.G.",
        &[
            "In> 1 + \\",
            "In>   2",
            "Out> 3;",
            "In> {%,",
            "  % + 1}",
            "Out> {3,",
            "  4}",
            "In> 5",
            "  * 2",
            "Out> 10",
            "In> Echo(1)",
            "  1",
            "Out> True",
            "In> Write(a)",
            "aOut> True",
            "In> MathDivide(2, 3)",
            "Out> 0.6666666666;",
            "In> Head({})",
            "error: Head: the list is empty",
            "In> ToFile(\"f\") Write(7)",
            "In> FromFile(\"f\") Read()",
            "Out> 7",
        ],
    );
    assert_eq!(test("a.txt", &text, &["--exact"]), (0, "9 passed, 0 failed, 0 skipped\n".into()));
}

#[test]
fn each_entry_starts_afresh_and_only_marked_blocks_run() {
    let text = [
        entry("*EG", &["In> x := 1", "Out> 1"]),
        entry("*TEST", &["In> x", "Out> x"]),
        entry("*E.G. notest", &["In> 1", "Out> 2"]),
        entry("*DESC", &["In> 1", "Out> 2"]),
    ];
    assert_eq!(test("a.txt", &text.concat(), &[]), (0, "2 passed, 0 failed, 2 skipped\n".into()));
}

#[test]
fn an_equal_expression_passes_unless_exact() {
    let text = entry("*EG", &["In> x + 1", "Out> 1+x;"]);
    assert_eq!(test("a.txt", &text, &[]).0, 0);
    let report = "FAILED a.txt:3\n  input     x + 1\n  expected  1+x;\n  actual    x+1\n\n0 passed, 1 failed, 0 skipped\n";
    assert_eq!(test("a.txt", &text, &["--exact"]), (1, report.into()));
}

#[test]
fn an_example_that_hangs_fails_or_exits_does_not_stop_the_rest() {
    let lines = [
        "In> While(True) 1",
        "In> Head({})",
        "In> Exit()",
        "In> SystemCall(\"true\")",
        "In> 1",
        "Out> 1",
    ];
    let (status, output) = test("a.txt", &entry("*EG", &lines), &["--timeout", "0.5"]);
    assert_eq!(status, 1);
    assert!(
        output.contains("no result within") && output.ends_with("2 passed, 3 failed, 0 skipped\n"),
        "{output}"
    );
}

#[test]
fn scripts_report_each_failing_statement() {
    let script = "f(x) := x;\nVerify(f(1), 1);\nVerify(f(1), 2);\nKnownFailure(Verify(1, 2));\nHead({});\n(;";
    let (status, output) = test("a.yts", script, &[]);
    let failures: Vec<_> = output.lines().filter(|line| line.starts_with("FAILED")).collect();
    assert_eq!((status, failures), (1, vec!["FAILED a.yts:3", "FAILED a.yts:5", "FAILED a.yts:6"]));
    assert!(output.ends_with("2 passed, 3 failed, 0 skipped\n"), "{output}");
}

fn fence(info: &str, lines: &str) -> String {
    format!("```{info}\n{lines}\n```\n\n")
}

#[test]
fn a_wrong_example_fails_however_its_fence_is_written() {
    let wrong = "In> 1+1\nOut> 3";
    for info in [
        "Yacas",
        "{.yacas}",
        "{yacas}",
        "{#a .wide .yacas}",
        "yacas title=\"x\"",
        "yacas,editable",
        "yacas{1,2}",
        "yacas\tx=1",
        "yacas file=a.ys",
        "yacas setup",
    ] {
        assert!(
            test("a.md", &fence(info, wrong), &[]).1.ends_with("0 passed, 1 failed, 0 skipped\n"),
            "{info}"
        );
    }
    let in_note = "# A[^n]\n\n[^n]: See\n\n    ```yacas\n    In> 1+1\n    Out> 3\n    ```\n";
    assert!(test("a.md", in_note, &[]).1.starts_with("FAILED a.md:6"));
}

#[test]
fn what_is_not_run_is_listed_with_its_reason() {
    let chapter = [
        "# A\n\n".into(),
        fence("yacas", "In> 1\nOut> 1\n\nin> 2\nOut> 2"),
        fence("Yacas notest", "In> 3"),
        fence("console", "In> 4"),
        "    In> 5\n\n> In> 6\n\n<pre>\nIn&gt; 7\nIn> 8\n</pre>\n\n[^unused]:\n    ```yacas\n    In> 9\n    ```\n".into(),
    ];
    let folder = folder_with(&[
        ("SUMMARY.md", "- [A](a.md)\n"),
        ("a.md", &chapter.concat()),
        ("b.md", &fence("yacas", "In> 10")),
    ]);
    let (status, output, _) = yacasdoc(&folder, &["test", "--list", "."]);
    let expected = [
        ("run   a.md:4: 1", ""),
        ("skip  a.md:8: Out> 2", "no In>"),
        ("skip  a.md:12: 3", "notest"),
        ("skip  a.md:16: 4", "marked console"),
        ("skip  a.md:19: 5", "no yacas fence"),
        ("skip  a.md:21: 6", "in text"),
        ("skip  a.md:24: 7", "marked text"),
        ("skip  a.md:25: 8", "marked text"),
        ("skip  a.md:30: 9", "not in a block of examples"),
        ("skip  b.md:2: 10", "no book includes"),
        ("1 to run, 9 skipped", ""),
    ];
    let output = output.replace("./", "");
    let is_listed = |(start, reason): &(&str, &str)| {
        output.lines().any(|line| line.starts_with(start) && line.contains(reason))
    };
    assert!(status == 0 && expected.iter().all(is_listed), "{output}");
    assert_eq!(yacasdoc(&folder, &["test", "."]).1, "1 passed, 0 failed, 9 skipped\n");
    let shares = ["1/2", "2/2"].map(|share| yacasdoc(&folder, &["test", "--shard", share, "."]).1);
    assert_eq!(shares, ["1 passed, 0 failed, 5 skipped\n", "0 passed, 0 failed, 4 skipped\n"]);
}

#[test]
fn a_source_without_examples_says_so() {
    let folder = folder_with(&[
        ("a.md", "Text.\n"),
        ("b.yts", "f(x) := x;\n"),
        ("c.md", &fence("yacas", "In> 1")),
    ]);
    let (status, _, errors) = yacasdoc(&folder, &["test", "a.md", "b.yts", "c.md"]);
    assert_eq!(
        (status, &*errors),
        (0, "warning: a.md: it has no examples\nwarning: b.yts: it has no tests\n")
    );
    assert!(yacasdoc(&folder, &["test", "c.md", "--filter", "x"]).2.contains("no example matches"));
}

#[test]
fn sections_that_start_with_the_same_included_lines_all_run() {
    let section = |result| {
        format!(
            "## S\n\n{}",
            fence("yacas", &format!("{{{{#include start.txt}}}}\nIn> x\nOut> {result}"))
        )
    };
    let folder =
        folder_with(&[("a.md", &(section(1) + &section(2))), ("start.txt", "In> x := 1\n")]);
    assert!(yacasdoc(&folder, &["test", "a.md"]).1.ends_with("3 passed, 1 failed, 0 skipped\n"));
}

#[test]
fn sessions_keep_their_state_and_set_up_is_not_shown() {
    let text = [
        "# A\n\n".into(),
        fence("yacas setup", "hidden := 1;"),
        "## One\n\n".into(),
        fence("yacas setup", "own := 2;"),
        fence("yacas session=long story", "In> x := hidden + own\nOut> own+1"),
        fence("yacas", "In> {x, hidden, own}\nOut> {x,1,2}"),
        "# B\n\n".into(),
        fence("yacas setup session=long story", "x := x - own;"),
        fence("yacas", "In> {x, hidden}\nOut> {x,hidden}"),
        fence("yacas session=long story", "In> x\nOut> 1"),
    ]
    .concat();
    assert_eq!(test("a.md", &text, &["--exact"]), (0, "4 passed, 0 failed, 0 skipped\n".into()));
    let built = Built::of(&[("a.md", &text)], "a.md");
    built.says(&[]).lacks("achapter1.html", &["own := "]).lacks("a.tex", &["2;"]);

    let folder = folder_with(&[(
        "a.txt",
        "*CODE setup\n\tHead({});\n*CODE test\n\tIn> 1\n*CODE setup\n\tlate;\n",
    )]);
    let (status, output, errors) = yacasdoc(&folder, &["test", "a.txt"]);
    assert!(status == 1 && output.starts_with("FAILED a.txt:2\n"), "{output}");
    assert!(errors.contains("a.txt:6:2: no example follows"), "{errors}");
}

#[test]
fn examples_see_the_code_before_them() {
    let first = [
        "# A\n\n".into(),
        fence("yacas", "Twice(x) :=\n  <<double>>\n;"),
        fence("yacas", "Open(x) := ["),
        fence("yacas", "In> {Twice(4), Later(1)}\nOut> {8,Later(1)}"),
        fence("yacas", "x; ];\nLater(x) := 0;"),
        fence("yacas", "In> {Open(3), Later(1)}\nOut> {3,0}"),
        fence("yacas chunk=double", "2*x"),
        fence("python file=a.py", "not Yacas ("),
        "## Next\n\n".into(),
        fence("yacas", "In> Twice(1)\nOut> 2"),
    ]
    .concat();
    let second = format!("# B\n\n{}", fence("yacas", "In> Twice(5)\nOut> 10"));
    let run = |settings, flags: &[&str]| {
        let files = [
            ("SUMMARY.md", "- [A](a.md)\n- [B](b.md)\n"),
            ("a.md", &first),
            ("b.md", &second),
            ("yacasdoc.toml", settings),
        ];
        let folder = folder_with(&files);
        let output = yacasdoc(&folder, &[&["test", "SUMMARY.md"], flags].concat()).1;
        (output, std::fs::read_to_string(folder.path().join("a.md")).unwrap())
    };
    assert_eq!(run("own-code = 'book'", &[]).0, "4 passed, 0 failed, 0 skipped\n");
    let output = run("own-code = true", &[]).0;
    assert!(
        output.starts_with("FAILED b.md:4") && output.contains("own-code = \"book\""),
        "{output}"
    );
    let (output, text) = run("", &["--update"]);
    assert!(output.contains("Twice is defined at a.md:4; with own-code = true"), "{output}");
    assert!(text.contains("Out> {8,Later(1)}") && text.ends_with("Out> 2\n```\n\n"), "{text}");
    assert!(run("own-code = false", &["--update"]).1.contains("Out> Twice(1)"));
}

#[test]
fn faulty_own_code_fails_once_at_its_line_and_spoils_no_output() {
    let text = fence("yacas", "a;\nHead({});")
        + &format!("## S\n\n{}", fence("yacas", "In> 1\nOut> 2")).repeat(2);
    let folder = folder_with(&[("a.md", &text), ("yacasdoc.toml", "own-code = true")]);
    let (status, output, _) = yacasdoc(&folder, &["test", "--update", "a.md"]);
    assert!(status == 1 && output.matches("FAILED a.md:3\n").count() == 1, "{output}");
    assert_eq!(std::fs::read_to_string(folder.path().join("a.md")).unwrap(), text);
}

#[test]
fn a_solver_promises_a_value_and_not_a_form() {
    let same = [
        "In> Integrate(x) 2*x + 2\nOut> (x+1)^2 // By hand.",
        "In> f := Integrate(t) Sin(t)*Cos(t);\nIn> 2*f\nOut> Sin(t)^2+7",
        "In> Integrate(x) 2*x\nIn> %\nOut> x^2+1",
        "In> Sum(k, 1, n, k)\nOut> (n+1)^2/2-(n+1)/2",
        "In> Limit(x, 0) Sin(a*x)^2/x^2 - 1\nOut> (a-1)*(a+1)",
        "In> Factorize(k, 1, n, 2*k)\nOut> 2^(n+1)*n! /2",
        "In> LaplaceTransform(t, s, t + 1)\nOut> (2*s+2)/(2*s^2)",
        "In> Solve(x^2 == 8, x)\nOut> {x== -4/Sqrt(2),x==4/Sqrt(2)}",
        "In> s := Solve(x^2 == 2, x)\nIn> x Where s\nOut> {-2/Sqrt(2),2/Sqrt(2)}",
        "In> Solve(Sin(x) == 0, x, n)\nOut> {x== -Pi*n+Pi}",
        "In> OdeSolve(y'' == y)\nOut> a*Cosh(x)+b*Sinh(x)",
        "In> Expand(Integrate(x) 2*x + 2)\nOut> x^2+2*x+1",
        "In> Total(m) := Sum(k, 1, m, 2*k - 1)\nIn> Total(n + 1)\nOut> n*(n+2)+1",
    ];
    for lines in same {
        let (status, output) = test("a.md", &fence("yacas", lines), &[]);
        assert!(
            status == 0 && output.starts_with("1 passed as an equivalent"),
            "{lines}\n{output}"
        );
        assert_eq!(test("a.md", &fence("yacas", lines), &["--exact"]).0, 1, "{lines}");
    }
    let different = [
        "In> Expand((x + 1)^2)\nOut> (x+1)^2",
        "In> Simplify(x*(x + 1) - x)\nOut> x*(x+1)-x",
        "In> Expand(Integrate(x) 2*x + 2)\nOut> (x+1)^2",
        "In> N(Integrate(x, 0, 1) x)\nOut> Sin(1)^2+Cos(1)^2-1/2",
        "In> f := Integrate(x) 2*x\nIn> f := x^2 + 2*x\nIn> f\nOut> x*(x+2)",
        "In> Integrate(x, 0, a) 2*x\nOut> a^2+1",
        "In> (Integrate(x) 2*x)^2\nOut> x^4+1",
        "In> Integrate(x) 2*x\nOut> x^2+x",
        "In> Solve(x^2 == 4, x)\nOut> {x==2}",
        "In> OdeSolve(y'' == y)\nOut> C1*Exp(x)",
    ];
    for lines in different {
        assert_eq!(test("a.md", &fence("yacas", lines), &[]).0, 1, "{lines}");
    }
}

#[test]
fn examples_in_loaded_scripts_near_misses_and_statements_after_exit_are_counted() {
    let folder = folder_with(&[
        ("a.md", &fence("yacas-repl", "In> 1")),
        ("yacasdoc.toml", "load = ['p.ys']"),
        ("p.ys", "///\tIn> 2\n// In> 3\n"),
        ("t.yts", "1;\nExit();\nVerify(1, 2);\n("),
    ]);
    let (status, output, errors) = yacasdoc(&folder, &["test", "a.md", "t.yts"]);
    assert_eq!((status, &*output), (0, "1 passed, 0 failed, 3 skipped\n"));
    assert!(errors.starts_with("warning: a.md:1:1: these examples are not tested"), "{errors}");
}
