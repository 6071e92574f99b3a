//! `yacasdoc manual`: our own books, built in the user's cache and shown in a browser.

use std::path::Path;
use std::process::{Command, Stdio};

use yacas_docgen::{Format, Project};

use crate::files::{self, Result};
use crate::publish::{Purpose, Site, publish};
use crate::{engine, report};

pub(crate) fn run(function: &str) -> Result {
    let root = yacas::internal::embedded::unpacked();
    let root = root.map_err(|error| format!("cannot unpack the manual: {error}"))?;
    let mut project = Project::read(std::slice::from_ref(&root), &Default::default());
    let outputs = project.build(&[Format::Html], &engine(&[]));
    let mut site: Site = outputs.into_iter().map(|output| (output.path, output.contents)).collect();
    // Not every system passes the part after `#` on to the browser.
    let page = match project.address_of(function) {
        Some(address) => {
            let page = format!(
                "<!DOCTYPE html><meta http-equiv=\"refresh\" content=\"0; url={address}\">\n"
            );
            site.insert("entry.html".into(), page.into());
            "entry.html"
        }
        None if function.is_empty() => "index.html",
        None => return Err(format!("the manual has no entry for {function}")),
    };
    publish(&root.join("site"), &site, Purpose::Site)?;
    let page = root.join("site").join(page);
    files::print(format!("{}\n", page.display()).as_bytes())?;
    if open(&page).is_err() {
        report("No browser could be started; open that file, or set BROWSER");
    }
    Ok(true)
}

fn open(page: &Path) -> std::io::Result<()> {
    let usual = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let mut browser = Command::new(std::env::var_os("BROWSER").unwrap_or(usual.into()));
    browser
        .arg(page)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .map(drop)
}
