//! Input past a limit is refused with status 1 and a message, and nothing is lost on the way.
#![cfg(unix)]

mod support;

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use support::{Outcome, folder_with, yacasdoc};
use tempfile::TempDir;

/// With the commands as `$0` and `$1`.
fn shell(folder: &TempDir, line: &str) -> Outcome {
    let commands = [env!("CARGO_BIN_EXE_yacas"), env!("CARGO_BIN_EXE_yacasdoc")];
    support::run("sh", folder.path(), &["-c", line, commands[0], commands[1]], "")
}

/// Not every system can cap memory.
const CAP: &str = "ulimit -v 2000000 2>/dev/null;";

#[test]
fn scripts_are_refused_under_a_memory_cap() {
    let brackets = "(".repeat(1_000_000);
    for (script, reason) in [
        ("10^(10^12);", "bits"),
        (&brackets, "nested"),
        ("MaxEvalDepth(10^9); f(n) := 1 + f(n); f(1);", "over"),
        ("a := {}; DestructiveAppend(a, a); Write(a);", "contains itself"),
        ("a := x; For(k := 0, k < 2*10^6, k++) a := f(a); Write(a);", "nested too deeply"),
        ("s := \"ab\"; While(True) s := s : s;", "over"),
        ("a := {1}; While(True) a := Concat(a, a);", "over"),
        ("Load(\"a.ys\");", "nested"),
        ("Load(\"/dev/zero\");", "64 MiB"),
    ] {
        let (status, _, message) =
            shell(&folder_with(&[("a.ys", script)]), &format!("{CAP} \"$0\" a.ys"));
        assert!(status == 1 && message.contains(reason), "{script:.80}: {message:.500}");
    }
    let freeing = "a := x; For(k := 0, k < 2*10^6, k++) a := {f(a)}; a := 1; Write(a);";
    assert_eq!(
        shell(&folder_with(&[("a.ys", freeing)]), "\"$0\" a.ys"),
        (0, "1".into(), String::new())
    );
}

#[test]
fn books_are_refused_under_a_memory_cap() {
    let doubling: Vec<_> = (0..40)
        .map(|n| (format!("{n}.txt"), format!("*INCLUDE {0}\n*INCLUDE {0}\n", n + 1)))
        .collect();
    let chunks: String =
        (0..60).map(|n| format!("*CHUNK c{n}\n\t<<c{0}>>\n\t<<c{0}>>\n", n + 1)).collect();
    for (book, reason) in [
        ("*INCLUDE a", "circular"),
        ("*INCLUDE 0", "at most"),
        (&"\t\t\tChapter\n\n".repeat(2000), "at most"),
        ("*EVAL 10^(10^12)", "bits"),
        ("*EVAL [a := {}; While(True) a := {a, FillList(0, 10^5)};]", "memory"),
        ("*EVAL For(k := 0, k < 300, k++) Space(10^5)", "over 16 MiB"),
        (&format!("${}x{}$", "Sin(".repeat(5000), ")".repeat(5000)), "nested"),
        (&format!("\t<<c0>>\n{chunks}*CHUNK c60\n\tx;\n"), "at most"),
    ] {
        let files = doubling.iter().map(|(name, text)| (&**name, &**text));
        let folder =
            folder_with(&files.chain([("40.txt", "Text"), ("a.txt", book)]).collect::<Vec<_>>());
        let (status, _, message) =
            shell(&folder, &format!("{CAP} RAYON_NUM_THREADS=2 \"$1\" check a.txt"));
        assert!(status == 1 && message.contains(reason), "{book:.80}: {message:.500}");
    }
}

#[test]
fn markdown_is_refused_or_flattened_under_a_memory_cap() {
    let doubling: Vec<_> = (0..40)
        .map(|n| (format!("{n}.md"), format!("{{{{#include {}.md}}}}\n", n + 1).repeat(2)))
        .collect();
    let nested =
        |open: &str, close: &str| format!("{}x{}", open.repeat(50_000), close.repeat(50_000));
    for (text, status, reason) in [
        ("{{#include a.md}}", 1, "circular"),
        ("{{#include 0.md}}", 1, "at most"),
        (r"$\def\a{\a\a}\a$", 0, "bad formula"),
        (r"$\def\a#1{\a{#1#1}}\a x$", 0, "bad formula"),
        (&format!("$\\text{}$", &nested("{", "}")[40_000..60_001]), 0, "nested"),
        (&nested("<div lang=x>", "</div>"), 0, "Built"),
        (&nested("<table><td colspan=99 rowspan=99>", "</table>"), 0, "Built"),
        (&nested("> - ", ""), 0, "Built"),
        (&nested("<sub>", "</sub>"), 0, "Built"),
    ] {
        let files = doubling.iter().map(|(name, text)| (&**name, &**text));
        let folder =
            folder_with(&files.chain([("40.md", "Text"), ("a.md", text)]).collect::<Vec<_>>());
        let line = format!("{CAP} RAYON_NUM_THREADS=2 \"$1\" build a.md --format html,latex");
        let (own, _, message) = shell(&folder, &line);
        assert!(own == status && message.contains(reason), "{text:.80}: {message:.500}");
    }
}

