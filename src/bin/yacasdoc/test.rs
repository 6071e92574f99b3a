//! `yacasdoc test`.

use std::io::{self, Write};
use std::time::Duration;

use clap::Args;
use yacas_docgen::{TestOptions, TestReport};

use crate::{Sources, is_error, report};

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    sources: Sources,
    /// Require results to print as shown, not just to equal what the shown text evaluates to
    #[arg(long)]
    exact: bool,
    /// The time limit for each input
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|limit| !limit.is_zero()).ok_or("expected a positive number")
}

pub(crate) fn run(options: &Options) -> bool {
    let project = options.sources.read();
    // Warnings are about how a book looks, which is the business of `build`.
    let errors = project
        .diagnostics()
        .iter()
        .filter(|diagnostic| is_error(diagnostic))
        .inspect(|error| report(error))
        .count();
    let mut settings = TestOptions::default();
    (settings.exact, settings.time_limit) = (options.exact, options.timeout);
    let outcome = project.test(settings, &options.sources.engine());
    print(&outcome).is_ok() && errors == 0 && outcome.failures.is_empty()
}

fn print(TestReport { passed, failures, skipped, .. }: &TestReport) -> io::Result<()> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    for failure in failures {
        writeln!(output, "{failure}\n")?;
    }
    writeln!(output, "{passed} passed, {} failed, {skipped} skipped", failures.len())?;
    output.flush()
}
