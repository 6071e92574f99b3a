//! `yacasdoc.toml`, which applies to the books in its folder.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use crate::base::Access;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub(crate) title: Option<String>,
    pub(crate) authors: Vec<String>,
    pub(crate) language: Option<String>,
    pub(crate) load: Vec<PathBuf>,
    /// A folder of files that replace the built-in ones of their names.
    pub(crate) templates: Option<PathBuf>,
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

    fn try_from(count: i64) -> Result<Self, Self::Error> {
        [Self::One, Self::Two].into_iter().find(|&own| own as i64 == count).ok_or("expected 1 or 2")
    }
}

impl Settings {
    pub(crate) fn bare(access: &Access) -> Self {
        Self { access: access.clone(), ..Self::default() }
    }

    /// A generated heading in the book's language.
    pub(crate) fn heading<'a>(&'a self, english: &'a str) -> &'a str {
        self.headings.get(english).map_or(english, String::as_str)
    }
}
