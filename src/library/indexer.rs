//! The library's thread: scans the folders, then again whenever they change.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::catalog::Catalog;
use super::scan::Scanner;
use super::watch;

/// How often to look at folders that cannot be watched, such as one on an unplugged disk.
const POLL: Duration = Duration::from_secs(3);

pub enum Request {
    /// The complete list of folders to show beside the library.
    Opened(Vec<PathBuf>),
    Changed(Vec<PathBuf>),
    Quit,
}

pub fn run(
    root: &Path,
    sender: Sender<Request>,
    inbox: &Receiver<Request>,
    publish: impl Fn(Arc<Catalog>),
) {
    let mut watches = Watches::new(sender);
    let mut scanner = Scanner::default();
    let mut opened = Vec::new();
    let mut published = Arc::<Catalog>::default();
    loop {
        let all_watched = watches.follow(opened.iter().map(PathBuf::as_path).chain([root]));
        scanner.scan(root, &opened, |catalog| {
            if catalog != *published {
                published = Arc::new(catalog);
                publish(Arc::clone(&published));
            }
        });
        let first = match inbox.recv_timeout(if all_watched { Duration::MAX } else { POLL }) {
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
                Request::Quit => return,
            }
        }
    }
}

/// One watcher for each folder, so that closing one never unwatches another inside it.
struct Watches {
    sender: Sender<Request>,
    active: Vec<(PathBuf, RecommendedWatcher)>,
}

impl Watches {
    fn new(sender: Sender<Request>) -> Self {
        Self {
            sender,
            active: Vec::new(),
        }
    }

    /// Watches exactly `folders`; false if one of them cannot be watched.
    fn follow<'a>(&mut self, folders: impl Iterator<Item = &'a Path>) -> bool {
        let mut before = std::mem::take(&mut self.active);
        let mut all_watched = true;
        for folder in folders {
            let kept = before
                .iter()
                .position(|(path, _)| path == folder && folder.is_dir());
            match kept
                .map(|at| before.swap_remove(at))
                .or_else(|| self.start(folder))
            {
                Some(watch) => self.active.push(watch),
                None => all_watched = false,
            }
        }
        all_watched
    }

    /// A watched folder that itself changed may have been replaced, which ends its watch.
    fn renew(&mut self, changed: &[PathBuf]) {
        self.active.retain(|(folder, _)| !changed.contains(folder));
    }

    fn start(&self, folder: &Path) -> Option<(PathBuf, RecommendedWatcher)> {
        let sender = self.sender.clone();
        let report = move |event: notify::Event| drop(sender.send(Request::Changed(event.paths)));
        let mut watcher = watch::watcher(report).ok()?;
        watcher.watch(folder, RecursiveMode::Recursive).ok()?;
        Some((folder.to_owned(), watcher))
    }
}
