//! `yacasdoc.toml`, which applies to the books in its folder.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use yacas_engine::{Interpreter, Result};

use crate::sandbox::Sandbox;
use crate::{Access, Diagnostic, Engine, assemble, literate};

pub(crate) const SETTINGS_FILE: &str = "yacasdoc.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub(crate) title: Option<String>,
    pub(crate) authors: Vec<String>,
    pub(crate) language: Option<String>,
    load: Vec<PathBuf>,
    /// A folder of files that replace the built-in ones of their names.
    templates: Option<PathBuf>,
    headings: BTreeMap<String, String>,
    pub(crate) pdf: Print,
    #[serde(skip)]
    pub(crate) access: Access,
    /// The name and code of each script to load.
    #[serde(skip)]
    pub(crate) scripts: Vec<(String, String)>,
}

/// The table `[pdf]`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Print {
    pub(crate) paper: Paper,
    pub(crate) columns: Columns,
    /// Files, and folders of them.
    pub(crate) fonts: Vec<PathBuf>,
    pub(crate) text_font: Option<String>,
    pub(crate) code_font: Option<String>,
}

#[derive(Default, Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Paper {
    #[default]
    A4,
    Letter,
}

#[derive(Default, Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(try_from = "i64")]
pub(crate) enum Columns {
    #[default]
    One = 1,
    Two = 2,
}

impl TryFrom<i64> for Columns {
    type Error = &'static str;

    fn try_from(count: i64) -> std::result::Result<Self, Self::Error> {
        [Self::One, Self::Two].into_iter().find(|&own| own as i64 == count).ok_or("expected 1 or 2")
    }
}

/// A non-breaking space between the tokens is a slip of the keyboard.
fn parse(text: &str) -> std::result::Result<Settings, toml::de::Error> {
    toml::from_str(text)
        .or_else(|error| toml::from_str(&text.replace('\u{a0}', " ")).or(Err(error)))
}

impl Settings {
    pub(crate) fn bare(access: &Access) -> Self {
        Self { access: access.clone(), ..Self::default() }
    }

    pub(crate) fn read(folder: &Path, access: &Access, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let path = folder.join(SETTINGS_FILE);
        let parsed = match access.read_source(&path) {
            Ok(file) => parse(&file.text).map_err(|error| {
                Diagnostic::error(&file.span(error.span().unwrap_or(0..0)), error.message())
            }),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            Err(error) => Err(Diagnostic::file_error(&path, error)),
        };
        let mut settings: Self = parsed.map_err(|flaw| diagnostics.push(flaw)).unwrap_or_default();
        settings.access = access.clone();
        settings.templates = settings.templates.map(|templates| folder.join(templates));
        settings.pdf.fonts.iter_mut().for_each(|font| *font = folder.join(&font));
        if let Some(templates) = &settings.templates {
            let files = access.locate(templates).and_then(|_| std::fs::read_dir(templates));
            let inside = files.and_then(|mut files| {
                files.try_for_each(|file| {
                    let file = file?;
                    if file.file_type()?.is_symlink() {
                        access.locate(&file.path()).map(drop)
                    } else {
                        Ok(())
                    }
                })
            });
            let flaw = |error| {
                Diagnostic::file_error(
                    templates,
                    format!("no templates can be read there: {error}"),
                )
            };
            diagnostics.extend(inside.err().map(flaw));
        }
        for path in settings.load.iter().map(|name| folder.join(name)) {
            let code = match access.read_source(&path) {
                Ok(file) if assemble::is_literate(&path) => {
                    let book = assemble::join(&file, Self::bare(access).into(), diagnostics);
                    literate::program(&book, diagnostics).text
                }
                Ok(file) => file.text.clone(),
                Err(error) => {
                    diagnostics.push(Diagnostic::file_error(&path, error));
                    continue;
                }
            };
            settings.scripts.push((path.display().to_string(), code));
        }
        settings
    }

    /// A generated heading in the book's language.
    pub(crate) fn heading<'a>(&'a self, english: &'a str) -> &'a str {
        self.headings.get(english).map_or(english, String::as_str)
    }

    pub(crate) fn template(&self, name: &str, built_in: &str) -> String {
        let own = self
            .templates
            .as_ref()
            .and_then(|folder| self.access.read_source(&folder.join(name)).ok());
        own.map_or_else(|| built_in.into(), |file| file.text.clone())
    }

    /// An interpreter for a document, with the scripts loaded.
    pub(crate) fn start(&self, engine: &Engine, document: &Path) -> Result<Interpreter> {
        let mut yacas = engine(Sandbox::beside(document, &self.access))?;
        self.scripts.iter().try_for_each(|(name, code)| load(&mut yacas, name, code))?;
        Ok(yacas)
    }
}

/// What the script prints is dropped.
pub(crate) fn load(yacas: &mut Interpreter, name: &str, code: &str) -> Result<()> {
    yacas.set_time_limit(Some(std::time::Duration::from_secs(10)));
    let evaluate = &mut |yacas: &mut Interpreter, statement: &_, _| yacas.eval(statement).map(drop);
    yacas.capture(|yacas| yacas.run_statements(name, code, evaluate)).0
}
