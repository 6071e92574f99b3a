//! `yacasdoc check`.

use clap::Args;

use crate::{Sources, is_error, report, report_and_annotate, tally};

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    sources: Sources,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    /// Also list functions that have no entry, and entries that have no example
    #[arg(long)]
    coverage: bool,
}

pub(crate) fn run(options: &Options) -> bool {
    let mut project = options.sources.read();
    project.check(options.coverage, &options.sources.engine());
    let diagnostics = project.diagnostics();
    report_and_annotate(diagnostics);
    report(tally(diagnostics));
    !diagnostics.iter().any(|diagnostic| options.strict || is_error(diagnostic))
}
