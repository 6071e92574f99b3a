//! `yacasdoc build`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use yacas_docgen::Format;

use crate::files::Result;
use crate::publish::{Site, publish};
use crate::{Sources, counted, pdflatex, report, report_all, tally};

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
    /// Also write each book as PDF, with this installed program
    #[arg(long, value_name = "PROGRAM")]
    pdf_engine: Option<PdfEngine>,
}

#[derive(Clone, Copy, ValueEnum)]
enum PdfEngine {
    Pdflatex,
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
    let mut formats: Vec<_> = options.format.iter().map(format).collect();
    if options.pdf_engine.is_some() && !formats.contains(&Format::Latex) {
        formats.push(Format::Latex);
    }
    let mut project = options.sources.read();
    let outputs = project.build(&formats, &options.sources.engine());
    let diagnostics = project.diagnostics();
    if !report_all(diagnostics) || options.strict && !diagnostics.is_empty() {
        report(format!("Nothing was written: {}", tally(diagnostics)));
        return Ok(false);
    }
    if project.book_names().is_empty() {
        return Err("the sources hold no book".into());
    }
    let mut site: Site = outputs.into_iter().map(|output| (output.path, output.contents)).collect();
    if let Some(PdfEngine::Pdflatex) = options.pdf_engine {
        site.extend(pdflatex::typeset(&site, &project.book_names())?);
    }
    publish(&options.output, &site)?;
    let (books, warnings) =
        (counted(project.book_names().len(), "book"), counted(diagnostics.len(), "warning"));
    report(format!("Built {books} in {}: {warnings}", options.output.display()));
    Ok(true)
}
