//! The system as the command line has set it up for an interpreter.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use yacas::{ForeignFunction, Host, SystemHost};

use crate::console::Editor;
use crate::options::Options;

pub(crate) struct CommandHost {
    system: SystemHost,
    editor: Option<Rc<RefCell<Editor>>>,
    arguments: Vec<String>,
    notes_loading: bool,
    allows_plugins: bool,
    has_console: bool,
    /// Once this is set, all that is left is to read the library.
    sealed: Rc<Cell<bool>>,
    library: Vec<PathBuf>,
}

impl CommandHost {
    pub(crate) fn new(
        options: &Options,
        library: Vec<PathBuf>,
        editor: Option<Rc<RefCell<Editor>>>,
    ) -> Self {
        let system = SystemHost::new();
        Self {
            system: if options.no_prompts { system.without_prompts() } else { system },
            editor,
            arguments: options.arguments.clone(),
            notes_loading: options.verbose_debug,
            allows_plugins: !options.disable_compiled_plugins,
            has_console: options.server.port.is_none(),
            sealed: Rc::default(),
            library,
        }
    }

    pub(crate) fn seal(&self) -> Rc<Cell<bool>> {
        self.sealed.clone()
    }

    fn unsealed(&mut self) -> io::Result<&mut SystemHost> {
        if self.sealed.get() {
            Err(io::ErrorKind::Unsupported.into())
        } else {
            Ok(&mut self.system)
        }
    }
}

impl Host for CommandHost {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.system.write(text)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.system.flush()
    }

    fn read_line(&mut self, prompt: &str) -> Option<String> {
        let Some(editor) = &self.editor else {
            return self.has_console.then(|| self.system.read_line(prompt))?;
        };
        self.system.flush().ok()?;
        editor.borrow_mut().read(if self.system.shows_prompts() { prompt } else { "" })
    }

    fn shows_prompts(&self) -> bool {
        self.system.shows_prompts()
    }

    fn set_history_size(&mut self, lines: Option<usize>) {
        if let Some(editor) = &self.editor {
            editor.borrow_mut().set_history_size(lines);
        }
    }

    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        let is_below = |rest: &Path| rest.components().all(|part| part != Component::ParentDir);
        if self
            .library
            .iter()
            .any(|folder| Path::new(path).strip_prefix(folder).is_ok_and(is_below))
        {
            return self.system.read_file(path);
        }
        self.unsealed()?.read_file(path)
    }

    fn write_file(&mut self, path: &str, text: &str) -> io::Result<()> {
        self.unsealed()?.write_file(path, text)
    }

    fn list_folder(&mut self, path: &str) -> io::Result<Vec<String>> {
        self.unsealed()?.list_folder(path)
    }

    fn temporary_file(&mut self) -> io::Result<String> {
        self.unsealed()?.temporary_file()
    }

    fn open_plugin(&mut self, path: &str) -> io::Result<Vec<(String, ForeignFunction)>> {
        if !self.allows_plugins {
            return Err(io::Error::other("--disable-compiled-plugins forbids it"));
        }
        self.unsealed()?.open_plugin(path)
    }

    fn script_arguments(&self) -> Vec<String> {
        self.arguments.clone()
    }

    fn note_loading(&mut self, name: &str) {
        if self.notes_loading {
            crate::report::say(&format!("Loading {name}\n"));
        }
    }

    fn warn(&mut self, message: &str) {
        self.system.warn(message);
    }

    fn system_call(&mut self, command: &str) -> io::Result<bool> {
        self.unsealed()?.system_call(command)
    }
}
