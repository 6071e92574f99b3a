//! The `yacas` command: files, flags, plugins and the piped console.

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
    let errors = "error: a.ys:2: Nth: there is no position 1 in an empty list\n  |   list[1];\n  in first at a.ys:4\n";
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

#[test]
fn an_open_bracket_goes_on_unless_the_console_is_plain() {
    assert_eq!(yacas(&["-c"], &[], "Add({1, // (\n2})\n  quit\n"), success("3\nquit\n"));
    let (_, output, errors) = yacas(&["-pc"], &[], "f(1,\n2\n");
    assert!(output == "2\n" && errors.starts_with("error: "));
}

#[test]
fn errors_show_their_line_and_the_calls() {
    let input = "f(x) := Head(x)\ng(n) := If(n = 0, f({}), g(n - 1))\ng(3)\n";
    let errors = "error: Head: the list is empty\n  in f\n  in g, repeatedly\n";
    assert_eq!(yacas(&["-pc"], &[], input).2, errors);
    let errors = yacas(&["a.ys"], &[("a.ys", "1;\nf(1 2);")], "").2;
    assert!(errors.starts_with("error: a.ys:2:5: ") && errors.ends_with("| f(1 2);\n  |     ^\n"));
}

#[test]
fn expressions_come_from_flags_and_from_standard_input() {
    assert_eq!(yacas(&["-i", "1+1", "-i", "Write(3)"], &[], ""), success("2\n3"));
    assert_eq!(yacas(&["-i", "Head({})"], &[], "").0, 1);
    assert_eq!(yacas(&["-f"], &[], "[Write(1);\n2;]; Write(3);"), success("1Out> 2;\n"));
    let page = [("a.html", "<b><? Write(6*7); ?></b>")];
    assert_eq!(yacas(&["--patchload", "a.html"], &page, ""), success("<b>42</b>"));
}

#[test]
fn scripts_get_their_arguments() {
    let code = "Write(ScriptArguments());";
    let files = [("a.ys", code), ("tool", &format!("#!/usr/bin/env yacas\n{code}"))];
    assert_eq!(yacas(&["a.ys", "--", "-v", "b"], &files, ""), success(r#"{"-v","b"}"#));
    assert_eq!(yacas(&["-p", "tool", "-v", "b"], &files, ""), success(r#"{"-v","b"}"#));
}

#[test]
fn the_start_and_the_loop_can_be_replaced() {
    let files = [
        ("own.ys", r#"Use("yacasinit.ys"); mark := 1;"#),
        ("loop.ys", r#"Use("yacasinit.ys"); REP() := Write(own);"#),
        (".yacasrc", "other := 2;"),
    ];
    assert_eq!(yacas(&["-pc", "--init", "own.ys"], &files, "mark + other\n"), success("3\n"));
    assert_eq!(yacas(&["--init", "loop.ys"], &files, "1\n"), success("own"));
    let input = "1+1\n%*3\n";
    assert_eq!(yacas(&["-c", "--read-eval-print", "REP()"], &[], input), success("2\n6\n"));
    assert_eq!(yacas(&["-c", "--read-eval-print", ""], &[], input), success("2\n6\n"));
}

#[test]
fn the_library_can_be_unpacked_and_archived() {
    let folder = support::folder_with(&[("more/extra.ys", "extra := 4;")]);
    let run = |arguments: &[&str]| {
        support::run(env!("CARGO_BIN_EXE_yacas"), folder.path(), arguments, "")
    };
    let scripts = run(&["-d"]).1.trim_end().to_owned();
    let roots = std::env::join_paths([&scripts, "more"]).unwrap().into_string().unwrap();
    let sum = r#"[Load("extra.ys"); D(x) extra*x;]"#;
    assert_eq!(run(&["--rootdir", &roots, "-i", sum]), success("4\n"));

    let more = folder.path().join("more");
    for folders in [&[more.clone()][..], &[more, scripts.into()]] {
        let mut archive = tar::Builder::new(Vec::new());
        folders.iter().for_each(|folder| archive.append_dir_all(".", folder).unwrap());
        std::fs::write(folder.path().join("all.tar"), archive.into_inner().unwrap()).unwrap();
        assert_eq!(run(&["--archive", "all.tar", "-i", sum]), success("4\n"));
    }
    assert_eq!(run(&["--archive", "more/extra.ys"]).0, 1);
}

#[test]
fn the_remaining_flags_do_their_jobs() {
    let deep = "f(n) := If(n = 0, 0, f(n - 1)); f(900)";
    assert_eq!(yacas(&["-i", deep], &[], ""), success("0\n"));
    assert!(yacas(&["--stacksize", "500", "-i", deep], &[], "").2.contains("over 500 places"));
    assert!(
        yacas(&["--verbose-debug", "-i", "D(x) x"], &[], "")
            .2
            .contains("Loading deriv.rep/code.ys\n")
    );
    assert!(yacas(&["--completions", "bash"], &[], "").1.contains("--rootdir"));
}

#[cfg(unix)]
#[test]
fn a_plugin_in_c_is_built_and_loaded() {
    let folder = support::folder_with(&[("rubbish", "no library")]);
    let [include, source] = ["include", "examples/plugin/collatz.c"].map(support::project_path);
    let library = format!("collatz{}", std::env::consts::DLL_SUFFIX);
    let flags = [
        "-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", "-I", &include, &source, "-o", &library,
    ];
    assert_eq!(support::run("cc", folder.path(), &flags, ""), success(""));
    let run =
        |flag, input| support::run(env!("CARGO_BIN_EXE_yacas"), folder.path(), &[flag], input);
    let input = "DllLoad(\"collatz\")\n{CollatzSteps(27), CollatzRise(y), Average(1, -2), Average()}\n\
                 CollatzSteps(y)\nCollatzSteps()\n";
    let errors = "error: CollatzSteps: expected a positive integer\n\
                  error: CollatzSteps: expected 1 arguments, but got 0\n";
    assert_eq!(run("-c", input), (0, "True\n{111,3*y+1,-0.5,Undefined}\n".into(), errors.into()));
    assert!(run("--disable-compiled-plugins", input).2.contains("forbids"));
    assert!(run("-c", "DllLoad(\"rubbish\")").2.contains("cannot load rubbish"));
}
