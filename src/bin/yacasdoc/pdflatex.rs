//! Makes PDFs with an installed TeX.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::files::{self, Result};
use crate::publish::Site;

/// A PDF for each of the named books, whose LaTeX and pictures are in `sources`.
pub(crate) fn typeset(sources: &Site, books: &[&str]) -> Result<Site> {
    let folder =
        tempfile::tempdir().map_err(|error| format!("cannot make a scratch folder: {error}"))?;
    sources
        .iter()
        .try_for_each(|(name, contents)| files::write(&folder.path().join(name), contents))?;
    let one = |book: &&str| {
        // TeX is particular about the names of its files.
        let job = folder.path().join("yacasdoc-job");
        files::write(&job.with_extension("tex"), &sources[&format!("{book}.tex")])?;
        let pdf = passes(&job).map_err(|reason| format!("cannot make {book}.pdf: {reason}"))?;
        for extension in ["aux", "toc", "out", "idx", "ind"] {
            let _ = fs::remove_file(job.with_extension(extension));
        }
        Ok((format!("{book}.pdf"), pdf))
    };
    books.iter().map(one).collect()
}

/// The contents move the pages, and the index needs their final numbers.
fn passes(job: &Path) -> Result<Vec<u8>> {
    let flags = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"];
    for pass in 1..=3 {
        if !run("pdflatex", &flags, job)? {
            let log = files::read(Some(&job.with_extension("log")))?;
            let complaint: Vec<_> =
                log.lines().skip_while(|line| !line.starts_with('!')).take(6).collect();
            return Err(format!("pdflatex says\n{}", complaint.join("\n").trim_end()));
        }
        if pass == 2 && job.with_extension("idx").exists() && !run("makeindex", &["-q"], job)? {
            return Err("makeindex failed".into());
        }
    }
    fs::read(job.with_extension("pdf")).map_err(|error| error.to_string())
}

fn run(program: &str, flags: &[&str], job: &Path) -> Result {
    let mut command = Command::new(program);
    command.args(flags).args(job.file_name()).current_dir(job.parent().unwrap_or(job));
    // A book may bring a preamble of its own.
    command.env("openin_any", "p").env("openout_any", "p");
    // With a fixed date, the same source gives the same bytes.
    if std::env::var_os("SOURCE_DATE_EPOCH").is_none() {
        command.env("SOURCE_DATE_EPOCH", "0");
    }
    let outcome = command.stdin(Stdio::null()).output();
    outcome
        .map(|output| output.status.success())
        .map_err(|error| format!("cannot run {program}: {error}"))
}
