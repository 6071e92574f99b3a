//! `yacas`: runs scripts, or reads expressions from standard input.

mod console;
mod literate;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use yacas::{Builder, Error, ErrorKind, Interpreter, Result, SystemHost};

use crate::literate::Origins;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The Yacas computer algebra system. With no FILE, it reads expressions from standard input.
#[derive(Parser)]
#[command(name = "yacas", version, disable_version_flag = true)]
struct Options {
    /// Scripts, or .chapt.txt and .md documents, to run in turn, after which yacas exits
    #[arg(value_name = "FILE")]
    files: Vec<String>,
    /// Show no In> and Out> prompts
    #[arg(short = 'c')]
    no_prompts: bool,
    /// Use no terminal features
    #[arg(short = 'p')]
    plain: bool,
    /// Evaluate EXPRESSION first
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    execute: Vec<String>,
    /// Take the library from these folders, separated as in PATH, instead of the built-in one
    #[arg(long, value_name = "FOLDERS")]
    rootdir: Vec<PathBuf>,
    /// Print the version
    #[arg(short = 'v', long)]
    version: bool,
}

fn main() -> ExitCode {
    let options = Options::parse();
    if options.version {
        return exit_code(writeln!(io::stdout(), "{}", env!("CARGO_PKG_VERSION")).is_ok());
    }
    let host =
        if options.no_prompts { SystemHost::new().without_prompts() } else { SystemHost::new() };
    let root_dirs = options.rootdir.iter().flat_map(std::env::split_paths).collect();
    let mut yacas = match Builder::new().root_dirs(root_dirs).host(Box::new(host)).build() {
        Ok(yacas) => yacas,
        Err(error) => {
            print_error(&error, &Origins::default());
            return ExitCode::FAILURE;
        }
    };
    let mut origins = Origins::default();
    let result = run(&mut yacas, &options, &mut origins);
    let flushed = yacas.host().flush().or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Ok(()),
        _ => Err(Error::new(format!("cannot write the output: {error}"))),
    });
    // The process is about to end, so freeing every rule and value would be wasted time.
    std::mem::forget(yacas);
    let result =
        result.or_else(|error| if error.kind() == ErrorKind::Exit { Ok(()) } else { Err(error) });
    exit_code(result.and(flushed).inspect_err(|error| print_error(error, &origins)).is_ok())
}

fn run(yacas: &mut Interpreter, options: &Options, origins: &mut Origins) -> Result<()> {
    for expression in &options.execute {
        yacas.eval_line(expression)?;
    }
    if options.files.is_empty() {
        return console::run(yacas, options.plain);
    }
    options.files.iter().try_for_each(|file| {
        if yacas_docgen::is_literate(file.as_ref()) {
            origins.run(yacas, file)
        } else {
            yacas.load(file)
        }
    })
}

fn exit_code(success: bool) -> ExitCode {
    if success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn print_error(error: &Error, origins: &Origins) {
    let mut report = match error.location() {
        Some(place) => format!("error: {}: {}\n", origins.describe(place), error.message()),
        None => format!("error: {error}\n"),
    };
    let mut previous = error.location();
    // Each line of the user's own that led here, once.
    for frame in error.trace().iter().filter(|frame| !frame.in_library) {
        if let Some(location) = frame.location.as_ref().filter(|&here| Some(here) != previous) {
            report += &format!("  in {} at {}\n", frame.function, origins.describe(location));
            previous = Some(location);
        }
    }
    // With standard error closed there is nobody left to tell.
    let _ = io::stderr().write_all(report.as_bytes());
}
