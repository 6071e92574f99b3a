//! What a book may reach. Unless it is trusted, that is the files of its project and no others.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fs, io};

use yacas_engine::Host;

use crate::base::source::{SourceFile, identity};

pub(crate) const SETTINGS_FILE: &str = "yacasdoc.toml";
pub(crate) const MDBOOK_FILE: &str = "book.toml";

/// What the command line allows. A book's own settings have no say in it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Access {
    /// Lifts all bounds, and makes the host through which code writes files and runs commands.
    pub trust: Option<fn() -> Box<dyn Host>>,
    /// Folders of scripts, which may be read wherever they are.
    pub library: Vec<PathBuf>,
    roots: Vec<PathBuf>,
    /// Each file that was asked for, whether it was there or not. Copies share it.
    wanted: Arc<Mutex<BTreeSet<PathBuf>>>,
    /// What is read in place of some files, by their identity.
    drafts: Arc<BTreeMap<PathBuf, Vec<u8>>>,
}

/// A source that is a file may itself be a link that leads out.
fn folder_of(source: &Path) -> PathBuf {
    let folder = if source.is_dir() { source } else { source.parent().unwrap_or(source) };
    identity(&Path::new(".").join(folder))
}

/// The top of the repository; or else the outermost folder with settings; or else the folder itself.
fn project_of(own: &Path) -> PathBuf {
    let (home, mut root) = (std::env::home_dir().map(|home| identity(&home)), own);
    for folder in own.ancestors() {
        // A home folder may be a repository for the sake of its settings.
        if folder.join(".git").exists() && Some(folder) != home.as_deref() {
            return folder.into();
        } else if [SETTINGS_FILE, MDBOOK_FILE].iter().any(|name| folder.join(name).exists()) {
            root = folder;
        }
    }
    root.into()
}

impl Access {
    pub(crate) fn for_sources(&self, sources: &[PathBuf]) -> Self {
        // A folder that is named is open even if it is a hidden one of its project.
        let folders = sources.iter().map(|source| folder_of(source));
        let projects = folders.flat_map(|own| [project_of(&own), own]);
        let roots = projects.chain(self.library.iter().map(|folder| identity(folder))).collect();
        Self { roots, wanted: Arc::default(), ..self.clone() }
    }

    /// The same, as if these files had been written.
    pub(crate) fn with_drafts(&self, drafts: &BTreeMap<PathBuf, Vec<u8>>) -> Self {
        let drafts = drafts.iter().map(|(path, bytes)| (identity(path), bytes.clone())).collect();
        Self { drafts: Arc::new(drafts), ..self.clone() }
    }

    /// The files on which all that was done with this access depends.
    pub(crate) fn wanted(&self) -> Vec<PathBuf> {
        self.wanted.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }

    /// The path from the top of the project, with links followed.
    pub(crate) fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        if !path.is_dir() {
            self.wanted.lock().unwrap_or_else(PoisonError::into_inner).insert(path.into());
        }
        let real = path.canonicalize()?;
        let is_shown =
            |inner: &&Path| !inner.iter().any(|name| name.as_encoded_bytes().starts_with(b"."));
        let inner =
            self.roots.iter().filter_map(|root| real.strip_prefix(root).ok()).find(is_shown);
        let refusal = "it is hidden or outside the project; a yacasdoc.toml further up widens that, and --trust lifts it";
        let found = inner.or(self.trust.and(real.file_name()).map(Path::new));
        found
            .map(Path::to_owned)
            .ok_or_else(|| io::Error::new(io::ErrorKind::PermissionDenied, refusal))
    }

    pub(crate) fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.locate(path)?;
        if !self.drafts.is_empty()
            && let Some(draft) = self.drafts.get(&identity(path))
        {
            return Ok(draft.clone());
        }
        yacas_engine::read_bounded(fs::File::open(path)?)
    }

    pub(crate) fn read_source(&self, path: &Path) -> io::Result<Arc<SourceFile>> {
        Ok(SourceFile::decoded(path, &self.read(path)?))
    }
}
