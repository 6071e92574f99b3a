//! Reads `yacasdoc.toml`.

use std::io::{self, ErrorKind};
use std::path::Path;

use crate::base::access::SETTINGS_FILE;
use crate::base::{Access, Diagnostic};
use crate::document::settings::Settings;

/// A non-breaking space between the tokens is a slip of the keyboard.
fn parse(text: &str) -> Result<Settings, toml::de::Error> {
    toml::from_str(text)
        .or_else(|error| toml::from_str(&text.replace('\u{a0}', " ")).or(Err(error)))
}

/// The settings of the books in a folder, with paths that lead from the working folder.
pub(crate) fn read(folder: &Path, access: &Access, diagnostics: &mut Vec<Diagnostic>) -> Settings {
    let path = folder.join(SETTINGS_FILE);
    let parsed = match access.read_source(&path) {
        Ok(file) => parse(&file.text).map_err(|error| {
            Diagnostic::error(&file.span(error.span().unwrap_or(0..0)), error.message())
        }),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Settings::default()),
        Err(error) => Err(Diagnostic::file_error(&path, error)),
    };
    let mut settings = parsed.map_err(|flaw| diagnostics.push(flaw)).unwrap_or_default();
    settings.access = access.clone();
    let Settings { templates, load, pdf, .. } = &mut settings;
    for path in templates.iter_mut().chain(load).chain(&mut pdf.fonts) {
        *path = folder.join(&path);
    }
    if let Some(templates) = templates
        && let Err(error) = stays_inside(templates, access)
    {
        let message = format!("no templates can be read there: {error}");
        diagnostics.push(Diagnostic::file_error(templates, message));
    }
    settings
}

/// Fails if the folder, or a link in it, leads out of the project.
fn stays_inside(folder: &Path, access: &Access) -> io::Result<()> {
    access.locate(folder)?;
    for file in std::fs::read_dir(folder)? {
        let file = file?;
        if file.file_type()?.is_symlink() {
            access.locate(&file.path())?;
        }
    }
    Ok(())
}
