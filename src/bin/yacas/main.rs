//! `yacas`: runs scripts, a console or a server.

mod console;
mod host;
mod library;
mod literate;
mod options;
mod report;
mod server;
mod session;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use yacas::internal::{embedded, memory};
use yacas::{Error, Result};

use crate::library::Library;
use crate::options::Options;

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

fn main() -> ExitCode {
    let outcome =
        run(&Options::read()).inspect_err(|error| report::say(&format!("error: {error}\n")));
    if outcome.unwrap_or(false) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// False after an error that has been reported.
fn run(options: &Options) -> Result<bool> {
    let print = |text: &[u8]| written(io::stdout().write_all(text)).and(Ok(true));
    if options.version {
        return print(concat!(env!("CARGO_PKG_VERSION"), "\n").as_bytes());
    }
    if let Some(shell) = options.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Options::command(), "yacas", &mut script);
        return print(&script);
    }
    if options.directory {
        let own = || embedded::unpacked().map(|folder| folder.join("scripts"));
        let folder = options.rootdir.first().cloned().map_or_else(own, Ok);
        let folder =
            folder.map_err(|error| Error::new(format!("cannot unpack the library: {error}")))?;
        return print(format!("{}\n", folder.display()).as_bytes());
    }
    let library = Library::open(options)?;
    match options.server.port {
        Some(port) => server::run(port, options, &library).and(Ok(true)),
        None => session::run(options, &library),
    }
}

/// A reader that has gone away has seen enough.
fn written(outcome: io::Result<()>) -> Result<()> {
    outcome.or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Ok(()),
        _ => Err(Error::new(format!("cannot write the output: {error}"))),
    })
}
