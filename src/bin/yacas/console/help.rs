//! `?Name` and `??`.

use std::collections::BTreeMap;
use std::process::Command;
use std::sync::LazyLock;

use yacas::{Error, Interpreter, Result};
use yacas_docgen::{Help, Project};

pub(super) static MANUAL: LazyLock<BTreeMap<String, Help>> = LazyLock::new(|| {
    Project::of_text(
        "manual.txt".as_ref(),
        yacas::internal::embedded::reference(),
        &Default::default(),
    )
    .help()
});

const OVERVIEW: &str = "\
?Name      the manual's entry, or names like it
??Name     the manual in a browser; ?? alone opens its front page
Example()  the next stop of a tour
%          the last result
Tab        completes a name
Ctrl-C     stops a calculation, or clears the line
restart    forgets all definitions
quit       leaves, as Ctrl-D does
";

/// `topic` is what follows the first question mark.
pub(super) fn answer(yacas: &mut Interpreter, topic: &str) -> Result<()> {
    let name = topic.trim_start_matches('?').trim().trim_end_matches(';').trim_end_matches("()");
    if topic.starts_with('?') {
        crate::written(yacas.host().flush())?;
        return browse(name);
    }
    match MANUAL.get(name) {
        _ if name.is_empty() => yacas.write(OVERVIEW),
        Some(help) => yacas.write(&help.text),
        None => {
            let mut known = yacas.known_names().into_iter();
            let own = known.find(|(known, _)| known == name).and_then(|(_, signature)| signature);
            let near = match &near_names(name)[..] {
                [] => String::new(),
                names => format!(" Near it: {}", names.join(", ")),
            };
            yacas.write(&format!(
                "The manual has no entry for {}.{near}\n",
                own.as_deref().unwrap_or(name)
            ))
        }
    }
}

/// Those that are spelled nearly so, then those that contain it, or whose summary does.
fn near_names(wanted: &str) -> Vec<&'static str> {
    let wanted = wanted.to_lowercase();
    let rank = |(name, help): (&'static String, &Help)| {
        let distance = strsim::osa_distance(&name.to_lowercase(), &wanted);
        let rank = match help.text.lines().next().unwrap_or("").to_lowercase() {
            _ if distance <= (wanted.len() + 1) / 4 => distance,
            _ if name.to_lowercase().contains(&wanted) => 100 + distance,
            summary => summary.split(" - ").nth(1)?.contains(&wanted).then_some(1000)?,
        };
        Some((rank, name.as_str()))
    };
    let mut ranked: Vec<_> = MANUAL.iter().filter_map(rank).collect();
    ranked.sort_unstable();
    ranked.into_iter().take(8).map(|(_, name)| name).collect()
}

/// The other command has the typesetter, with which this one would be slower to start.
fn browse(name: &str) -> Result<()> {
    let program = format!("yacasdoc{}", std::env::consts::EXE_SUFFIX);
    let beside = std::env::current_exe().map(|own| own.with_file_name(&program));
    let mut command =
        Command::new(beside.ok().filter(|path| path.exists()).unwrap_or(program.into()));
    let status = command.args(["manual", "--", name]).status();
    status.map(drop).map_err(|error| Error::new(format!("cannot run yacasdoc: {error}")))
}
