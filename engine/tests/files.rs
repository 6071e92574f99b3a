//! Loading, lazy loading, error locations and secure mode, on files in memory.

mod support;

use std::collections::BTreeMap;
use std::io;
use std::time::Duration;

use support::answer;
use yacas_engine::{ErrorKind, Host, Interpreter};

struct Files(BTreeMap<String, String>);

impl Host for Files {
    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        self.0.get(path).map(|text| text.clone().into()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn write_file(&mut self, path: &str, text: &str) -> io::Result<()> {
        self.0.insert(path.into(), text.into());
        Ok(())
    }
}

fn with_files(files: &[(&str, &str)]) -> Interpreter {
    let files = files.iter().map(|&(name, text)| (name.into(), text.into()));
    support::kernel_on(Box::new(Files(files.collect())))
}

#[test]
fn use_loads_once_and_load_every_time() {
    let mut yacas = with_files(&[("lib/a.ys", "#!/usr/bin/env yacas\nn := n + 1;")]);
    let line = r#"n := 0; DefaultDirectory("lib"); Use("a.ys"); Use("a.ys"); Load("a.ys"); n"#;
    assert_eq!(answer(&mut yacas, line), "2");
    assert_eq!(answer(&mut yacas, r#"FindFile("a.ys")"#), r#""lib/a.ys""#);
    assert_eq!(answer(&mut yacas, r#"Load("b.ys")"#), "error: Load: cannot find the file b.ys");
}

#[test]
fn a_def_list_delays_loading_until_first_use() {
    let script = r#"WriteString("loading "); f(x) := x + 1; g(x) := x;"#;
    let mut yacas = with_files(&[("p.ys", script), ("p.ys.def", "f\n}\ng")]);
    assert_eq!(answer(&mut yacas, r#"DefLoad("p.ys"); g(1)"#), "g(1)");
    assert_eq!(answer(&mut yacas, "{f(1), f(2), g(1)}"), "loading {2,3,1}");
    assert_eq!(answer(&mut yacas, "FindFunction(f)"), r#""p.ys""#);
}

#[test]
fn a_file_without_a_def_list_is_scanned() {
    let script = r#"LocalSymbols(h) [ h(x) := 7; 5 # f(_x)_(x < 3) <-- h(x); ]; RuleBase("g", {});
                    {a, b} := {{1}, 2}; a[1] := 2;"#;
    let mut yacas = with_files(&[("p.ys", script)]);
    assert_eq!(yacas.defined_names(script), ["f", "g"]);
    // The user's rule joins the file's rules, and is not lost when the file is loaded.
    assert_eq!(answer(&mut yacas, r#"DefLoad("p.ys"); 1 # f(0) <-- 0; {f(0), f(1)}"#), "{0,7}");
}

#[test]
fn a_file_is_loaded_apart_from_the_call_that_needs_it() {
    let mut yacas = with_files(&[("p.ys", "v := 1; f() := v;")]);
    assert_eq!(answer(&mut yacas, r#"DefLoad("p.ys"); [Local(v); v := 5; {f(), v};]"#), "{1,5}");
}

#[test]
fn errors_name_the_file_and_line() {
    let mut yacas = with_files(&[
        ("run.ys", "f(x) := [\n  x;\n  Head(x);\n];\nf({});"),
        ("syntax.ys", "a := 1;\n/* é */ b := (2;"),
    ]);
    let error = yacas.load("run.ys").unwrap_err();
    assert_eq!(error.to_string(), "run.ys:3: Head: the list is empty");
    let calls: Vec<_> = error.trace().iter().map(|frame| frame.function.as_str()).collect();
    assert_eq!(calls, ["Head", "Prog", "f"]);
    assert_eq!(
        yacas.load("syntax.ys").unwrap_err().to_string(),
        "syntax.ys:2:16: expected an operator or `)`, but found `;`"
    );
}

#[test]
fn a_script_can_read_its_own_text_and_declare_operators() {
    let script = "x := Read(); a*b;\nInfix(\"**\", 40); y := Hold(p**q); z := {CurrentFile(), CurrentLine()};";
    let mut yacas = with_files(&[("s.ys", script)]);
    assert_eq!(answer(&mut yacas, r#"Load("s.ys"); {x, y, z}"#), r#"{a*b,p**q,{"s.ys",2}}"#);
}

#[test]
fn files_are_written_and_read_back() {
    let mut yacas = with_files(&[("t", "a<? Write(1 + 1); ?>b")]);
    let line = r#"ToFile("o") Write(a + b); {FileSize("o"), FromFile("o") Read()}"#;
    assert_eq!(answer(&mut yacas, line), "{3,a+b}");
    assert_eq!(answer(&mut yacas, r#"TrapError(ToFile("o") Head({}), FileSize("o"))"#), "3");
    assert_eq!(answer(&mut yacas, r#"PatchLoad("t")"#), "a 2bTrue");
}

#[test]
fn secure_mode_reaches_no_file_or_command() {
    let mut yacas = with_files(&[("a.ys", "1;")]);
    for call in [
        r#"Load("a.ys")"#,
        r#"Use("a.ys")"#,
        r#"DefLoad("a.ys")"#,
        r#"PatchLoad("a.ys")"#,
        r#"FromFile("a.ys") Read()"#,
        r#"ToFile("b") Write(1)"#,
        r#"FindFile("a.ys")"#,
        r#"FileSize("a.ys")"#,
        r#"DefaultDirectory("x")"#,
        r#"SystemCall("true")"#,
        "TmpFile()",
    ] {
        let answer = answer(&mut yacas, &format!("Secure({call})"));
        assert!(answer.ends_with("not allowed in secure mode"), "{call}: {answer}");
    }
    assert_eq!(answer(&mut yacas, r#"Load("a.ys")"#), "True");
}

#[test]
fn a_script_cannot_trap_the_time_limit_or_an_interrupt() {
    let mut yacas = support::kernel();
    let endless = "While(True) TrapError(While(True) 1, 0)";
    yacas.set_time_limit(Some(Duration::ZERO));
    assert_eq!(yacas.eval_line(endless).unwrap_err().kind(), ErrorKind::TimeLimit);
    yacas.set_time_limit(None);
    yacas.interrupt_flag().store(true, std::sync::atomic::Ordering::Relaxed);
    assert_eq!(yacas.eval_line(endless).unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(answer(&mut yacas, "1 + 1"), "2");
}
