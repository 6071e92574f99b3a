//! Keeps the site and the outcome of its examples up to date.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Instant;

use regex::Regex;
use yacas_docgen::{Preview, TestOptions};

use super::watch::Watcher;
use super::{State, lock};
use crate::publish::Site;
use crate::{Sources, report, report_all};

/// The sources whose examples are to be run again; `None` for all.
type Stale = Option<Vec<PathBuf>>;

pub(super) fn follow(sources: &Sources, state: &Mutex<State>) {
    let (to_test, stale) = mpsc::channel();
    let mut watcher = Watcher::new();
    watcher.add([sources.sources.clone(), sources.rootdir.clone()].concat());
    thread::scope(|scope| {
        // On a thread of its own, so that a slow example holds up no page.
        scope.spawn(move || test(sources, &stale, state));
        let (mut last, mut changed) = (None::<Preview>, Vec::new());
        loop {
            let start = Instant::now();
            let updated = last.take().and_then(|preview| preview.update(&changed));
            let is_partial = updated.is_some();
            let (preview, files) = updated.unwrap_or_else(|| {
                let project = sources.read();
                watcher.add(project.files());
                Preview::new(project, sources.engine())
            });
            // Images and templates are read last.
            if !is_partial {
                watcher.add(preview.files());
            }
            let diagnostics = preview.diagnostics();
            let site: Site = files.into_iter().map(|file| (file.path, file.contents)).collect();
            {
                let mut state = lock(state);
                state.messages = diagnostics.iter().map(ToString::to_string).collect();
                if is_partial {
                    state.site.extend(site);
                    state.build += 1;
                } else if !diagnostics.iter().any(crate::is_error) && state.site != site {
                    (state.site, state.build) = (site, state.build + 1);
                }
            }
            let time = start.elapsed();
            report_all(&diagnostics);
            report(format!(
                "Built {} in {time:.1?}",
                if is_partial { "the change" } else { "all" }
            ));
            let _ = to_test.send(is_partial.then_some(changed));
            (last, changed) = (Some(preview), watcher.wait());
        }
    })
}

fn test(sources: &Sources, stale: &Receiver<Stale>, state: &Mutex<State>) {
    while let Ok(first) = stale.recv() {
        let paths: Option<Vec<_>> = [first].into_iter().chain(stale.try_iter()).collect();
        // A file may be known by several paths, but by one name.
        let name =
            |path: &PathBuf| regex::escape(&path.file_name().unwrap_or_default().to_string_lossy());
        let names =
            paths.map(|paths| paths.iter().flatten().map(name).collect::<Vec<_>>().join("|"));
        let mut options = TestOptions::default();
        options.filter = names.and_then(|names| Regex::new(&format!("({names}): ")).ok());
        let mut outcomes = sources.read().test(&options, &sources.engine(), &|_, _| {}).outcomes;
        let failures = &mut lock(state).failures.outcomes;
        // A session may reach into files that have not changed.
        failures.retain(|old| {
            outcomes.iter().all(|new| (&new.path, new.line) != (&old.path, old.line))
        });
        outcomes.retain(|outcome| outcome.failure.is_some());
        failures.retain(|old| {
            let full = format!("{}: {}", old.path.display(), old.group);
            options.filter.as_ref().is_some_and(|filter| !filter.is_match(&full))
        });
        failures.extend(outcomes);
    }
}
