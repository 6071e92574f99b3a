//! Runs the commands on files in a scratch folder.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// Exit status, standard output and standard error.
pub(crate) type Outcome = (i32, String, String);

pub(crate) fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

pub(crate) fn run(program: &str, folder: &Path, arguments: &[&str], input: &str) -> Outcome {
    let mut child = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .env("HOME", folder)
        .env_remove("XDG_CACHE_HOME")
        .env_remove("GITHUB_ACTIONS")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The program need not read it.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub(crate) fn yacasdoc(folder: impl AsRef<Path>, arguments: &[&str]) -> Outcome {
    run(env!("CARGO_BIN_EXE_yacasdoc"), folder.as_ref(), arguments, "")
}

/// A path in the project.
pub(crate) fn project_path(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// What `yacasdoc build` has made of a folder, as HTML and LaTeX.
pub(crate) struct Built {
    pub(crate) folder: TempDir,
    pub(crate) status: i32,
    pub(crate) messages: String,
}

impl Built {
    pub(crate) fn of(files: &[(&str, &str)], source: &str) -> Self {
        let folder = folder_with(files);
        let (status, _, messages) = yacasdoc(&folder, &["build", source, "--format=html,latex"]);
        Self { folder, status, messages }
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        let text = fs::read_to_string(self.folder.path().join("site").join(name));
        text.unwrap_or_else(|error| panic!("{name}: {error}\n{}", self.messages))
    }

    #[track_caller]
    pub(crate) fn has(&self, name: &str, parts: &[&str]) -> &Self {
        let text = self.read(name);
        parts.iter().for_each(|part| assert!(text.contains(part), "{name} lacks {part}:\n{text}"));
        self
    }

    #[track_caller]
    pub(crate) fn lacks(&self, name: &str, parts: &[&str]) -> &Self {
        let text = self.read(name);
        parts.iter().for_each(|part| assert!(!text.contains(part), "{name} has {part}:\n{text}"));
        self
    }

    /// There is a warning or an error with each of these parts, and no other.
    #[track_caller]
    pub(crate) fn says(&self, parts: &[&str]) -> &Self {
        let is_flaw = |line: &&str| line.starts_with("warning: ") || line.starts_with("error: ");
        let flaws: Vec<_> = self.messages.lines().filter(is_flaw).collect();
        let is_said = |part: &&str| flaws.iter().any(|flaw| flaw.contains(part));
        assert!(flaws.len() == parts.len() && parts.iter().all(is_said), "{}", self.messages);
        self
    }
}
