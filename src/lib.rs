//! The Yacas computer algebra system: the kernel together with its standard library.
//!
//! ```
//! let mut yacas = yacas::Builder::new().build()?;
//! let sum = yacas.eval_line("1/2 + 1/3")?;
//! assert_eq!(yacas.display(&sum)?, "5/6");
//! # Ok::<(), yacas::Error>(())
//! ```

mod system_host;

use std::path::PathBuf;

pub use system_host::SystemHost;
pub use yacas_engine::{Error, ErrorKind, Expr, Host, Interpreter, Result};
use yacas_engine::{LibraryFile, NoHost, STANDARD_PLUGINS};

static LIBRARY: &[LibraryFile] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Makes an [`Interpreter`] with a library loaded.
#[derive(Default)]
pub struct Builder {
    root_dirs: Vec<PathBuf>,
    host: Option<Box<dyn Host>>,
}

impl Builder {
    /// The built-in library, and no access to the console, files or commands.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the library from these folders, if there are any, in place of the built-in one.
    #[must_use]
    pub fn root_dirs(self, root_dirs: Vec<PathBuf>) -> Self {
        Self { root_dirs, ..self }
    }

    /// Gives scripts a console, files and commands, for example those of [`SystemHost`].
    #[must_use]
    pub fn host(self, host: Box<dyn Host>) -> Self {
        Self { host: Some(host), ..self }
    }

    /// Runs the library's `yacasinit.ys`. Packages are loaded later, on first use.
    pub fn build(self) -> Result<Interpreter> {
        let mut yacas = Interpreter::new(self.host.unwrap_or_else(|| Box::new(NoHost)));
        for plugin in STANDARD_PLUGINS {
            yacas.add_plugin(plugin);
        }
        if self.root_dirs.is_empty() {
            yacas.set_embedded_library(LIBRARY);
        }
        for folder in &self.root_dirs {
            yacas.add_script_folder(&folder.to_string_lossy());
        }
        yacas.load_library("yacasinit.ys")?;
        Ok(yacas)
    }
}
