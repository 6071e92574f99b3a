//! `yacasdoc build`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{Args, ValueEnum};
use yacas_docgen::Format;

use crate::{Sources, counted, is_error, report};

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
pub(crate) fn run(options: &Options) -> bool {
    let format = |name: &FormatName| match name {
        FormatName::Html => Format::Html,
        FormatName::Latex => Format::Latex,
    };
    let formats: Vec<_> = options.format.iter().map(format).collect();
    let mut project = options.sources.read();
    let outputs = project.build(&formats, &options.sources.engine());
    let diagnostics = project.diagnostics();
    diagnostics.iter().for_each(report);

    let errors = diagnostics.iter().filter(|diagnostic| is_error(diagnostic)).count();
    let warnings = counted(diagnostics.len() - errors, "warning");
    if errors > 0 || options.strict && !diagnostics.is_empty() {
        report(format!("Nothing was written: {}, {warnings}", counted(errors, "error")));
        return false;
    }
    if project.book_count() == 0 {
        report("error: the sources hold no book");
        return false;
    }
    for output in &outputs {
        let path = options.output.join(&output.path);
        if let Err(error) = write(&path, &output.contents) {
            report(format!("error: cannot write {}: {error}", path.display()));
            return false;
        }
    }
    report(format!(
        "Built {} in {}: {warnings}",
        counted(project.book_count(), "book"),
        options.output.display()
    ));
    true
}

/// An unchanged file keeps its time stamp.
fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, contents)
}
