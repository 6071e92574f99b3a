//! The host on which a document's own code runs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use yacas_engine::{ForeignFunction, Host};

use crate::base::Access;

/// Reads the project's files, from the document's folder. What is written stays in memory, and there
/// are no commands and no console, so examples can run side by side and leave nothing behind.
pub(crate) struct Sandbox {
    folder: PathBuf,
    access: Access,
    written: HashMap<String, String>,
    /// For a trusted book.
    system: Option<Box<dyn Host>>,
}

impl Sandbox {
    pub(crate) fn beside(document: &Path, access: &Access) -> Box<Self> {
        Box::new(Self {
            folder: Path::new(".").join(document.parent().unwrap_or(Path::new(""))),
            access: access.clone(),
            written: HashMap::new(),
            system: access.trust.map(|host| host()),
        })
    }

    fn whole(&self, path: &str) -> String {
        self.folder.join(path).to_string_lossy().into()
    }

    fn system(&mut self) -> io::Result<&mut Box<dyn Host>> {
        self.system
            .as_mut()
            .ok_or_else(|| io::Error::other("a book runs in secure mode, unless --trust is given"))
    }
}

impl Host for Sandbox {
    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        match self.written.get(path) {
            Some(text) => Ok(text.clone().into_bytes()),
            None => self.access.read(&self.folder.join(path)),
        }
    }

    fn write_file(&mut self, path: &str, text: &str) -> io::Result<()> {
        let whole = self.whole(path);
        match &mut self.system {
            Some(system) => system.write_file(&whole, text)?,
            None => drop(self.written.insert(path.into(), text.into())),
        }
        Ok(())
    }

    fn list_folder(&mut self, path: &str) -> io::Result<Vec<String>> {
        let folder = self.folder.join(path);
        self.access.locate(&folder)?;
        fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into())).collect()
    }

    fn temporary_file(&mut self) -> io::Result<String> {
        if let Some(system) = &mut self.system {
            return system.temporary_file();
        }
        let path = format!("yacas-scratch-{}", self.written.len());
        self.write_file(&path, "")?;
        Ok(path)
    }

    fn open_plugin(&mut self, path: &str) -> io::Result<Vec<(String, ForeignFunction)>> {
        let whole = self.whole(path);
        self.system()?.open_plugin(&whole)
    }

    fn system_call(&mut self, command: &str) -> io::Result<bool> {
        self.system()?.system_call(command)
    }
}
