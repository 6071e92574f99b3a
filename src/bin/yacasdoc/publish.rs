//! Brings an output folder up to date. A manifest there tells our files from all others, which are
//! never replaced or removed.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::{fmt, fs, io};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::files::{self, Result};

const VERSION: u32 = 1;
const LEADS_OUT: &str = "a link leads out of the output folder";
const SCRIPTS_RECORD: &str = ".yacasdoc-tangled.json";

/// Contents by path.
pub(crate) type Site = BTreeMap<String, Vec<u8>>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// What an earlier build made and this one does not, goes.
    Site,
    /// Several books may share a folder, so nothing goes.
    Scripts { force: bool },
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u32,
    /// The SHA-256 of what we wrote to each path. While a build is being written there may be two,
    /// so that the next one can go on if it is interrupted.
    files: BTreeMap<String, Vec<String>>,
}

fn digest(contents: &[u8]) -> String {
    Sha256::digest(contents).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn cannot(action: &str, path: &Path, reason: impl fmt::Display) -> String {
    format!("cannot {action} {}: {reason}", path.display())
}

/// `None` if there is no such file.
fn existing(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some).map_err(|error| cannot("read", path, error)),
    }
}

impl Manifest {
    fn read(path: &Path) -> Result<Self> {
        let Some(bytes) = existing(path)? else {
            return Ok(Self { version: VERSION, files: BTreeMap::new() });
        };
        let mut manifest: Self =
            serde_json::from_slice(&bytes).map_err(|error| cannot("read", path, error))?;
        if manifest.version != VERSION {
            return Err(cannot("read", path, "it is from a later version of yacasdoc"));
        }
        let stays_inside =
            |part: Component| matches!(part, Component::Normal(_) | Component::CurDir);
        manifest.files.retain(|name, _| Path::new(name).components().all(stays_inside));
        Ok(manifest)
    }

    fn write(&self, path: &Path) -> Result<()> {
        let text = serde_json::to_string_pretty(self).map_err(|error| error.to_string())?;
        files::write(path, (text + "\n").as_bytes())
    }

    /// A file of ours that somebody has edited is ours no more.
    fn owns(&self, name: &str, digest: &String) -> bool {
        self.files.get(name).is_some_and(|digests| digests.contains(digest))
    }
}

/// What has been tangled into a folder.
pub(crate) struct Record {
    folder: PathBuf,
    manifest: Manifest,
}

impl Record {
    pub(crate) fn of_scripts(folder: &Path) -> Result<Self> {
        let path = folder.join(SCRIPTS_RECORD);
        if !stays_inside(folder, &path) {
            return Err(cannot("read", &path, LEADS_OUT));
        }
        Ok(Self { manifest: Manifest::read(&path)?, folder: folder.into() })
    }

    /// The bytes of a file in the folder, if it is there.
    pub(crate) fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let path = self.folder.join(name);
        if !stays_inside(&self.folder, &path) {
            return Err(cannot("read", &path, LEADS_OUT));
        }
        existing(&path)
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.manifest.files.contains_key(name)
    }

    pub(crate) fn has(&self, name: &str, contents: &[u8]) -> bool {
        self.manifest.owns(name, &digest(contents))
    }

    /// Any of these contents count as ours.
    pub(crate) fn set<'a>(&mut self, name: &str, contents: impl Iterator<Item = &'a [u8]>) {
        let mut digests: Vec<_> = contents.map(digest).collect();
        digests.dedup();
        self.manifest.files.insert(name.into(), digests);
    }

    pub(crate) fn save(&self) -> Result<()> {
        self.manifest.write(&self.folder.join(SCRIPTS_RECORD))
    }
}

/// A link in the output folder must not lead our files out of it.
fn stays_inside(folder: &Path, path: &Path) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize();
    let Ok(root) = real(folder) else { return true };
    let nearest = path.ancestors().find_map(|existing| real(existing).ok());
    nearest.is_some_and(|nearest| nearest.starts_with(root))
}

/// Changes no file until every new one has been written beside it.
pub(crate) fn publish(folder: &Path, site: &Site, purpose: Purpose) -> Result<()> {
    let (record, remedy) = match purpose {
        Purpose::Site => (folder.join(".yacasdoc-manifest.json"), "move it away first"),
        Purpose::Scripts { .. } => {
            (folder.join(SCRIPTS_RECORD), "--force replaces it, and stitch carries edits back")
        }
    };
    let paths = site.keys().map(|name| folder.join(name));
    if let Some(path) = paths.chain([record.clone()]).find(|path| !stays_inside(folder, path)) {
        return Err(cannot("write", &path, LEADS_OUT));
    }
    let mut during = Manifest::read(&record)?;
    let kept = if purpose == Purpose::Site { BTreeMap::new() } else { during.files.clone() };
    let (mut after, mut staged) = (Manifest { version: VERSION, files: kept }, Vec::new());
    for (name, contents) in site {
        let (path, new) = (folder.join(name), digest(contents));
        let old = existing(&path)?;
        let is_same = old.as_ref() == Some(contents);
        let is_ours = match (purpose, &old) {
            (Purpose::Scripts { force }, Some(old)) if force || is_same || old.is_empty() => true,
            (_, Some(old)) => during.owns(name, &if is_same { new.clone() } else { digest(old) }),
            (_, None) => true,
        };
        if is_ours {
            after.files.insert(name.clone(), vec![new.clone()]);
        }
        if !is_same {
            if !is_ours {
                let reason = format!("yacasdoc did not write it, or it has been edited; {remedy}");
                return Err(cannot("replace", &path, reason));
            }
            during.files.entry(name.clone()).or_default().push(new);
            let file =
                files::stage(&path, contents).map_err(|error| cannot("write", &path, error))?;
            // Closed, since a site may have more files than a process can hold open.
            staged.push((file.into_temp_path(), path));
        }
    }
    if !staged.is_empty() {
        during.write(&record)?;
    }
    for (file, path) in staged {
        file.persist(&path).map_err(|error| cannot("write", &path, error))?;
    }
    for name in during
        .files
        .keys()
        .filter(|name| !after.files.contains_key(*name) && !site.contains_key(*name))
    {
        let path = folder.join(name);
        if stays_inside(folder, &path)
            && fs::read(&path).is_ok_and(|old| during.owns(name, &digest(&old)))
        {
            fs::remove_file(&path).map_err(|error| cannot("remove", &path, error))?;
        }
    }
    after.write(&record)
}
