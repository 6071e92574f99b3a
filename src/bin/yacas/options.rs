//! The command line.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::net::IpAddr;
use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser};

/// The Yacas computer algebra system. With no FILE, it starts a console.
#[derive(Parser)]
#[command(name = "yacas", version, disable_version_flag = true, args_override_self = true)]
pub(crate) struct Options {
    /// Scripts, or .chapt.txt and .md documents, to run in turn, after which yacas exits
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<String>,
    /// What ScriptArguments() gives. After a script that starts with #!, no -- is needed
    #[arg(last = true)]
    pub(crate) arguments: Vec<String>,
    /// Show no In> and Out> prompts
    #[arg(short = 'c')]
    pub(crate) no_prompts: bool,
    /// Use no terminal features, and take each line by itself
    #[arg(short = 'p')]
    pub(crate) plain: bool,
    /// After a line from the history, offer the one that followed it
    #[arg(short = 't')]
    pub(crate) trace_history: bool,
    /// Evaluate the first statement of standard input, and exit
    #[arg(short = 'f')]
    pub(crate) from_input: bool,
    /// Evaluate EXPRESSION last, print its value unless that is True, and exit
    #[arg(short = 'i', value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub(crate) immediate: Vec<String>,
    /// Evaluate EXPRESSION first
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub(crate) execute: Vec<String>,
    /// Copy each FILE to the output, running what stands between <? and ?>
    #[arg(long)]
    pub(crate) patchload: bool,
    /// Evaluate EXPRESSION in place of the console
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub(crate) read_eval_print: Option<String>,
    /// Start with this script instead of yacasinit.ys
    #[arg(long, value_name = "FILE")]
    pub(crate) init: Option<PathBuf>,
    /// Take the library from these folders, separated as in PATH, instead of the built-in one
    #[arg(long, value_name = "FOLDERS")]
    pub(crate) rootdir: Vec<PathBuf>,
    /// Look for scripts in this .tar or .tar.gz file first; it may hold a whole library
    #[arg(long, value_name = "FILE")]
    pub(crate) archive: Option<PathBuf>,
    /// Allow at most this many local variables and nested calls together
    #[arg(long, value_name = "SIZE")]
    pub(crate) stacksize: Option<usize>,
    /// Name each script on standard error as it is loaded
    #[arg(long)]
    pub(crate) verbose_debug: bool,
    /// Refuse DllLoad
    #[arg(long)]
    pub(crate) disable_compiled_plugins: bool,
    /// Print a folder that holds the library
    #[arg(short = 'd')]
    pub(crate) directory: bool,
    /// Print the version
    #[arg(short = 'v', long)]
    pub(crate) version: bool,
    /// Print a script with which the shell completes these options
    #[arg(long, value_name = "SHELL")]
    pub(crate) completions: Option<clap_complete::Shell>,
    #[command(flatten)]
    pub(crate) server: ServerOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Server")]
pub(crate) struct ServerOptions {
    /// Answer lines on this TCP port, in secure mode; 0 for any port that is free
    #[arg(long = "server", value_name = "PORT")]
    pub(crate) port: Option<u16>,
    /// No secure mode and no limits; exit with the last connection. Only on loopback
    #[arg(long = "single-user-server", requires = "port")]
    pub(crate) single_user: bool,
    /// The address to listen on
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1", requires = "port")]
    pub(crate) bind: IpAddr,
    /// Connections at a time
    #[arg(long, value_name = "COUNT", default_value = "10", requires = "port")]
    pub(crate) max_connections: usize,
    /// For each line
    #[arg(long, value_name = "SECONDS", default_value = "30", requires = "port")]
    pub(crate) time_limit: u64,
}

fn starts_with_shebang(path: &OsString) -> bool {
    let mut start = [0; 2];
    // Reading from a pipe would use up its start.
    PathBuf::from(path).is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *b"#!"
}

impl Options {
    /// Exits with status 2 if the call is wrong.
    pub(crate) fn read() -> Self {
        let mut words: Vec<_> = std::env::args_os().collect();
        let ends_files = |at: &usize| {
            starts_with_shebang(&words[*at])
                && Self::try_parse_from(&words[..=*at])
                    .is_ok_and(|start| start.files.len() == 1 && start.arguments.is_empty())
        };
        if let Some(at) = (1..words.len()).find(ends_files) {
            words.insert(at + 1, "--".into());
        }
        let options = Self::parse_from(words);
        if options.server.single_user && !options.server.bind.is_loopback() {
            let message =
                "--single-user-server can run any command, so it listens only on loopback";
            Self::command().error(clap::error::ErrorKind::ArgumentConflict, message).exit();
        }
        options
    }
}
