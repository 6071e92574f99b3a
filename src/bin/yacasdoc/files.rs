//! Reading and writing what the commands are given.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

/// What a command says when it cannot go on.
pub(crate) type Result<T = bool> = std::result::Result<T, String>;

/// The text of a file, or of standard input.
pub(crate) fn read(path: Option<&Path>) -> Result<String> {
    let mut bytes = Vec::new();
    let read = match path {
        Some(path) => fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        None => io::stdin().read_to_end(&mut bytes),
    };
    let name = path.unwrap_or("standard input".as_ref()).display();
    read.map_err(|error| format!("cannot read {name}: {error}"))?;
    Ok(yacas_engine::decode(&bytes))
}

pub(crate) fn print(contents: &[u8]) -> Result<()> {
    match io::stdout().lock().write_all(contents) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

/// An unchanged file keeps its time stamp. Any other that exists is replaced in one step, and
/// keeps its permissions.
pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<()> {
    let attempt = || {
        let Some(real) = path.canonicalize().ok().filter(|real| real.is_file()) else {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            return fs::write(path, contents);
        };
        if fs::read(&real)? != contents {
            let mut new = tempfile::NamedTempFile::new_in(real.parent().unwrap_or(&real))?;
            new.write_all(contents)?;
            new.as_file().set_permissions(fs::metadata(&real)?.permissions())?;
            new.persist(&real)?;
        }
        Ok(())
    };
    attempt().map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// For a file that a person may have written: a different one that exists is kept as `NAME.bak`.
pub(crate) fn write_source(path: &Path, contents: &[u8]) -> Result<()> {
    if let Some(old) = fs::read(path).ok().filter(|old| old != contents) {
        write(&path.with_added_extension("bak"), &old)?;
    }
    write(path, contents)
}
