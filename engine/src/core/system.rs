//! The process and the machine around the interpreter.

use std::mem;
use std::time::Instant;

use crate::number::Float;
use crate::{Error, ErrorKind, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Secure" => secure(body)).held(),
    native!("SystemCall" => system_call(command)),
    native!("SystemName" => system_name()),
    native!("ScriptArguments" => script_arguments()),
    native!("Version" => version()),
    native!("GetTime" => time(body)).held(),
    native!("Exit" => exit()),
    native!("IsExitRequested" => is_exit_requested()),
    native!("IsPromptShown" => is_prompt_shown()),
    native!("HistorySize" => set_history_size(lines)),
    native!("InDebugMode" => in_debug_mode()),
    native!("StaSiz" => depth()),
    native!("GarbageCollect" => collect_garbage()),
    native!("Builtin'Functions" => core_functions()),
];

fn secure(yacas: &mut Interpreter, body: &Expr) -> Result<Expr> {
    let outer = mem::replace(&mut yacas.secure, true);
    let result = yacas.eval(body);
    yacas.secure = outer;
    result
}

fn system_call(yacas: &mut Interpreter, command: &str) -> Result<bool> {
    yacas.check_not_secure()?;
    yacas
        .host
        .system_call(command)
        .map_err(|error| Error::new(format!("cannot run the command: {error}")))
}

fn system_name(_: &mut Interpreter) -> &'static str {
    match std::env::consts::OS {
        "linux" => "Linux",
        "macos" => "MacOSX",
        "windows" => "Windows",
        other => other,
    }
}

fn script_arguments(yacas: &mut Interpreter) -> Expr {
    Expr::list(yacas.host.script_arguments().into_iter().map(Expr::from).collect())
}

fn version(_: &mut Interpreter) -> &'static str {
    env!("CARGO_PKG_VERSION")
}

/// Seconds by the clock.
fn time(yacas: &mut Interpreter, body: &Expr) -> Result<Float> {
    let start = Instant::now();
    yacas.eval(body)?;
    Float::exact(start.elapsed().as_micros().into(), -6)
}

fn exit(yacas: &mut Interpreter) -> Result<()> {
    yacas.exit_requested = true;
    Err(Error::of_kind(ErrorKind::Exit, "Exit() was called"))
}

fn is_exit_requested(yacas: &mut Interpreter) -> bool {
    yacas.exit_requested
}

fn is_prompt_shown(yacas: &mut Interpreter) -> bool {
    yacas.host.shows_prompts()
}

fn set_history_size(yacas: &mut Interpreter, lines: i64) {
    yacas.host.set_history_size(usize::try_from(lines).ok());
}

/// Every build knows the files and lines of expressions.
fn in_debug_mode(_: &mut Interpreter) -> bool {
    true
}

fn depth(yacas: &mut Interpreter) -> usize {
    yacas.limits.depth
}

/// All else is freed as soon as it is no longer used.
fn collect_garbage(yacas: &mut Interpreter) {
    yacas.tags.sweep();
}

/// `{name, calling format}` for each core function, by name.
fn core_functions(_: &mut Interpreter) -> Expr {
    let mut natives: Vec<_> = super::FUNCTIONS.iter().copied().flatten().collect();
    natives.sort_by_key(|native| native.name);
    let entry = |native: &Native| Expr::list(vec![native.name.into(), native.signature().into()]);
    Expr::list(natives.into_iter().map(entry).collect())
}
