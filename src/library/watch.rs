//! Noticing that another program has changed files.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant, SystemTime};
use std::{iter, thread};

use notify::{Event, RecommendedWatcher};

/// One save is a burst of events; it is over after this much silence.
const QUIET: Duration = Duration::from_millis(60);
/// A burst that goes on and on, such as a long copy, is reported this often.
const LONGEST_BURST: Duration = Duration::from_millis(600);
const LOOK_EVERY: Duration = Duration::from_millis(150);

/// A watcher that reports changes only: our own reading must not set off more reading.
pub(super) fn watcher(
    mut changed: impl FnMut(Event) + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    notify::recommended_watcher(move |event: notify::Result<Event>| match event {
        Ok(event) if !event.kind.is_access() => changed(event),
        _ => {}
    })
}

/// The messages that follow closely on one just received.
pub(super) fn rest_of_burst<T>(messages: &Receiver<T>) -> impl Iterator<Item = T> {
    let start = Instant::now();
    iter::from_fn(move || {
        let patience = LONGEST_BURST.checked_sub(start.elapsed())?;
        messages.recv_timeout(patience.min(QUIET)).ok()
    })
}

/// Watches one path until dropped.
///
/// It looks at the path itself. The system's events would follow a renamed folder, end with a deleted
/// one, and never come from a network drive.
pub struct FileWatcher {
    changed: Arc<AtomicBool>,
    /// Dropping it ends the thread.
    _alive: Sender<()>,
}

impl FileWatcher {
    /// Calls `wake`, from another thread, when `path` has been written, replaced or removed.
    pub fn new(path: &Path, wake: impl Fn() + Send + 'static) -> Self {
        // The file may have changed since it was read.
        let (changed, first) = (Arc::new(AtomicBool::new(true)), Stamp::of(path));
        let (alive, dropped) = mpsc::channel();
        let (flag, path) = (Arc::clone(&changed), path.to_owned());
        thread::spawn(move || {
            let (mut told, mut last) = (first, first);
            while dropped.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
                let now = Stamp::of(&path);
                // A file that is still being written is left alone.
                let is_calm = std::mem::replace(&mut last, now) == now;
                if is_calm && std::mem::replace(&mut told, now) != now {
                    flag.store(true, Ordering::Release);
                    wake();
                }
            }
        });
        Self {
            changed,
            _alive: alive,
        }
    }

    /// Whether the file was touched since the last call. Our own saves count, so compare its bytes.
    pub fn take_changed(&self) -> bool {
        self.changed.swap(false, Ordering::Acquire)
    }
}

/// Differs after any change to a file, or when another takes its place. Renaming keeps it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    created: Option<SystemTime>,
    /// Two files written in the same tick of the clock differ only in this.
    #[cfg(unix)]
    inode: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let file = path.metadata().ok()?;
        Some(Self {
            length: file.len(),
            modified: file.modified().ok(),
            created: file.created().ok(),
            #[cfg(unix)]
            inode: std::os::unix::fs::MetadataExt::ino(&file),
        })
    }
}
