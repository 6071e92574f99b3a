//! The console, through a real pseudo-terminal.
#![cfg(unix)]

mod support;

use std::fs;
use std::process::Command;

use rexpect::session::{Options, PtySession, spawn_with_options};
use tempfile::TempDir;

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
/// The editor switches bracketed pasting on when it starts to read.
const READY: &str = "\x1b[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn start(home: &TempDir, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_yacas"));
        command.args(arguments).current_dir(home).env("HOME", home.path()).env("TERM", "xterm");
        command.env("BROWSER", "true").env_remove("NO_COLOR").env_remove("XDG_CACHE_HOME");
        let session = spawn_with_options(command, Options::new().timeout_ms(Some(60_000)));
        let mut terminal = Self(session.unwrap());
        terminal.expect(READY);
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Types a line, and checks what comes before the next prompt.
    #[track_caller]
    fn ask(&mut self, keys: &str, parts: &[&str]) {
        self.press(&format!("{keys}\r"));
        let shown = self.expect(READY);
        assert!(parts.iter().all(|part| shown.contains(part)), "{parts:?} in {shown:?}");
    }

    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
    }
}

#[test]
fn lines_are_edited_continued_and_remembered() {
    let home = support::folder_with(&[(".yacasrc", "greeting := 42;")]);
    let mut terminal = Terminal::start(&home, &[]);
    terminal.ask(&format!("23{LEFT}*\x0110+"), &["Out> 16"]);
    terminal.ask("Add({%,\r greeting})", &["Out> 58"]);
    terminal.ask("x := 1 + \\\r2", &["Out> 3"]);
    terminal.ask("restart", &[]);
    terminal.ask("{x, greeting}", &["Out> {x,42}"]);
    terminal.ask("abandoned\x03", &[]);
    terminal.leave();

    let mut terminal = Terminal::start(&home, &["-t"]);
    terminal.ask(UP, &["Out> {x,42}"]);
    terminal.ask("\x1510+2*3", &["Out> 16"]);
    terminal.ask("", &["Out> 58"]);
    terminal.ask("\x15HistorySize(1)", &[]);
    terminal.ask("\x157", &[]);
    terminal.leave();
    assert_eq!(fs::read_to_string(home.path().join(".yacas_history")).unwrap(), "#V2\n7\n");
}

#[test]
fn a_history_of_plain_lines_is_read() {
    let home = support::folder_with(&[(".yacas_history", "6*7\n")]);
    Terminal::start(&home, &[]).ask(UP, &["Out> 42"]);
}

#[test]
fn names_are_completed_hinted_and_coloured() {
    let home = support::folder_with(&[]);
    let mut terminal = Terminal::start(&home, &[]);
    terminal.press("NextPri\t(");
    terminal.expect("\x1b[35mNextPrime\x1b[0m(");
    terminal.expect("NextPrime(n)");
    terminal.ask("7)", &["Out> 11"]);
    terminal.ask("zigzag(width) := width", &[]);
    terminal.press("zig\t(");
    terminal.expect("zigzag(width)");
    terminal.ask("5)", &["Out> 5"]);
}

#[test]
fn help_shows_entries_and_near_names() {
    let home = support::folder_with(&[]);
    let mut terminal = Terminal::start(&home, &[]);
    terminal.ask("?Taylor", &["a Taylor polynomial", "Calling format:", "In> Taylor(x, 0, 4)"]);
    terminal.ask("?Intgerate", &["Near it: Integrate"]);
    terminal.ask("Example()", &["Factor(x^4-y^4)", "Out> "]);
    terminal.ask("??Sin", &["entry.html"]);
    let cache = fs::read_dir(home.path().join(".cache/yacas")).unwrap().next().unwrap().unwrap();
    assert!(
        fs::read_to_string(cache.path().join("site/entry.html")).unwrap().contains(".html#Sin")
    );
}

#[test]
fn an_interrupt_ends_the_calculation_and_keeps_definitions() {
    let home = support::folder_with(&[]);
    let mut terminal = Terminal::start(&home, &[]);
    terminal.press("kept := 7; Echo(Nl() : \"go\"); While(True) TrapError(0, 0)\r");
    terminal.expect("\ngo\r");
    terminal.press("\x03");
    terminal.expect("error: interrupted");
    terminal.expect(READY);
    terminal.ask("kept", &["Out> 7"]);
}

#[test]
fn the_debugger_steps_stops_at_breakpoints_and_lets_an_error_be_mended() {
    let script = "outer(n) := [\n  Local(twice);\n  twice := 2*n;\n  inner(twice);\n];\ninner(m) := Head(m);\n";
    let home = support::folder_with(&[("a.ys", script)]);
    let mut terminal = Terminal::start(&home, &["--execute", "Load(\"a.ys\")"]);
    terminal.ask("Debug(outer(3))", &[">>> outer(3)"]);
    terminal.ask("DebugStep()", &[">>> 3"]);
    terminal.ask(
        "[DebugBreakAt(\"a.ys\", 3); DebugAddBreakpoint(\"inner\");]",
        &["DebugOut> {\"inner\"}"],
    );
    terminal.ask("DebugRun()", &[">>> twice:=2*n", "*> a.ys:3:   twice := 2*n;"]);
    terminal.ask("DebugStepOver()", &["6  <-- twice:=2*n", ">>> inner(twice)"]);
    terminal.ask("DebugLocals()", &["n : 3", "twice : 6"]);
    terminal.ask("DebugRun()", &["error: a.ys:6: Head: argument 1", ">>> Head(m)"]);
    terminal.ask("DebugCallstack()", &["outer(3)", "a.ys:4: inner(twice)"]);
    terminal.ask("m := {m + 1}", &["DebugOut> {7}"]);
    terminal.ask("DebugRun()", &["Out> 7"]);
    terminal.ask("Debug(outer(3))", &[]);
    terminal.ask("DebugRun()", &[">>> twice:=2*n"]);
    terminal.ask("DebugRun()", &[">>> inner(twice)"]);
    terminal.ask("DebugStop()", &["error: ", "debugging was stopped"]);
    terminal.leave();
}
