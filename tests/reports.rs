//! What `yacasdoc test` tells people, CI services and coverage tools.

mod support;

use std::fs;
use std::process::Command;

use support::{folder_with, yacasdoc};

#[test]
fn a_long_failure_shows_where_the_outputs_part() {
    let shown: Vec<_> = (1..=2000).map(|n| if n == 1500 { 1501 } else { n }.to_string()).collect();
    let folder = folder_with(&[(
        "a.md",
        &format!("```yacas\nIn> 1 .. 2000\nOut> {{{}}}\n```\n", shown.join(", ")),
    )]);
    let output = yacasdoc(&folder, &["test", "a.md"]).1;
    let rows: Vec<_> = output.lines().skip_while(|line| !line.contains("differs")).collect();
    let column = rows[3].chars().count() - 1;
    let from_mark = |row: &str| row.chars().skip(column - 3).take(4).collect::<String>();
    assert_eq!([from_mark(rows[1]), from_mark(rows[2])], ["1501", "1500"], "{output}");
}

#[test]
fn junit_has_bodies_times_skips_errors_and_names_that_stay() {
    let text = "# S\n\n```yacas\nIn> 1\nIn> 1\nOut> 2\n```\n\n```yacas notest\nIn> 3\n```\n\n{{#include no.md}}\n";
    let folder = folder_with(&[("a.md", text)]);
    assert_eq!(yacasdoc(&folder, &["test", "a.md", "--junit", "r.xml", "--json", "r.json"]).0, 1);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    for part in [
        r#"<testsuites tests="4" failures="1" errors="1" skipped="1" time="0."#,
        r#"classname="a.md: S" name="1" file="a.md" line="4" time=""#,
        r#"name="1 (2)""#,
        r#"<failure message="expected 2, but got 1">a.md:5&#10;  input"#,
        r#"<skipped message="it is marked notest">"#,
        r#"<error message="cannot read no.md"#,
    ] {
        assert!(read("r.xml").contains(part), "{part} is not in {}", read("r.xml"));
    }
    let json: serde_json::Value = serde_json::from_str(&read("r.json")).unwrap();
    assert_eq!((&json["version"], &json["skips"][0]["line"]), (&1.into(), &10.into()));
}

#[test]
fn github_gets_annotations_and_no_commands_from_a_book() {
    let text = "[a](#no)\n\n```yacas\nIn> Echo(\"5%\n::stop-commands::x\")\nother\n```\n";
    let folder = folder_with(&[("doc/a,b:c.md", text)]);
    let output = |command| {
        let mut program = Command::new(env!("CARGO_BIN_EXE_yacasdoc"));
        program.args([command, "./a,b:c.md"]).current_dir(folder.path().join("doc"));
        program.env("GITHUB_ACTIONS", "true").env("GITHUB_WORKSPACE", folder.path());
        let output = String::from_utf8(program.output().unwrap().stdout).unwrap();
        output
            .lines()
            .filter(|line| line.trim_start().starts_with("::"))
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let [failure] = &output("test")[..] else { panic!("{:?}", output("test")) };
    assert!(
        failure.starts_with("::error file=doc/a%2Cb%3Ac.md,line=4,title=Failed example::"),
        "{failure}"
    );
    assert!(failure.contains("5%25%0A"), "{failure}");
    assert!(
        output("check")[0].starts_with("::warning file=doc/a%2Cb%3Ac.md,line=1,col=5::dead link")
    );
}

#[test]
fn coverage_names_the_rules_that_no_example_reaches() {
    let script = "f(0) <-- 1;\nf(n_IsPositiveInteger) <--\n  n*f(n - 1);\nf(n_IsList) <-- {};\n\
                  LocalSymbols(h) [ h(x) := MathAdd(x, 1); g(x) := h(x); ];\n\
                  early() := 1;\nearly();\nMacro(\"m\", {x}) @x;\nalias(x, y) := MathAdd(x, y);\n";
    let text = "```yacas\nown(x) :=\n  <<body>>\n```\n\n```yacas chunk=body\nx; inner(x) := x;\n```\n\n\
                ```yacas\nIn> {f(2), m(1), own(1), alias(1, 2)}\nIn> mine(x) := x\nIn> Load(\"more.ys\")\n```\n\n\
                ## Other\n\n```yacas\nIn> g(1)\nOut> early()+1\n```\n\n```yacas\nlast() := 0;\n```\n";
    let files = [
        ("d/p.ys", script),
        ("d/more.ys", "more(1) <-- 1;"),
        ("d/a.md", text),
        ("d/yacasdoc.toml", "load = ['p.ys']\nown-code = true"),
    ];
    let folder = folder_with(&files);
    let (status, output, _) =
        yacasdoc(&folder, &["test", "d/a.md", "--coverage", "--lcov", "l.info"]);
    let expected = "NOT REACHED d/a.md:7: the function inner: inner(x)\n\
                    NOT REACHED d/a.md:24: the function last: last()\n\
                    NOT REACHED d/more.ys:1: the function more: more(1)\n\
                    NOT REACHED d/p.ys:4: a rule of f: f(n_IsList)\n\
                    NOT REACHED d/p.ys:6: the function early: early()\n\
                    Coverage: 7 of 12 rules, 6 of 10 functions\n4 passed, 0 failed, 0 skipped\n";
    assert_eq!((status, &*output), (0, expected));
    let lcov = fs::read_to_string(folder.path().join("l.info")).unwrap();
    for part in [
        "SF:d/p.ys\n",
        "FN:5,h\n",
        "FNDA:3,f\n",
        "DA:1,1\nDA:2,2\nDA:4,0\n",
        "LF:7\nLH:5\nend_of_record\n",
    ] {
        assert!(lcov.contains(part), "{part} is not in {lcov}");
    }
}
