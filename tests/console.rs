//! The `yacas` command: files, `--execute`, `--rootdir` and the piped console.

mod support;

use support::Outcome;

fn yacas(arguments: &[&str], files: &[(&str, &str)], input: &str) -> Outcome {
    support::run(env!("CARGO_BIN_EXE_yacas"), support::folder_with(files).path(), arguments, input)
}

fn success(output: &str) -> Outcome {
    (0, output.into(), String::new())
}

#[test]
fn the_piped_console_prompts_and_answers() {
    let input = "1/2 + 1/3\n\n6*% + \\\n  1;\nquit\n7\n";
    assert_eq!(yacas(&["-p"], &[], input), success("In> Out> 5/6\nIn> In> In> Out> 6\nIn> \n"));
    assert_eq!(yacas(&["-pc"], &[], input), success("5/6\n6\n"));
}

#[test]
fn an_error_at_the_console_ends_only_its_line() {
    let expected = (0, "2\n".into(), "error: Head: the list is empty\n".into());
    assert_eq!(yacas(&["-pc"], &[], "Head({})\n1+1\n"), expected);
}

#[test]
fn a_pretty_printer_replaces_the_usual_one() {
    let input = "PrettyPrinter'Set(\"TeXForm\");\nalpha\nPrettyPrinter'Set()\n";
    let (_, output, _) = yacas(&["-pc"], &[], input);
    assert!(output.contains("$\\alpha") && output.ends_with("\nTrue\n"), "{output}");
}

#[test]
fn execute_runs_before_the_files() {
    let files = [("a.ys", "\u{feff}n := n + 1;\r\n"), ("b.ys", "Write(n); Exit(); Write(0);")];
    assert_eq!(yacas(&["--execute", "n := 1", "a.ys", "b.ys"], &files, ""), success("2"));
}

#[test]
fn a_failing_script_names_its_own_lines_and_exits_1() {
    let files = [("a.ys", "first(list) :=\n  list[1];\nWrite(1);\nfirst({});\nWrite(2);")];
    let errors =
        "error: a.ys:2: Nth: there is no position 1 in an empty list\n  in first at a.ys:4\n";
    assert_eq!(yacas(&["a.ys"], &files, ""), (1, "1".into(), errors.into()));
    assert_eq!(yacas(&["none.ys"], &[], "").0, 1);
    assert_eq!(yacas(&["--no-such-flag"], &[], "").0, 2);
}

#[test]
fn rootdir_replaces_the_whole_library() {
    let files = [
        ("lib/yacasinit.ys", "DefLoadPackages();"),
        ("lib/one.rep/code.ys", r#"RuleBase("one", {}); Rule("one", 0, 1, True) 1;"#),
    ];
    let input = "{one(), IsInfix(\"+\")}\n";
    assert_eq!(yacas(&["-pc", "--rootdir", "lib"], &files, input), success("{1,False}\n"));
}

#[test]
fn files_in_the_working_folder_do_not_replace_the_library() {
    let files = [("yacasinit.ys", "Exit();"), ("stdopers.ys", "Exit();")];
    assert_eq!(yacas(&["-pc"], &files, "1+1\n"), success("2\n"));
}