#[test]
fn a_line_of_stray_marks_is_text() {
    for name in ["a.txt", "a.md"] {
        for mark in ["{", "<*", "[", "> ", "<b>", "[^a]: [^a][^a]\n\n"] {
            let folder =
                folder_with(&[(name, &format!("$ {}", mark.repeat(200_000 / mark.len())))]);
            assert_eq!(yacasdoc(&folder, &["build", name, "--format=html"]).0, 0, "{mark}");
        }
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_a_full_disk_is_one() {
    let folder = folder_with(&[("a.ys", "While(True) Echo(1);"), ("a.txt", "\tx;")]);
    assert_eq!(shell(&folder, "\"$0\" a.ys | head -n 1"), (0, "1 \n".into(), String::new()));
    if fs::exists("/dev/full").unwrap() {
        for line in
            ["\"$0\" a.ys", "\"$0\" -i 1", "\"$1\" ys2book a.ys", "\"$1\" book2ys a.txt /dev/full"]
        {
            let (status, _, message) = shell(&folder, &format!("{line} >/dev/full"));
            assert!(status == 1 && message.contains("No space left"), "{line}: {message}");
        }
    }
}

#[test]
fn an_edited_script_is_replaced_only_by_force() {
    let folder = folder_with(&[("a.txt", "\told;")]);
    let (book, script) = (folder.path().join("a.txt"), folder.path().join("a.ys"));
    let tangle = |flags: &[&str]| {
        (
            yacasdoc(&folder, &[&["book2ys", "a.txt"], flags].concat()).0,
            fs::read_to_string(&script).unwrap(),
        )
    };
    assert_eq!(tangle(&[]), (0, "old;\n".into()));
    fs::write(book, "\tnew;").unwrap();
    assert_eq!(tangle(&[]), (0, "new;\n".into()));
    fs::write(&script, "mine;").unwrap();
    assert_eq!(tangle(&[]), (1, "mine;".into()));
    assert_eq!(tangle(&["--force"]), (0, "new;\n".into()));
}

#[test]
fn a_source_that_changes_during_an_update_is_left_alone() {
    let folder = folder_with(&[(
        "a.txt",
        "*E.G.\n\tIn> SystemCall(\"echo Typed >>a.txt\")\n\tOut> stale\n",
    )]);
    let (status, _, message) = yacasdoc(&folder, &["test", "--update", "--trust", "a.txt"]);
    assert!(status == 1 && message.contains("it has changed"), "{message}");
    assert!(fs::read_to_string(folder.path().join("a.txt")).unwrap().ends_with("stale\nTyped\n"));
}

/// Each run is killed a little later than the one before, until one gets to its end.
#[test]
fn a_killed_command_leaves_each_file_old_or_new() {
    let book = |value| {
        format!(
            "*E.G.\n\tIn> 1+1\n\tOut> {value}\n\n*CODE\n{}",
            format!("\tx := {value};\n").repeat(3000)
        )
    };
    for (arguments, watched) in [
        (&["test", "--update", "a.txt"][..], "a.txt"),
        (&["book2ys", "a.txt"], "a.ys"),
        (&["build", "a.txt", "--format=html"], "site/amanual.html"),
    ] {
        let folder = folder_with(&[("a.txt", &book(2))]);
        assert_eq!(yacasdoc(&folder, arguments).0, 0);
        fs::write(folder.path().join("a.txt"), book(3)).unwrap();
        let read = || fs::read(folder.path().join(watched)).unwrap();
        let (mut seen, mut delay) = (vec![read()], Duration::from_millis(1));
        loop {
            let mut command = Command::new(env!("CARGO_BIN_EXE_yacasdoc"));
            command
                .args(arguments)
                .current_dir(&folder)
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            let mut child = command.spawn().unwrap();
            std::thread::sleep(delay);
            child.kill().unwrap();
            let status = child.wait().unwrap();
            seen.push(read());
            if let Some(code) = status.code() {
                assert_eq!(code, 0);
                break;
            }
            delay = delay * 11 / 10;
        }
        seen.dedup();
        assert_eq!(seen.len(), 2, "{watched}");
    }
}

#[test]
fn a_tight_cap_on_the_stack_is_no_crash() {
    let folder =
        folder_with(&[("a.txt", "*E.G.\n\tIn> [MaxEvalDepth(10^9); f(n) := 1 + f(n); f(1);]\n")]);
    let (status, output, message) =
        shell(&folder, "ulimit -v 400000 2>/dev/null; \"$1\" test -j 1 a.txt");
    assert!(status == 1 && !message.contains("panicked"), "{output}{message}");
}
