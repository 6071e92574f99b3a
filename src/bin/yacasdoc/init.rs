//! `yacasdoc init`.

use std::path::Path;

use crate::files::{self, Result};
use crate::report;

macro_rules! starter {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("starter/", $name)))),*] };
}

const FILES: [(&str, &str); 4] = starter!("yacasdoc.toml", "SUMMARY.md", "start.md", "package.ys");

pub(crate) fn run(folder: &Path) -> Result {
    if let Some(taken) = FILES.iter().map(|(name, _)| folder.join(name)).find(|path| path.exists())
    {
        return Err(format!("{} exists already; nothing was written", taken.display()));
    }
    FILES.iter().try_for_each(|(name, text)| files::write(&folder.join(name), text.as_bytes()))?;
    report(format!("Next: yacasdoc test {0}, and yacasdoc build {0}", folder.display()));
    Ok(true)
}
