//! Where the scripts come from: the program itself, folders, or an archive.

use std::fs;
use std::io::{self, Read};
use std::path::{self, Path, PathBuf};

use tempfile::TempDir;
use yacas::{Builder, Error, Host, Interpreter, Result};

use crate::options::Options;

pub(crate) struct Library {
    /// If there are none, the library is the built-in one.
    roots: Vec<PathBuf>,
    archive: Option<TempDir>,
    init: Option<PathBuf>,
    stack_size: Option<usize>,
}

fn unpack(archive: &Path) -> io::Result<TempDir> {
    let (bytes, folder) = (fs::read(archive)?, tempfile::tempdir()?);
    let contents: Box<dyn Read> = match bytes[..] {
        [0x1f, 0x8b, ..] => Box::new(flate2::read::GzDecoder::new(&bytes[..])),
        _ => Box::new(&bytes[..]),
    };
    let unpacked = tar::Archive::new(contents).unpack(folder.path());
    unpacked.and(Ok(folder)).map_err(|_| io::Error::other("it is not a .tar or .tar.gz file"))
}

impl Library {
    pub(crate) fn open(options: &Options) -> Result<Self> {
        let open = |path: &PathBuf| {
            unpack(path)
                .map_err(|error| Error::new(format!("cannot read {}: {error}", path.display())))
        };
        let archive = options.archive.as_ref().map(open).transpose()?;
        let mut roots: Vec<_> = options.rootdir.iter().flat_map(std::env::split_paths).collect();
        let is_needed = |folder: &&Path| !roots.is_empty() || folder.join("yacasinit.ys").exists();
        if let Some(folder) = archive.as_ref().map(TempDir::path).filter(is_needed) {
            roots.insert(0, folder.into());
        }
        // One that is not in the working folder is looked for in the library.
        let located = |init: &PathBuf| path::absolute(init).ok().filter(|path| path.exists());
        let init = options.init.as_ref().map(|init| located(init).unwrap_or(init.clone()));
        Ok(Self { roots, archive, init, stack_size: options.stacksize })
    }

    pub(crate) fn folders(&self) -> Vec<PathBuf> {
        self.roots.clone()
    }

    /// For a process that ends without dropping this.
    pub(crate) fn remove_scratch_files(&self) {
        let _ = self.archive.as_ref().map(fs::remove_dir_all);
    }

    pub(crate) fn start(&self, host: impl Host + 'static) -> Result<Interpreter> {
        let builder = Builder::new().root_dirs(self.folders()).host(Box::new(host));
        let mut yacas =
            self.init.iter().fold(builder, |builder, init| builder.init_file(init)).build()?;
        if let Some(archive) = self.archive.as_ref().filter(|_| self.roots.is_empty()) {
            yacas.add_script_folder(&archive.path().to_string_lossy());
        }
        self.stack_size.into_iter().for_each(|places| yacas.set_stack_size(places));
        yacas::internal::memory::limit(&mut yacas, usize::MAX);
        Ok(yacas)
    }
}
