//! The library's thread: scans the folders, then again whenever they change.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::catalog::Catalog;
use super::scan::{Scanner, Unsaved, Walk};
use super::watch;

/// How often to look at folders that cannot be watched, such as one on an unplugged disk.
const POLL: Duration = Duration::from_secs(3);
/// A network drive may accept a watch and then never tell of a change.
const POLL_WHILE_WATCHING: Duration = Duration::from_secs(30);

pub enum Request {
    /// The complete list of folders to show beside the library.
    Opened(Vec<PathBuf>),
    Changed(Vec<PathBuf>),
    /// Copying a tunebook is slow, so it is left to this thread.
    Unsaved(Box<dyn FnOnce() -> Unsaved + Send>),
    Quit,
}

pub fn run(
    root: &Path,
    sender: Sender<Request>,
    inbox: &Receiver<Request>,
    publish: impl Fn(Arc<Catalog>) + Sync,
) {
    let (mut watches, mut scanner) = (Watches::new(sender), Scanner::default());
    let mut opened = Vec::new();
    let mut published = Arc::<Catalog>::default();
    let mut publish = |catalog| {
        if catalog != *published {
            published = Arc::new(catalog);
            publish(Arc::clone(&published));
        }
    };
    // One core is left to the window.
    let cores = std::thread::available_parallelism().map_or(1, |it| it.get().max(2) - 1);
    let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(cores).build() else {
        return;
    };
    loop {
        let walk = Walk::new(root, &opened);
        let (all_watched, has_new) = watches.follow(walk.folders().cloned().collect());
        if has_new {
            // A file may have come between the walk and the watch.
            continue;
        }
        let catalog = pool.install(|| scanner.scan(&walk, &mut publish));
        publish(catalog);
        let first = match inbox.recv_timeout(if all_watched {
            POLL_WHILE_WATCHING
        } else {
            POLL
        }) {
            Ok(request) => request,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => return,
        };
        for request in [first].into_iter().chain(watch::rest_of_burst(inbox)) {
            match request {
                Request::Opened(folders) => opened = folders,
                Request::Changed(paths) => {
                    watches.renew(&paths);
                    scanner.forget(&paths);
                }
                Request::Unsaved(texts) => scanner.set_unsaved(texts()),
                Request::Quit => return,
            }
        }
    }
}

/// One watch for each folder that is scanned, and so none for hidden or deeper ones.
struct Watches {
    watcher: Option<RecommendedWatcher>,
    active: HashSet<PathBuf>,
}

impl Watches {
    fn new(sender: Sender<Request>) -> Self {
        let is_hidden = |path: &PathBuf| {
            path.file_name()
                .is_some_and(|it| it.as_encoded_bytes().starts_with(b"."))
        };
        let report = move |event: notify::Event| {
            if event.paths.is_empty() || !event.paths.iter().all(is_hidden) {
                sender.send(Request::Changed(event.paths)).ok();
            }
        };
        Self {
            watcher: watch::watcher(report).ok(),
            active: HashSet::new(),
        }
    }

    /// Watches exactly `folders`. Says whether all are watched now, and whether one was not before.
    fn follow(&mut self, folders: HashSet<PathBuf>) -> (bool, bool) {
        let Some(watcher) = &mut self.watcher else {
            return (false, false);
        };
        for gone in self.active.extract_if(|it| !folders.contains(it)) {
            watcher.unwatch(&gone).ok();
        }
        let (wanted, before) = (folders.len(), self.active.len());
        for folder in folders {
            if !self.active.contains(&folder)
                && watcher.watch(&folder, RecursiveMode::NonRecursive).is_ok()
            {
                self.active.insert(folder);
            }
        }
        (self.active.len() == wanted, self.active.len() > before)
    }

    /// A watched folder that itself changed may have been replaced, which ends its watch.
    fn renew(&mut self, changed: &[PathBuf]) {
        for folder in changed {
            self.active.remove(folder);
        }
    }
}
