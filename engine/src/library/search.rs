//! Finds a script or data file by name.

use std::borrow::Cow;
use std::io;

use crate::{Error, Interpreter, Result, decode, encoding_doubt};

pub(crate) struct Found {
    pub(crate) path: String,
    pub(crate) text: Cow<'static, str>,
}

impl Interpreter {
    pub(crate) fn check_not_secure(&self) -> Result<()> {
        if self.secure { Err(Error::new("not allowed in secure mode")) } else { Ok(()) }
    }

    /// Looks in the working folder, the script folders and the built-in library, in that order. The
    /// library's own files are never taken from the working folder, where anything may lie.
    pub(crate) fn find_file(&mut self, name: &str, for_library: bool) -> Result<Option<Found>> {
        let embedded = self.library.embedded_file(name);
        let embedded = embedded.map(|file| Found { path: name.to_owned(), text: file.text.into() });
        if embedded.is_some() && (for_library || self.secure) {
            return Ok(embedded);
        }
        let is_absolute = std::path::Path::new(name).is_absolute();
        // A script's own rule may run while the library loads.
        if !for_library || is_absolute || name.contains("..") {
            self.check_not_secure()?;
        }
        let as_given = (is_absolute || !for_library).then_some("");
        let folders = self.library.folders.iter().map(String::as_str).filter(|_| !is_absolute);
        for folder in as_given.into_iter().chain(folders) {
            let path = format!("{folder}{name}");
            match self.host.read_file(&path) {
                Ok(bytes) => {
                    // An installed library is not the user's to save again.
                    if !for_library && let Some((line, doubt)) = encoding_doubt(&bytes) {
                        self.host.warn(&format!("{path}:{line}: {doubt}"));
                    }
                    return Ok(Some(Found { path, text: decode(&bytes).into() }));
                }
                Err(error) if is_absence(&error) => {}
                Err(error) => return Err(Error::new(format!("cannot read {path}: {error}"))),
            }
        }
        Ok(embedded)
    }

    pub(crate) fn read_source(
        &mut self,
        name: &str,
        for_library: bool,
    ) -> Result<Cow<'static, str>> {
        match self.find_file(name, for_library)? {
            Some(found) => Ok(found.text),
            None => Err(Error::new(format!("cannot find the file {name}"))),
        }
    }
}

fn is_absence(error: &io::Error) -> bool {
    use io::ErrorKind::{NotADirectory, NotFound, Unsupported};
    matches!(error.kind(), NotFound | NotADirectory | Unsupported)
}
