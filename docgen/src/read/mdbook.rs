//! Reads mdBook's `book.toml`. None of the programs that it names is run.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use serde::de::DeserializeOwned;
use toml::{Table, Value};

use super::SUMMARY_FILE;
use super::settings::parse_file;
use crate::base::access::MDBOOK_FILE;
use crate::base::source::identity;
use crate::base::{Access, Diagnostic};
use crate::document::address::with_slashes;
use crate::document::settings::{Addresses, Math, Settings};

const KATEX: [&str; 2] = ["preprocessor", "katex"];

/// Keys are taken out as they are read, so what is left has been passed over.
struct Manifest(Table);

impl Manifest {
    fn read(folder: &Path, access: &Access) -> Result<Self, Diagnostic> {
        parse_file(&folder.join(MDBOOK_FILE), access).map(Self)
    }

    fn table(&mut self, path: &[&str]) -> Option<&mut Table> {
        path.iter().try_fold(&mut self.0, |table, key| table.get_mut(*key)?.as_table_mut())
    }

    fn take<T: DeserializeOwned>(&mut self, table: &[&str], key: &str) -> Option<T> {
        let table = self.table(table)?;
        let value = table.get(key)?.clone().try_into().ok()?;
        table.remove(key).and(Some(value))
    }

    fn sources(&mut self) -> PathBuf {
        let named: PathBuf = self.take(&["book"], "src").unwrap_or("src".into());
        named.components().filter(|part| *part != Component::CurDir).collect()
    }
}

/// A table is named whole, unless some of its keys are read.
fn passed_over(table: &Table, path: &str) -> Vec<String> {
    const READ: [&str; 5] = ["book", "output", "output.html", "preprocessor", "preprocessor.katex"];
    let names = |(key, value): (&String, &Value)| {
        let name = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
        match value {
            Value::Table(inner) if READ.contains(&name.as_str()) => passed_over(inner, &name),
            Value::Table(_) => vec![format!("[{name}]")],
            _ => vec![name],
        }
    };
    table.iter().flat_map(names).collect()
}

/// The `SUMMARY.md` of the `book.toml` in this folder.
pub(crate) fn summary(folder: &Path, access: &Access) -> Result<PathBuf, Diagnostic> {
    Ok(folder.join(Manifest::read(folder, access)?.sources()).join(SUMMARY_FILE))
}

/// The folder of the nearest `book.toml`, if the file is among its sources.
pub(super) fn folder_for(file: &Path, access: &Access) -> Option<PathBuf> {
    let mut folder = file.parent()?.to_owned();
    let own = Path::new(".").join(&folder).canonicalize().ok()?;
    for _ in own.ancestors() {
        if folder.join(MDBOOK_FILE).is_file() {
            let sources = Manifest::read(&folder, access).ok()?.sources();
            let sources = identity(&Path::new(".").join(&folder).join(sources));
            return own.starts_with(sources).then_some(folder);
        }
        if folder.file_name().is_none() || !folder.pop() {
            folder.push("..");
        }
    }
    None
}

/// Fills in what `yacasdoc.toml` has left open. `is_whole` unless one chapter is read by itself.
pub(super) fn add_to(
    settings: &mut Settings,
    folder: &Path,
    is_whole: bool,
    diagnostics: &mut Vec<Diagnostic>,
) {
    fn fill<T>(setting: &mut Option<T>, value: Option<T>) {
        *setting = setting.take().or(value);
    }
    let mut manifest = match Manifest::read(folder, &settings.access) {
        Ok(manifest) => manifest,
        Err(flaw) => return diagnostics.push(flaw),
    };
    settings.is_mdbook = true;
    let math = if manifest.table(&KATEX).is_some() { Math::Tex } else { Math::None };
    fill(&mut settings.math, Some(math));
    let macros: Option<PathBuf> = manifest.take(&KATEX, "macros");
    fill(&mut settings.macros, macros.map(|file| folder.join(file)));
    fill(&mut settings.language, manifest.take(&["book"], "language"));
    if !is_whole {
        return;
    }
    fill(&mut settings.addresses, Some(Addresses::Files));
    fill(&mut settings.title, manifest.take(&["book"], "title"));
    fill(&mut settings.description, manifest.take(&["book"], "description"));
    let authors = manifest.take(&["book"], "authors");
    if settings.authors.is_empty() {
        settings.authors = authors.unwrap_or_default();
    }
    let html = &["output", "html"];
    fill(&mut settings.repository, manifest.take(html, "git-repository-url"));
    let sources = with_slashes(&manifest.sources().join("{path}"));
    let edit_url: Option<String> = manifest.take(html, "edit-url-template");
    let is_own_folder = settings.folder != folder;
    let from_top = |url: String| if is_own_folder { url.replace("{path}", &sources) } else { url };
    fill(&mut settings.edit_url, edit_url.map(from_top));
    let path: Option<String> = manifest.take(html, "site-url");
    let site_url = match (manifest.take::<String>(html, "cname"), path) {
        (Some(host), None) => Some(format!("https://{host}/")),
        (Some(host), Some(path)) if path.starts_with('/') => Some(format!("https://{host}{path}")),
        (_, path) => path,
    };
    fill(&mut settings.site_url, site_url);
    let sheets: Vec<PathBuf> = manifest.take(html, "additional-css").unwrap_or_default();
    settings.css.splice(0..0, sheets.iter().map(|sheet| folder.join(sheet)));
    let redirects: BTreeMap<String, String> = manifest.take(html, "redirect").unwrap_or_default();
    for (old, new) in redirects {
        settings.redirects.entry(old).or_insert(new);
    }
    // These only say when mdBook runs the program that we stand in for.
    for key in ["renderers", "before", "after"] {
        manifest.take::<Value>(&KATEX, key);
    }
    let left = passed_over(&manifest.0, "");
    if !left.is_empty() {
        let message = format!("passed over: {}", left.join(", "));
        diagnostics.push(Diagnostic::file_warning(&folder.join(MDBOOK_FILE), message));
    }
}
