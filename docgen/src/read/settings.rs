//! Finds and reads the settings of a file.

use std::io::{self, ErrorKind};
use std::path::Path;

use serde::de::DeserializeOwned;

use super::{is_summary, mdbook};
use crate::base::access::SETTINGS_FILE;
use crate::base::source::{Kind, kind};
use crate::base::{Access, Diagnostic};
use crate::document::address::is_safe;
use crate::document::settings::Settings;

/// A file that is not there is like an empty one.
pub(super) fn parse_file<T: DeserializeOwned + Default>(
    path: &Path,
    access: &Access,
) -> Result<T, Diagnostic> {
    let file = match access.read_source(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(T::default()),
        other => other.map_err(|error| Diagnostic::file_error(path, error))?,
    };
    // A non-breaking space between the tokens is a slip of the keyboard.
    toml::from_str(&file.text)
        .or_else(|error| toml::from_str(&file.text.replace('\u{a0}', " ")).or(Err(error)))
        .map_err(|error| {
            Diagnostic::error(&file.span(error.span().unwrap_or(0..0)), error.message())
        })
}

/// Those in the file's folder, or beside the `book.toml` that it belongs to. Their paths lead from
/// the working folder.
pub(crate) fn read(file: &Path, access: &Access, diagnostics: &mut Vec<Diagnostic>) -> Settings {
    let own_folder = file.parent().unwrap_or(Path::new(""));
    let mdbook = (kind(file) == Kind::Markdown).then(|| mdbook::folder_for(file, access)).flatten();
    let has_settings = |folder: &Path| folder.join(SETTINGS_FILE).exists();
    let is_nearer = |top: &&Path| has_settings(top) || !has_settings(own_folder);
    let folder = mdbook.as_deref().filter(is_nearer).unwrap_or(own_folder);
    let path = folder.join(SETTINGS_FILE);
    let mut settings: Settings =
        parse_file(&path, access).map_err(|flaw| diagnostics.push(flaw)).unwrap_or_default();
    (settings.access, settings.folder) = (access.clone(), folder.into());
    let Settings { templates, macros, load, css, pdf, .. } = &mut settings;
    for path in templates.iter_mut().chain(macros).chain(load).chain(css).chain(&mut pdf.fonts) {
        *path = folder.join(&path);
    }
    if let Some(top) = mdbook {
        mdbook::add_to(&mut settings, &top, is_summary(file), diagnostics);
    }
    drop_unsafe_addresses(&mut settings, file, diagnostics);
    if let Some(path) = &settings.macros {
        let refuse = |error| diagnostics.push(Diagnostic::file_error(path, error));
        settings.macro_file = access.read_source(path).map_err(refuse).ok();
    }
    if let Some(templates) = &settings.templates
        && let Err(error) = stays_inside(templates, access)
    {
        let message = format!("no templates can be read there: {error}");
        diagnostics.push(Diagnostic::file_error(templates, message));
    }
    settings
}

fn drop_unsafe_addresses(settings: &mut Settings, book: &Path, diagnostics: &mut Vec<Diagnostic>) {
    let mut is_refused = |address: &mut String| {
        let message = format!("its settings have the address {address}, which is not allowed");
        diagnostics.extend((!is_safe(address)).then(|| Diagnostic::file_warning(book, message)));
        !is_safe(address)
    };
    for address in [&mut settings.site_url, &mut settings.repository, &mut settings.edit_url] {
        address.take_if(&mut is_refused);
    }
    settings.redirects.retain(|_, new| !is_refused(new));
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
