//! The host on which a document's own code runs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use yacas_engine::Host;

/// Reads files beside the document. What is written stays in memory, and there are no commands and
/// no console, so examples can run side by side and leave nothing behind.
pub(crate) struct Sandbox {
    folder: PathBuf,
    written: HashMap<String, String>,
}

impl Sandbox {
    pub(crate) fn beside(document: &Path) -> Box<Self> {
        Box::new(Self {
            folder: document.parent().unwrap_or(Path::new("")).into(),
            written: HashMap::new(),
        })
    }
}

impl Host for Sandbox {
    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        match self.written.get(path) {
            Some(text) => Ok(text.clone().into_bytes()),
            None => fs::read(self.folder.join(path)),
        }
    }

    fn write_file(&mut self, path: &str, text: &str) -> io::Result<()> {
        self.written.insert(path.into(), text.into());
        Ok(())
    }

    fn list_folder(&mut self, path: &str) -> io::Result<Vec<String>> {
        let entries = fs::read_dir(self.folder.join(path))?;
        entries.map(|entry| Ok(entry?.file_name().to_string_lossy().into())).collect()
    }

    fn temporary_file(&mut self) -> io::Result<String> {
        let path = format!("yacas-scratch-{}", self.written.len());
        self.write_file(&path, "")?;
        Ok(path)
    }
}
