//! Answers each line of a TCP connection with one line. Each connection has a thread and an
//! interpreter of its own.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use yacas::{Error, ErrorKind, Interpreter, Result};

use crate::host::CommandHost;
use crate::library::Library;
use crate::options::Options;
use crate::{report, session};

const MAX_LINE: usize = 1 << 20;
const MAX_ANSWER: usize = 16 << 20;
const MAX_MEMORY: usize = 256 << 20;
const MAX_SILENCE: Duration = Duration::from_secs(600);

pub(crate) fn run(port: u16, options: &Options, library: &Library) -> Result<()> {
    // A flaw in the scripts is for whoever starts the server to see.
    start(options, library)?;
    let listener = TcpListener::bind((options.server.bind, port));
    let (address, listener) = listener
        .and_then(|listener| Ok((listener.local_addr()?, listener)))
        .map_err(|error| Error::new(format!("cannot listen on port {port}: {error}")))?;
    report::say(&format!("Listening on {address}\n"));
    let open = &AtomicUsize::new(0);
    thread::scope(|scope| {
        for mut stream in listener.incoming().flatten() {
            if open.load(Ordering::SeqCst) >= options.server.max_connections {
                let _ = stream.write_all(b"error: too many connections\n");
                continue;
            }
            open.fetch_add(1, Ordering::SeqCst);
            let serve = move || {
                let mut visit = Visit::default();
                // A client that has gone is no error of ours.
                let _ = converse(&stream, options, library, &mut visit);
                let was_last = open.fetch_sub(1, Ordering::SeqCst) == 1;
                if options.server.single_user && (visit.has_exited || was_last && visit.has_asked) {
                    library.remove_scratch_files();
                    std::process::exit(0);
                }
            };
            if thread::Builder::new().spawn_scoped(scope, serve).is_err() {
                open.fetch_sub(1, Ordering::SeqCst);
            }
        }
    });
    Ok(())
}

#[derive(Default)]
struct Visit {
    has_asked: bool,
    has_exited: bool,
}

fn start(options: &Options, library: &Library) -> Result<Interpreter> {
    let host = CommandHost::new(options, library.folders(), None);
    let seal = host.seal();
    let mut yacas = library.start(host)?;
    if options.server.single_user {
        session::load_settings(&mut yacas)?;
    }
    yacas.capture(|yacas| session::prepare(yacas, options, &mut Default::default())).0?;
    if !options.server.single_user {
        seal.set(true);
        yacas.set_secure(true);
        yacas::internal::memory::limit(&mut yacas, MAX_MEMORY);
    }
    Ok(yacas)
}

/// A web page can make a browser send such a line here, and any text of its choice after it.
fn is_http(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().collect();
    matches!(words[..], [_, .., version] if version.starts_with("HTTP/"))
}

fn converse(
    mut stream: &TcpStream,
    options: &Options,
    library: &Library,
    visit: &mut Visit,
) -> io::Result<()> {
    let limit =
        (!options.server.single_user).then(|| Duration::from_secs(options.server.time_limit));
    stream.set_nodelay(true)?;
    stream.set_read_timeout(limit.and(Some(MAX_SILENCE)))?;
    stream.set_write_timeout(limit.and(Some(MAX_SILENCE)))?;
    let mut yacas = start(options, library).map_err(|error| io::Error::other(error.to_string()))?;
    let mut reader = BufReader::new(stream);
    loop {
        let mut bytes = Vec::new();
        if reader.by_ref().take(MAX_LINE as u64 + 1).read_until(b'\n', &mut bytes)? > MAX_LINE {
            return stream.write_all(b"error: the line is over 1 MiB\n");
        }
        let line = String::from_utf8_lossy(&bytes);
        if bytes.is_empty() || is_http(&line) {
            return Ok(());
        }
        visit.has_asked = true;
        if line.trim_end() == "quit" {
            return Ok(());
        }
        yacas.set_time_limit(limit);
        let (outcome, printed) =
            yacas.capture(|yacas| yacas.eval_line(&line).and_then(|value| yacas.present(&value)));
        visit.has_exited = yacas.call("IsExitRequested", &[]).is_ok_and(|value| value.is_true());
        let answer = match outcome {
            _ if visit.has_exited => return Ok(()),
            Ok(value) => printed + &value.unwrap_or_default(),
            Err(error) if error.kind() == ErrorKind::Exit => {
                "error: a server has no console".into()
            }
            Err(error) => format!("error: {error}"),
        };
        let is_too_long = limit.is_some() && answer.len() > MAX_ANSWER;
        let answer = if is_too_long { "error: the answer is over 16 MiB" } else { &answer };
        stream.write_all((answer.replace('\n', "\\n").replace('\r', "\\r") + "\n").as_bytes())?;
    }
}
