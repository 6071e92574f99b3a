//! The Yacas computer algebra system: the kernel together with its standard library.
//!
//! ```
//! use yacas::{Builder, Error};
//!
//! let mut yacas = Builder::new().build()?;
//! let sum = yacas.eval_line("1/2 + 1/3")?;
//! assert_eq!(yacas.display(&sum)?, "5/6");
//!
//! let (function, arguments) = yacas.parts_of(&sum).unwrap();
//! assert_eq!((function, arguments[1].as_i64()), ("/", Some(6)));
//!
//! yacas.define_function("Shout", |_, arguments| match arguments {
//!     [text] if let Some(text) = text.as_str() => Ok(text.to_uppercase().into()),
//!     _ => Err(Error::new("expected one string")),
//! })?;
//! assert_eq!(yacas.eval_line(r#"Shout("a" : "b")"#)?.as_str(), Some("AB"));
//! # Ok::<(), Error>(())
//! ```
//!
//! An [`Interpreter`] and its expressions stay on the thread that made them. Any thread can stop it
//! through [`Interpreter::interrupt_flag`]; `examples/embed.rs` shows how.

#[doc(hidden)]
pub mod internal;
mod plugin;
mod system_host;

use std::path::{Path, PathBuf};

pub use system_host::SystemHost;
pub use yacas_engine::{
    Error, ErrorKind, Expr, ForeignFunction, Frame, Host, Interpreter, Location, Result,
};
use yacas_engine::{NoHost, STANDARD_PLUGINS};

use crate::internal::embedded::LIBRARY;

/// Makes an [`Interpreter`] with a library loaded.
#[derive(Default)]
pub struct Builder {
    root_dirs: Vec<PathBuf>,
    init_file: Option<String>,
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

    /// Starts with this script in place of `yacasinit.ys`. A relative name is looked for in the library.
    #[must_use]
    pub fn init_file(self, name: &Path) -> Self {
        Self { init_file: Some(name.to_string_lossy().into()), ..self }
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
        yacas.load_library(self.init_file.as_deref().unwrap_or("yacasinit.ys"))?;
        Ok(yacas)
    }
}
