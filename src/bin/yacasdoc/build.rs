//! `yacasdoc build`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use yacas_docgen::Format;

use crate::files::Result;
use crate::publish::{Purpose, Site, publish};
use crate::{Sources, counted, pdflatex, report, report_and_annotate, tally};

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    sources: Sources,
    /// The output folder
    #[arg(short, long, value_name = "DIR", default_value = "site")]
    output: PathBuf,
    /// What to write
    #[arg(long, value_delimiter = ',', default_value = ALL_FORMATS)]
    format: Vec<FormatName>,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    /// Write PDF with the built-in Typst, or with an installed pdflatex
    #[arg(long, value_name = "PROGRAM")]
    pdf_engine: Option<PdfEngine>,
}

const ALL_FORMATS: &str = if cfg!(feature = "pdf") { "html,latex,pdf" } else { "html,latex" };

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum PdfEngine {
    Typst,
    Pdflatex,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FormatName {
    Html,
    Latex,
    Pdf,
}

impl Options {
    fn formats(&self) -> Result<Vec<Format>> {
        let wants = |name| self.format.contains(&name);
        let through_latex = self.pdf_engine == Some(PdfEngine::Pdflatex);
        let mut formats = Vec::new();
        formats.extend(wants(FormatName::Html).then_some(Format::Html));
        formats.extend((wants(FormatName::Latex) || through_latex).then_some(Format::Latex));
        if (wants(FormatName::Pdf) || self.pdf_engine.is_some()) && !through_latex {
            #[cfg(feature = "pdf")]
            formats.push(Format::Pdf);
            #[cfg(not(feature = "pdf"))]
            return Err("this build lacks the feature `pdf`; use --pdf-engine pdflatex".into());
        }
        Ok(formats)
    }
}

/// Writes nothing unless the whole build succeeds.
pub(crate) fn run(options: &Options) -> Result {
    let formats = options.formats()?;
    let mut project = options.sources.read();
    let outputs = project.build(&formats, &options.sources.engine());
    let diagnostics = project.diagnostics();
    if !report_and_annotate(diagnostics) || options.strict && !diagnostics.is_empty() {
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
    publish(&options.output, &site, Purpose::Site)?;
    let (books, warnings) =
        (counted(project.book_names().len(), "book"), counted(diagnostics.len(), "warning"));
    report(format!("Built {books} in {}: {warnings}", options.output.display()));
    // The process ends now, which frees the books much faster.
    std::mem::forget(project);
    Ok(true)
}
