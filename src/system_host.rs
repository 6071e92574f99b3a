//! The real console, file system and shell.

use std::fs;
use std::io::{self, BufRead, BufWriter, IsTerminal, Stdout, Write};
use std::process::Command;

use yacas_engine::{ForeignFunction, Host, decode, read_bounded};

/// A [`Host`] with the process's standard streams and all of its rights.
pub struct SystemHost {
    output: BufWriter<Stdout>,
    /// Someone is watching, so nothing may wait in the buffer.
    eager: bool,
    prompts: bool,
}

impl SystemHost {
    /// A host that shows prompts.
    pub fn new() -> Self {
        let output = io::stdout();
        Self { eager: output.is_terminal(), output: BufWriter::new(output), prompts: true }
    }

    /// A host that reads lines without showing prompts.
    #[must_use]
    pub fn without_prompts(self) -> Self {
        Self { prompts: false, ..self }
    }
}

impl Default for SystemHost {
    fn default() -> Self {
        Self::new()
    }
}

impl Host for SystemHost {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.write_all(text.as_bytes())?;
        if self.eager { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn read_line(&mut self, prompt: &str) -> Option<String> {
        if self.prompts {
            self.write(prompt).ok()?;
        }
        self.flush().ok()?;
        let mut line = Vec::new();
        io::stdin().lock().read_until(b'\n', &mut line).ok().filter(|&length| length > 0)?;
        Some(decode(&line).trim_end_matches('\n').to_owned())
    }

    fn shows_prompts(&self) -> bool {
        self.prompts
    }

    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        read_bounded(fs::File::open(path)?)
    }

    fn write_file(&mut self, path: &str, text: &str) -> io::Result<()> {
        fs::write(path, text)
    }

    fn list_folder(&mut self, path: &str) -> io::Result<Vec<String>> {
        let names =
            fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into()));
        names.collect()
    }

    fn temporary_file(&mut self) -> io::Result<String> {
        let (_, path) = tempfile::Builder::new().prefix("yacas-").tempfile()?.keep()?;
        Ok(path.to_string_lossy().into())
    }

    fn open_plugin(&mut self, path: &str) -> io::Result<Vec<(String, ForeignFunction)>> {
        crate::plugin::open(path)
    }

    fn warn(&mut self, message: &str) {
        let _ = writeln!(io::stderr(), "warning: {message}");
    }

    fn system_call(&mut self, command: &str) -> io::Result<bool> {
        self.flush()?;
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        Ok(Command::new(shell).args([flag, command]).status()?.success())
    }
}
