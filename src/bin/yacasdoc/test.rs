//! `yacasdoc test`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use yacas_docgen::TestOptions;

use crate::files::{self, Result};
use crate::{Sources, counted, report, report_all, reports};

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    sources: Sources,
    /// Require results to print as shown, not just to equal what the shown text evaluates to
    #[arg(long)]
    exact: bool,
    /// Do not compare the lines between In> and Out>
    #[arg(long)]
    values_only: bool,
    /// Also run the transcripts in running text
    #[arg(long)]
    all: bool,
    /// Rewrite stale outputs in the sources, and add missing ones
    #[arg(long)]
    update: bool,
    /// Run only the entries, sections and scripts in whose "FILE: NAME" this is found
    #[arg(long, value_name = "REGEX")]
    filter: Option<regex::Regex>,
    /// Run only one of N equal shares
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (usize, usize),
    /// How many to run at once; by default, one on each processor
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// The time limit for each input
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Also write a report in JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write a report in JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|limit| !limit.is_zero()).ok_or("expected a positive number".into())
}

fn shard(text: &str) -> Result<(usize, usize)> {
    let both = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    both.filter(|(i, n)| (1..=*n).contains(i)).ok_or("expected I/N, with I from 1 to N".into())
}

fn show_progress(done: usize, total: usize) {
    let line = if done < total { format!("{done}/{total}") } else { String::new() };
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r\x1b[K{line}");
    }
}

pub(crate) fn run(options: Options) -> Result {
    let project = options.sources.read();
    // Most warnings are about how a book looks, which is the business of `build` and `check`.
    let flaws = project.diagnostics().iter().filter(|flaw| flaw.concerns_tests());
    let mut is_sound = report_all(&flaws.cloned().collect::<Vec<_>>());

    let mut settings = TestOptions::default();
    (settings.exact, settings.values_only) = (options.exact, options.values_only);
    (settings.all, settings.update) = (options.all, options.update);
    (settings.filter, settings.shard) = (options.filter, options.shard);
    (settings.jobs, settings.time_limit) = (options.jobs.map_or(0, usize::from), options.timeout);
    let results = project.test(&settings, &options.sources.engine(), &show_progress);

    for (path, contents) in results.updated_files() {
        let contents =
            contents.map_err(|error| format!("cannot update {}: {error}", path.display()));
        let count =
            results.outcomes.iter().filter(|one| one.is_updated() && one.path == path).count();
        match contents.and_then(|contents| files::write(path, &contents)) {
            Ok(()) => {
                report(format!("Updated {} in {}", counted(count, "example"), path.display()))
            }
            Err(message) => {
                report(format!("error: {message}"));
                is_sound = false;
            }
        }
    }
    let in_colour = io::stdout().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    files::print(reports::text(&results, in_colour).as_bytes())?;
    options
        .junit
        .iter()
        .try_for_each(|path| files::write(path, reports::junit(&results).as_bytes()))?;
    options
        .json
        .iter()
        .try_for_each(|path| files::write(path, reports::json(&results).as_bytes()))?;
    Ok(is_sound && results.outcomes.iter().all(|outcome| outcome.failure.is_none()))
}
