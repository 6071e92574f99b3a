//! `yacasdoc test`: which examples run, and how they are judged.

mod support;

use support::{folder_with, project_path, yacasdoc};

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
        &["test", "--exact", "--timeout", "600", "manmake", "book", "tests"],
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
    assert_eq!(test("a.txt", &text.concat(), &[]), (0, "2 passed, 0 failed, 1 skipped\n".into()));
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
