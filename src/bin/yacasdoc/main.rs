//! `yacasdoc`: builds books and runs their examples.

mod build;
mod check;
mod files;
mod init;
mod manual;
mod pdflatex;
mod publish;
mod reports;
mod serve;
mod tangle;
mod test;
mod tools;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{self, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Args, CommandFactory, Parser, Subcommand};
use yacas::internal::memory;
use yacas_docgen::{Access, Diagnostic, Engine, Project, Severity};

use crate::reports::github;

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

/// For the examples of one entry, and for the formulas and `*EVAL` lines of one book.
const MAX_MEMORY: usize = 1 << 30;

/// The Yacas documentation toolchain.
#[derive(Parser)]
#[command(name = "yacasdoc", version)]
struct Options {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write books as an HTML site, as LaTeX and as PDF
    Build(build::Options),
    /// Run the examples of books, and .yts scripts
    Test(test::Options),
    /// Report every problem, and write nothing
    Check(check::Options),
    /// Preview books in a browser, rebuilt as they change
    Serve(serve::Options),
    /// Start a book in a folder
    Init {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Open the manuals of Yacas itself in a browser
    Manual {
        /// Go to the entry of this function
        function: Option<String>,
    },
    /// Print a script with which the shell completes these commands
    Completions { shell: clap_complete::Shell },
    #[command(flatten)]
    Tool(tools::Tool),
}

#[derive(Args)]
struct Sources {
    /// A file, or a folder in which each NAME.book.txt or SUMMARY.md is a book
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,
    /// Take the library from these folders, separated as in PATH, instead of the built-in one
    #[arg(long, value_name = "FOLDERS")]
    rootdir: Vec<PathBuf>,
    #[command(flatten)]
    trust: Trust,
}

#[derive(Args, Clone, Copy)]
struct Trust {
    /// Let books read and write any file, run commands and load plugins
    #[arg(long)]
    trust: bool,
}

impl Trust {
    fn access(self) -> Access {
        let mut access = Access::default();
        access.trust = self.trust.then_some(|| Box::new(yacas::SystemHost::new()));
        access
    }
}

impl Sources {
    fn read(&self) -> Project {
        let mut access = self.trust.access();
        access.library = self.rootdir.iter().flat_map(std::env::split_paths).collect();
        Project::read(&self.sources, &access)
    }

    fn engine(&self) -> Engine {
        engine(&self.rootdir)
    }
}

fn engine(rootdir: &[PathBuf]) -> Engine {
    // A document's code finds files from the document's folder, not from ours.
    let absolute = |folder| path::absolute(&folder).unwrap_or(folder);
    let folders: Vec<_> = rootdir.iter().flat_map(std::env::split_paths).map(absolute).collect();
    Arc::new(move |host| {
        let mut yacas = yacas::Builder::new().root_dirs(folders.clone()).host(host).build()?;
        memory::limit(&mut yacas, MAX_MEMORY);
        Ok(yacas)
    })
}

fn main() -> ExitCode {
    memory::avoid_huge_pages();
    // The original's flags have one dash.
    let arguments = std::env::args_os().map(|argument| match argument.to_str() {
        Some(flag @ ("-strip" | "-debug" | "-run")) => format!("-{flag}").into(),
        _ => argument,
    });
    let outcome = match Options::parse_from(arguments).command {
        Command::Build(options) => build::run(&options),
        Command::Test(options) => test::run(&options),
        Command::Check(options) => Ok(check::run(&options)),
        Command::Serve(options) => serve::run(options),
        Command::Init { folder } => init::run(&folder),
        Command::Manual { function } => manual::run(&function.unwrap_or_default()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Options::command(), "yacasdoc", &mut script);
            files::print(&script).and(Ok(true))
        }
        Command::Tool(tool) => tools::run(tool),
    };
    let succeeded = outcome.inspect_err(|message| report(format!("error: {message}"))) == Ok(true);
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Whether none of them is an error.
fn report_all(diagnostics: &[Diagnostic]) -> bool {
    const SHOWN: usize = 1000;
    let (first, rest) = diagnostics.split_at(diagnostics.len().min(SHOWN));
    for flaw in first.iter().chain(rest.iter().filter(|flaw| is_error(flaw)).take(SHOWN)) {
        report(github::defused(flaw.to_string()));
    }
    !diagnostics.iter().any(is_error)
}

/// The same, for a command whose standard output is free for annotations.
fn report_and_annotate(diagnostics: &[Diagnostic]) -> bool {
    let annotations: String = diagnostics.iter().filter_map(github::of_flaw).collect();
    // They only repeat the messages.
    let _ = files::print(annotations.as_bytes());
    report_all(diagnostics)
}

fn tally(diagnostics: &[Diagnostic]) -> String {
    let errors = diagnostics.iter().filter(|diagnostic| is_error(diagnostic)).count();
    format!("{}, {}", counted(errors, "error"), counted(diagnostics.len() - errors, "warning"))
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}

/// Prints to standard error; if that is closed, there is nobody left to tell.
fn report(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
