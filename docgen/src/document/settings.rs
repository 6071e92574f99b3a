//! What `yacasdoc.toml` and `book.toml` say about the books in their folder.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use serde::Deserialize;

use super::code::Script;
use crate::base::Access;
use crate::base::source::SourceFile;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Settings {
    pub(crate) title: Option<String>,
    pub(crate) authors: Vec<String>,
    pub(crate) language: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) addresses: Option<Addresses>,
    pub(crate) math: Option<Math>,
    /// A file of TeX macros.
    pub(crate) macros: Option<PathBuf>,
    /// Where the site is published: a whole address, or only its path.
    pub(crate) site_url: Option<String>,
    pub(crate) repository: Option<String>,
    /// With `{path}` for a chapter's file.
    pub(crate) edit_url: Option<String>,
    /// The new address of each page that has moved.
    pub(crate) redirects: BTreeMap<String, String>,
    /// More style sheets.
    pub(crate) css: Vec<PathBuf>,
    /// The starts of links that lead to something published beside the site.
    pub(crate) outside_links: Vec<String>,
    pub(crate) load: Vec<PathBuf>,
    pub(crate) own_code: Option<OwnCode>,
    /// A folder of files that replace the built-in ones of their names.
    pub(crate) templates: Option<PathBuf>,
    headings: BTreeMap<String, String>,
    pub(crate) pdf: Print,
    /// Where the settings lie.
    #[serde(skip)]
    pub(crate) folder: PathBuf,
    /// There is a `book.toml`, so the book is read as mdBook reads it.
    #[serde(skip)]
    pub(crate) is_mdbook: bool,
    #[serde(skip)]
    pub(crate) macro_file: Option<Arc<SourceFile>>,
    #[serde(skip)]
    pub(crate) access: Access,
    /// The name and code of each script to load.
    #[serde(skip)]
    pub(crate) scripts: Vec<(String, Script)>,
}

/// Which of the code that stands before an example is loaded for it.
#[derive(Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(try_from = "toml::Value")]
pub(crate) enum OwnCode {
    Nothing,
    File,
    Book,
}

impl TryFrom<toml::Value> for OwnCode {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        match (value.as_bool(), value.as_str()) {
            (Some(false), _) => Ok(Self::Nothing),
            (Some(true), _) => Ok(Self::File),
            (_, Some("book")) => Ok(Self::Book),
            _ => Err("expected true, false or \"book\""),
        }
    }
}

/// What pages are named after.
#[derive(Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Addresses {
    Numbers,
    Files,
}

/// What stands between dollar signs.
#[derive(Default, Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Math {
    /// But TeX, if it has a backslash.
    #[default]
    Yacas,
    Tex,
    /// Text.
    None,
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

    pub(crate) fn names_pages_after_files(&self) -> bool {
        self.addresses == Some(Addresses::Files)
    }

    pub(crate) fn math(&self) -> Math {
        self.math.unwrap_or_default()
    }

    /// A generated heading in the book's language.
    pub(crate) fn heading<'a>(&'a self, english: &'a str) -> &'a str {
        self.headings.get(english).map_or(english, String::as_str)
    }
}
