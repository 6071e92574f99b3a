//! `yacasdoc build`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use yacas_docgen::Format;

use crate::files::{self, Result};
use crate::{Sources, counted, report, report_all, tally};

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    sources: Sources,
    /// The output folder
    #[arg(short, long, value_name = "DIR", default_value = "site")]
    output: PathBuf,
    /// What to write
    #[arg(long, value_delimiter = ',', default_value = "html,latex")]
    format: Vec<FormatName>,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Html,
    Latex,
}

/// Writes nothing unless the whole build succeeds.
pub(crate) fn run(options: &Options) -> Result {
    let format = |name: &FormatName| match name {
        FormatName::Html => Format::Html,
        FormatName::Latex => Format::Latex,
    };
    let formats: Vec<_> = options.format.iter().map(format).collect();
    let mut project = options.sources.read();
    let outputs = project.build(&formats, &options.sources.engine());
    let diagnostics = project.diagnostics();
    if !report_all(diagnostics) || options.strict && !diagnostics.is_empty() {
        report(format!("Nothing was written: {}", tally(diagnostics)));
        return Ok(false);
    }
    if project.book_count() == 0 {
        return Err("the sources hold no book".into());
    }
    for output in &outputs {
        files::write(&options.output.join(&output.path), &output.contents)?;
    }
    let (books, warnings) =
        (counted(project.book_count(), "book"), counted(diagnostics.len(), "warning"));
    report(format!("Built {books} in {}: {warnings}", options.output.display()));
    Ok(true)
}
