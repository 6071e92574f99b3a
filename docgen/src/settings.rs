//! `yacasdoc.toml`, which applies to the books in its folder.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use yacas_engine::{Interpreter, Result};

use crate::sandbox::Sandbox;
use crate::source::SourceFile;
use crate::{Diagnostic, Engine, assemble, literate};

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

impl Settings {
    pub(crate) fn read(folder: &Path, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let path = folder.join("yacasdoc.toml");
        let parsed = match SourceFile::read(&path) {
            Ok(file) => toml::from_str(&file.text).map_err(|error| {
                Diagnostic::error(&file.span(error.span().unwrap_or(0..0)), error.message())
            }),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            Err(error) => Err(Diagnostic::file_error(&path, error)),
        };
        let mut settings: Self = parsed.map_err(|flaw| diagnostics.push(flaw)).unwrap_or_default();
        settings.templates = settings.templates.map(|templates| folder.join(templates));
        settings.pdf.fonts.iter_mut().for_each(|font| *font = folder.join(&font));
        if let Some(missing) = settings.templates.as_ref().filter(|templates| !templates.is_dir()) {
            diagnostics
                .push(Diagnostic::file_error(missing, "there is no such folder of templates"));
        }
        for path in settings.load.iter().map(|name| folder.join(name)) {
            let code = match SourceFile::read(&path) {
                Ok(file) if assemble::is_literate(&path) => {
                    let book = assemble::join(&file, Default::default(), diagnostics);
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
        let own =
            self.templates.as_ref().and_then(|folder| SourceFile::read(&folder.join(name)).ok());
        own.map_or_else(|| built_in.into(), |file| file.text.clone())
    }

    /// An interpreter for a document, with the scripts loaded.
    pub(crate) fn start(&self, engine: &Engine, document: &Path) -> Result<Interpreter> {
        let mut yacas = engine(Sandbox::beside(document))?;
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
