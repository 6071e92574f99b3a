//! `yacasdoc test`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use yacas_docgen::{Outcome, TestOptions, TestReport};

use crate::files::{self, Result};
use crate::reports::{self, coverage, github, junit, text};
use crate::{Sources, counted, report, report_and_annotate};

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    sources: Sources,
    /// Require results to print as shown, not just to have the same value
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
    /// Run nothing, but show each example, and why it would be skipped
    #[arg(long, conflicts_with_all = ["update", "coverage", "lcov", "junit", "json"])]
    list: bool,
    /// List the rules and functions of the books' own code that no example reaches
    #[arg(long)]
    coverage: bool,
    /// Also write that coverage as LCOV
    #[arg(long, value_name = "FILE")]
    lcov: Option<PathBuf>,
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

impl Options {
    fn for_project(&self) -> TestOptions {
        let mut options = TestOptions::default();
        (options.exact, options.values_only) = (self.exact, self.values_only);
        (options.all, options.update) = (self.all, self.update);
        (options.filter, options.shard) = (self.filter.clone(), self.shard);
        (options.jobs, options.time_limit) = (self.jobs.map_or(0, usize::from), self.timeout);
        options.coverage = self.coverage || self.lcov.is_some();
        options
    }
}

pub(crate) fn run(options: &Options) -> Result {
    let project = options.sources.read();
    // Most warnings are about how a book looks, which is the business of `build` and `check`.
    let mut flaws = project.diagnostics().to_vec();
    flaws.retain(|flaw| flaw.concerns_tests());
    let mut is_sound = report_and_annotate(&flaws);
    if options.list {
        let (inputs, flaws) = project.list(&options.for_project());
        is_sound &= report_and_annotate(&flaws);
        return files::print(github::defused(text::list(&inputs)).as_bytes()).and(Ok(is_sound));
    }
    let results = project.test(&options.for_project(), &options.sources.engine(), &show_progress);
    is_sound &= report_and_annotate(&results.diagnostics) & write_updates(&results);
    flaws.extend_from_slice(&results.diagnostics);

    let in_colour = io::stdout().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut printed = text::failures(&results, in_colour);
    printed.extend(options.coverage.then(|| coverage::text(&results.coverage)));
    printed = github::defused(printed);
    printed.extend(results.outcomes.iter().filter_map(github::of_outcome));
    files::print((printed + &text::summary(&results)).as_bytes())?;

    let save = |path: &Option<PathBuf>, text: &dyn Fn() -> String| {
        path.iter().try_for_each(|path| files::write(path, text().as_bytes()))
    };
    save(&options.junit, &|| junit::xml_of(&results, &flaws))?;
    save(&options.json, &|| reports::json(&results))?;
    save(&options.lcov, &|| coverage::lcov(&results.coverage))?;
    Ok(is_sound && results.outcomes.iter().all(|outcome| outcome.failure.is_none()))
}

/// False if a file could not be written.
fn write_updates(results: &TestReport) -> bool {
    // The report of a failure has its note.
    for Outcome { path, line, note, .. } in
        results.outcomes.iter().filter(|own| own.failure.is_none())
    {
        note.iter().for_each(|note| {
            report(format!("warning: {}:{line}: it is not updated: {note}", path.display()))
        });
    }
    let mut is_sound = true;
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
    is_sound
}
