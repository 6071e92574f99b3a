//! Waits for files to change. The system's notices only say when to look; sizes and times say what
//! has changed, so that nothing is missed where there are no notices.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, SystemTime};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};
use walkdir::WalkDir;

type Stamps = BTreeMap<PathBuf, (u64, Option<SystemTime>)>;

pub(super) struct Watcher {
    roots: BTreeSet<PathBuf>,
    /// The folders that are watched with all that is below them.
    trees: Vec<PathBuf>,
    stamps: Stamps,
    notifier: Option<RecommendedWatcher>,
    /// The sender is kept so that waiting goes on without a notifier.
    notices: (Sender<()>, Receiver<()>),
}

/// Of every file in and below `root`, but for hidden ones and an editor's backups.
fn stamps(root: &Path) -> impl Iterator<Item = (PathBuf, (u64, Option<SystemTime>))> {
    let counts = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().as_encoded_bytes();
        entry.depth() == 0 || !name.starts_with(b".") && !name.ends_with(b"~")
    };
    let stamp = |entry: walkdir::DirEntry| {
        let facts = entry.path().metadata().ok().filter(|facts| facts.is_file())?;
        Some((entry.into_path(), (facts.len(), facts.modified().ok())))
    };
    WalkDir::new(root).into_iter().filter_entry(counts).flatten().filter_map(stamp)
}

impl Watcher {
    pub(super) fn new() -> Self {
        let notices = mpsc::channel();
        let sender = notices.0.clone();
        let notifier = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.send(());
            }
        });
        Self {
            roots: BTreeSet::new(),
            trees: Vec::new(),
            stamps: Stamps::new(),
            notifier: notifier.ok(),
            notices,
        }
    }

    /// Files and folders. What is being watched already keeps its changes.
    pub(super) fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if self.stamps.contains_key(&path) || !self.roots.insert(path.clone()) {
                continue;
            }
            for (file, stamp) in stamps(&path) {
                self.stamps.entry(file).or_insert(stamp);
            }
            // An editor often replaces a file, so it is its folder that is watched.
            let (folder, mode) = match path.parent().filter(|_| !path.is_dir()) {
                Some(parent) => (Path::new(".").join(parent), RecursiveMode::NonRecursive),
                None => (path, RecursiveMode::Recursive),
            };
            // A second watch of a folder would replace the first, which may reach deeper.
            let folder = folder.canonicalize().unwrap_or(folder);
            if self.trees.iter().any(|tree| folder.starts_with(tree)) {
                continue;
            }
            self.trees.extend((mode == RecursiveMode::Recursive).then(|| folder.clone()));
            let _ = self.notifier.as_mut().map(|notifier| notifier.watch(&folder, mode));
        }
    }

    /// The files that have changed, come or gone.
    pub(super) fn wait(&mut self) -> Vec<PathBuf> {
        loop {
            let _ = self.notices.1.recv_timeout(Duration::from_millis(500));
            // Saving takes several steps.
            while self.notices.1.recv_timeout(Duration::from_millis(1)).is_ok() {}
            let now: Stamps = self.roots.iter().flat_map(|root| stamps(root)).collect();
            let differs = |path: &&PathBuf| now.get(*path) != self.stamps.get(*path);
            let changed: BTreeSet<_> =
                now.keys().chain(self.stamps.keys()).filter(differs).cloned().collect();
            self.stamps = now;
            if !changed.is_empty() {
                return changed.into_iter().collect();
            }
        }
    }
}
