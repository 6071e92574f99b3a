//! Settings together with the scripts that they load, which may have to be tangled first.

use std::path::Path;

use crate::base::{Access, Diagnostic};
use crate::document::code::Script;
use crate::document::settings::Settings;
use crate::read::{self, assemble};
use crate::write::code;

pub(super) fn read(file: &Path, access: &Access, diagnostics: &mut Vec<Diagnostic>) -> Settings {
    let mut settings = read::settings::read(file, access, diagnostics);
    for path in &settings.load {
        let code = match access.read_source(path) {
            Ok(file) if read::is_literate(path) => {
                let book = assemble::join(&file, Settings::bare(access).into(), diagnostics);
                code::program(&book, diagnostics)
            }
            Ok(file) => Script { text: file.text.clone(), ..Script::default() },
            Err(error) => {
                diagnostics.push(Diagnostic::file_error(path, error));
                continue;
            }
        };
        settings.scripts.push((path.display().to_string(), code));
    }
    settings
}
