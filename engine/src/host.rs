//! Everything the kernel needs from the outside world.

use std::io;

use crate::ForeignFunction;

/// Output, input, files and commands for one interpreter. By default output is dropped, input is at
/// its end, and everything else is refused.
#[allow(unused_variables)]
pub trait Host {
    /// Prints to the console.
    fn write(&mut self, text: &str) -> io::Result<()> {
        Ok(())
    }

    /// Shows whatever `write` has kept back.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Shows `prompt` and reads a line without its line end; `None` at the end of the input.
    fn read_line(&mut self, prompt: &str) -> Option<String> {
        None
    }

    /// Whether the console shows prompts, for `IsPromptShown`.
    fn shows_prompts(&self) -> bool {
        true
    }

    /// Limits how many lines a console with a history keeps; `None` is no limit.
    fn set_history_size(&mut self, lines: Option<usize>) {}

    /// The contents of a file.
    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        Err(refused())
    }

    /// Creates or replaces a file.
    fn write_file(&mut self, path: &str, text: &str) -> io::Result<()> {
        Err(refused())
    }

    /// The names in a folder, in any order.
    fn list_folder(&mut self, path: &str) -> io::Result<Vec<String>> {
        Err(refused())
    }

    /// Creates an empty scratch file and gives its path.
    fn temporary_file(&mut self) -> io::Result<String> {
        Err(refused())
    }

    /// The functions of a shared library, with their names.
    fn open_plugin(&mut self, path: &str) -> io::Result<Vec<(String, ForeignFunction)>> {
        Err(refused())
    }

    /// What `ScriptArguments` gives.
    fn script_arguments(&self) -> Vec<String> {
        Vec::new()
    }

    /// A script is about to be loaded.
    fn note_loading(&mut self, name: &str) {}

    /// Tells the user of something that is no error.
    fn warn(&mut self, message: &str) {}

    /// Runs a shell command and tells whether it succeeded.
    fn system_call(&mut self, command: &str) -> io::Result<bool> {
        Err(refused())
    }
}

/// A host with no console, files or commands.
#[derive(Debug, Clone, Copy, Default)]
pub struct NoHost;

impl Host for NoHost {}

fn refused() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "not available here")
}
