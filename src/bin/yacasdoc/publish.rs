//! Brings an output folder up to date. A manifest there tells our files from all others, which are
//! never replaced or removed.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Component, Path};
use std::{fmt, fs};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::files::{self, Result};

const MANIFEST: &str = ".yacasdoc-manifest.json";
const VERSION: u32 = 1;

/// Contents by path.
pub(crate) type Site = BTreeMap<String, Vec<u8>>;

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
    fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        let Some(bytes) = existing(&path)? else {
            return Ok(Self { version: VERSION, files: BTreeMap::new() });
        };
        let mut manifest: Self =
            serde_json::from_slice(&bytes).map_err(|error| cannot("read", &path, error))?;
        if manifest.version != VERSION {
            return Err(cannot("read", &path, "it is from a later version of yacasdoc"));
        }
        let stays_inside =
            |part: Component| matches!(part, Component::Normal(_) | Component::CurDir);
        manifest.files.retain(|name, _| Path::new(name).components().all(stays_inside));
        Ok(manifest)
    }

    fn write(&self, folder: &Path) -> Result<()> {
        let text = serde_json::to_string_pretty(self).map_err(|error| error.to_string())?;
        files::write(&folder.join(MANIFEST), (text + "\n").as_bytes())
    }

    /// A file of ours that somebody has edited is ours no more.
    fn owns(&self, name: &str, contents: &[u8]) -> bool {
        self.files.get(name).is_some_and(|digests| digests.contains(&digest(contents)))
    }
}

/// A file beside `path`, which goes away unless it is given that name.
fn stage(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    // Made so, it has the permissions of any new file.
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    file.write_all(contents)?;
    Ok(file)
}

/// Changes no file until every new one has been written beside it.
pub(crate) fn publish(folder: &Path, site: &Site) -> Result<()> {
    let mut during = Manifest::read(folder)?;
    let (mut after, mut staged) =
        (Manifest { version: VERSION, files: BTreeMap::new() }, Vec::new());
    for (name, contents) in site {
        let path = folder.join(name);
        let old = existing(&path)?;
        let is_ours = old.as_ref().is_none_or(|old| during.owns(name, old));
        if is_ours {
            after.files.insert(name.clone(), vec![digest(contents)]);
        }
        if old.as_ref() != Some(contents) {
            if !is_ours {
                return Err(cannot(
                    "replace",
                    &path,
                    "yacasdoc did not write it; move it away first",
                ));
            }
            during.files.entry(name.clone()).or_default().push(digest(contents));
            staged.push((
                stage(&path, contents).map_err(|error| cannot("write", &path, error))?,
                path,
            ));
        }
    }
    if !staged.is_empty() {
        during.write(folder)?;
    }
    for (file, path) in staged {
        file.persist(&path).map_err(|error| cannot("write", &path, error))?;
    }
    for name in during.files.keys().filter(|name| !site.contains_key(*name)) {
        let path = folder.join(name);
        if fs::read(&path).is_ok_and(|old| during.owns(name, &old)) {
            fs::remove_file(&path).map_err(|error| cannot("remove", &path, error))?;
        }
    }
    after.write(folder)
}
