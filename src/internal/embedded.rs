//! The library and the manuals, which are compiled into the program.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, fs};

use yacas_engine::LibraryFile;

pub(crate) static LIBRARY: &[LibraryFile] = include!(concat!(env!("OUT_DIR"), "/library.rs"));
static DOCUMENTS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/documents.rs"));

/// The chapters of the reference manuals, as one text.
pub fn reference() -> String {
    let chapters = DOCUMENTS.iter().filter(|(name, _)| name.ends_with(".chapt.txt"));
    chapters.map(|(_, bytes)| yacas_engine::decode(bytes) + "\n\n").collect()
}

/// A folder in the user's cache that holds `scripts`, `manmake` and `book`.
pub fn unpacked() -> io::Result<PathBuf> {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os);
    let cache = named.map(PathBuf::from).chain(env::home_dir().map(|home| home.join(".cache")));
    let cache = cache.into_iter().find(|path| path.is_absolute());
    let root = cache.ok_or_else(|| io::Error::other("there is no home folder"))?;
    let root = root.join("yacas").join(env!("YACAS_CONTENTS"));
    let scripts =
        LIBRARY.iter().map(|file| (format!("scripts/{}", file.name), file.text.as_bytes()));
    for (name, contents) in
        scripts.chain(DOCUMENTS.iter().map(|&(name, bytes)| (name.into(), bytes)))
    {
        let path = root.join(name);
        if let Some(folder) = path.parent().filter(|_| !path.exists()) {
            fs::create_dir_all(folder)?;
            let mut file = tempfile::NamedTempFile::new_in(folder)?;
            file.write_all(contents)?;
            file.persist(&path)?;
        }
    }
    Ok(root)
}
