//! Reading and writing what the commands are given.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use yacas_engine::{decode, encoding_doubt, read_bounded};

/// What a command says when it cannot go on.
pub(crate) type Result<T = bool> = std::result::Result<T, String>;

/// The text of a file, or of standard input.
pub(crate) fn read(path: Option<&Path>) -> Result<String> {
    let read = match path {
        Some(path) => fs::File::open(path).and_then(read_bounded),
        None => read_bounded(io::stdin()),
    };
    let name = path.unwrap_or("standard input".as_ref());
    let bytes = read.map_err(|error| format!("cannot read {}: {error}", name.display()))?;
    Ok(decoded(name, &bytes))
}

pub(crate) fn decoded(path: &Path, bytes: &[u8]) -> String {
    if let Some((line, doubt)) = encoding_doubt(bytes) {
        crate::report(format!("warning: {}:{line}: {doubt}", path.display()));
    }
    decode(bytes)
}

pub(crate) fn print(contents: &[u8]) -> Result<()> {
    match io::stdout().write_all(contents).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

/// A file beside `path` and with its permissions, which goes away unless it is given that name.
pub(crate) fn stage(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let folder = Path::new(".").join(path.parent().unwrap_or(path));
    fs::create_dir_all(&folder)?;
    // Made so, it has the permissions of any new file.
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    file.write_all(contents)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(file)
}

/// A file is replaced in one step, or keeps its time stamp if it is unchanged.
pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<()> {
    let attempt = || {
        if is_device(path) {
            return fs::write(path, contents);
        }
        let real = path.canonicalize().unwrap_or(path.into());
        if fs::read(&real).ok().as_deref() != Some(contents) {
            stage(&real, contents)?.persist(&real)?;
        }
        Ok(())
    };
    attempt().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Replaces none of these files until each new one has been written beside it.
pub(crate) fn write_all(files: &BTreeMap<PathBuf, Vec<u8>>) -> Result<()> {
    let refusal =
        |path: &Path, error: io::Error| format!("cannot write {}: {error}", path.display());
    let mut staged = Vec::new();
    for (path, contents) in files {
        let real = path.canonicalize().unwrap_or(path.into());
        staged.push((
            stage(&real, contents).map_err(|error| refusal(path, error))?.into_temp_path(),
            real,
        ));
    }
    staged.into_iter().try_for_each(|(file, path)| {
        file.persist(&path).map_err(|failure| refusal(&path, failure.error))
    })
}

/// For a file that a person may have written: a different one that exists is kept as `NAME.bak`.
pub(crate) fn write_source(path: &Path, contents: &[u8]) -> Result<()> {
    if let Some(old) = fs::read(path).ok().filter(|old| old != contents) {
        write(&path.with_added_extension("bak"), &old)?;
    }
    write(path, contents)
}

/// Such as `/dev/stdout`.
pub(crate) fn is_device(path: &Path) -> bool {
    path.exists() && !path.is_file() || path == Path::new("/dev/stdout")
}
