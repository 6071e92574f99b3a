//! `yacasdoc serve`. The site is held in memory, so no request can reach a file.

mod rebuild;
mod watch;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use clap::Args;
use percent_encoding::percent_decode_str;
use serde_json::json;
use tiny_http::{Header, Request, Response, Server};
use yacas_docgen::TestReport;

use crate::files::Result;
use crate::publish::Site;
use crate::{Sources, report, reports};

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
    /// The examples that fail.
    failures: TestReport,
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn run(Options { sources, port }: Options) -> Result {
    let server = Server::http(("127.0.0.1", port))
        .map_err(|error| format!("cannot listen on port {port}: {error}"))?;
    let state = Arc::new(Mutex::new(State::default()));
    let shared = state.clone();
    report(format!("Serving on http://{}/", server.server_addr()));
    thread::spawn(move || rebuild::follow(&sources, &shared));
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

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or("").to_ascii_lowercase().as_str() {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "avif" => "image/avif",
        "ico" => "image/x-icon",
        "txt" | "md" | "ys" | "tex" => "text/plain; charset=utf-8",
        "csv" => "text/csv; charset=utf-8",
        "json" => "application/json",
        "xml" => "application/xml",
        "mp3" => "audio/mpeg",
        "mp4" => "video/mp4",
        "webm" => "video/webm",
        "woff2" => "font/woff2",
        "pdf" => "application/pdf",
        "otf" => "font/otf",
        _ => "application/octet-stream",
    }
}

/// The status, the media type and the body.
fn answer(request: &Request, state: &State) -> (u16, &'static str, Vec<u8>) {
    // A web page can point a name of its own at this address.
    let is_local = |header: &Header| {
        let name = header.value.as_str().split(':').next().map(str::to_ascii_lowercase);
        header.field.equiv("Host") && matches!(name.as_deref(), Some("127.0.0.1" | "localhost"))
    };
    if !request.headers().iter().any(is_local) {
        return (403, "text/plain", b"Only for 127.0.0.1 and localhost".into());
    }
    let path =
        percent_decode_str(request.url().split('?').next().unwrap_or("")).decode_utf8_lossy();
    let start_page = if path.is_empty() || path.ends_with('/') { "index.html" } else { "" };
    let name = [path.trim_start_matches('/'), start_page].concat();
    let name = name.as_str();
    let script = format!("<script src=\"/.live.js\" data-build=\"{}\"></script>\n", state.build);
    match (name, state.site.get(name)) {
        (".live.js", _) => (200, media_type(name), include_bytes!("live.js").into()),
        (".live.json", _) => {
            let inputs = state.failures.outcomes.iter().map(|outcome| &outcome.input);
            let failing: Vec<_> = inputs.filter_map(|input| input.lines().next()).collect();
            let summary =
                (!failing.is_empty()).then(|| reports::text::failures(&state.failures, false));
            let messages: Vec<_> = state.messages.iter().chain(&summary).collect();
            let facts = json!({ "build": state.build, "messages": messages, "failing": failing });
            (200, "application/json", facts.to_string().into())
        }
        (_, Some(page)) if name.ends_with(".html") => {
            (200, media_type(name), [page, script.as_bytes()].concat())
        }
        (_, Some(contents)) => (200, media_type(name), contents.clone()),
        (_, None) => {
            let own = state.site.get("404.html").map(Vec::as_slice);
            let page = own.unwrap_or(b"<!DOCTYPE html><body>No such page yet.");
            (404, media_type("html"), [page, script.as_bytes()].concat())
        }
    }
}
