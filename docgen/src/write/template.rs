//! The files that give an output its look, each of which a book may replace.

use crate::document::settings::Settings;

pub(super) fn text(settings: &Settings, name: &str, built_in: &str) -> String {
    let path = settings.templates.as_ref().map(|folder| folder.join(name));
    let own = path.and_then(|path| settings.access.read_source(&path).ok());
    own.map_or_else(|| built_in.into(), |file| file.text.clone())
}
