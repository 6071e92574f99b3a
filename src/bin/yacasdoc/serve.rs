//! `yacasdoc serve`. The site is held in memory, so no request can reach a file.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, SystemTime};

use clap::Args;
use serde_json::json;
use tiny_http::{Header, Request, Response, Server};
use walkdir::WalkDir;
use yacas_docgen::{Format, TestOptions};

use crate::files::Result;
use crate::publish::Site;
use crate::{Sources, report, report_all, reports};

#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    sources: Sources,
    /// On the loopback address; 0 for any that is free
    #[arg(long, default_value = "8000")]
    port: u16,
}

#[derive(Default)]
struct State {
    /// Of the last build that had no error.
    site: Site,
    /// Counts the changes of the site.
    build: u64,
    messages: Vec<String>,
    /// The first line of each input that fails.
    failing: Vec<String>,
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn run(Options { sources, port }: Options) -> Result {
    let server = Server::http(("127.0.0.1", port))
        .map_err(|error| format!("cannot listen on port {port}: {error}"))?;
    let state = Arc::new(Mutex::new(State::default()));
    let shared = state.clone();
    thread::spawn(move || watch(&sources, &shared));
    report(format!("Serving on http://{}/", server.server_addr()));
    for request in server.incoming_requests() {
        let (status, kind, body) = answer(&request, &lock(&state));
        let mut response = Response::from_data(body).with_status_code(status);
        for (name, value) in [("Content-Type", kind), ("Cache-Control", "no-store")] {
            Header::from_bytes(name, value)
                .into_iter()
                .for_each(|header| response.add_header(header));
        }
        // A client that is slow or gone must not hold up the others.
        thread::spawn(move || request.respond(response));
    }
    Ok(true)
}

/// The size and time of every file in and below these paths, but for hidden ones.
fn stamps(paths: &[PathBuf]) -> Vec<(PathBuf, u64, Option<SystemTime>)> {
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = paths
        .iter()
        .flat_map(|path| WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_shown));
    let stamp = |entry: walkdir::DirEntry| {
        let facts = entry.path().metadata().ok()?;
        Some((entry.into_path(), facts.len(), facts.modified().ok()))
    };
    entries.flatten().filter_map(stamp).collect()
}

fn watch(sources: &Sources, state: &Mutex<State>) {
    loop {
        let mut project = sources.read();
        let watched = [sources.sources.clone(), sources.rootdir.clone(), project.files()].concat();
        let before = stamps(&watched);
        let outputs = project.build(&[Format::Html], &sources.engine());
        let site: Site = outputs.into_iter().map(|output| (output.path, output.contents)).collect();
        let is_sound = report_all(project.diagnostics());
        {
            let mut state = lock(state);
            state.messages = project.diagnostics().iter().map(ToString::to_string).collect();
            if is_sound && state.site != site {
                (state.site, state.build) = (site, state.build + 1);
            }
        }
        let results = project.test(&TestOptions::default(), &sources.engine(), &|_, _| {});
        let failed = results.outcomes.iter().filter(|outcome| outcome.failure.is_some());
        let failing: Vec<_> =
            failed.filter_map(|outcome| Some(outcome.input.lines().next()?.into())).collect();
        let summary = (!failing.is_empty()).then(|| reports::text(&results, false));
        lock(state).messages.extend(summary);
        lock(state).failing = failing;
        while stamps(&watched) == before {
            thread::sleep(Duration::from_millis(200));
        }
    }
}

fn percent_decoded(path: &str) -> String {
    let mut pieces = path.split('%');
    let mut bytes = pieces.next().unwrap_or("").as_bytes().to_vec();
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if byte.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into()
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or("").to_ascii_lowercase().as_str() {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "pdf" => "application/pdf",
        _ => "application/octet-stream",
    }
}

/// The status, the media type and the body.
fn answer(request: &Request, state: &State) -> (u16, &'static str, Vec<u8>) {
    // A web page can point a name of its own at this address.
    let is_local = |header: &Header| {
        let name = header.value.as_str().split(':').next();
        header.field.equiv("Host") && matches!(name, Some("127.0.0.1" | "localhost"))
    };
    if !request.headers().iter().any(is_local) {
        return (403, "text/plain", b"Only for 127.0.0.1 and localhost".into());
    }
    let path = percent_decoded(request.url().split('?').next().unwrap_or(""));
    let name =
        Some(path.trim_start_matches('/')).filter(|name| !name.is_empty()).unwrap_or("index.html");
    let script = format!("<script src=\"/.live.js\" data-build=\"{}\"></script>\n", state.build);
    match (name, state.site.get(name)) {
        (".live.js", _) => (200, media_type(name), include_bytes!("live.js").into()),
        (".live.json", _) => {
            let facts = json!({ "build": state.build, "messages": state.messages, "failing": state.failing });
            (200, "application/json", facts.to_string().into())
        }
        (_, Some(page)) if name.ends_with(".html") => {
            (200, media_type(name), [page, script.as_bytes()].concat())
        }
        (_, Some(contents)) => (200, media_type(name), contents.clone()),
        (_, None) => (
            404,
            media_type("html"),
            format!("<!DOCTYPE html><body>No such page yet.{script}").into(),
        ),
    }
}
