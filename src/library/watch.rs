//! Noticing that another program has changed files.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{iter, thread};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::disk::{folder_of, follow_links};

/// One save is a burst of events; it is over after this much silence.
const QUIET: Duration = Duration::from_millis(60);
/// A burst that goes on and on, such as a long copy, is reported this often.
const LONGEST_BURST: Duration = Duration::from_millis(600);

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

/// Watches one file until dropped.
pub struct FileWatcher {
    changed: Arc<AtomicBool>,
    _watcher: RecommendedWatcher,
}

impl FileWatcher {
    /// Calls `wake`, from another thread, when `path` has been written, replaced or removed.
    pub fn new(path: &Path, wake: impl Fn() + Send + 'static) -> notify::Result<Self> {
        // Editors save by renaming a new file over the old, so it is the folder that is watched.
        let target = follow_links(path)?;
        let name = target.file_name().map(ToOwned::to_owned);
        let (sender, events) = mpsc::channel();
        let mut watcher = watcher(move |event| {
            let is_ours = event
                .paths
                .iter()
                .any(|path| path.file_name() == name.as_deref());
            if is_ours || event.need_rescan() {
                let _ = sender.send(());
            }
        })?;
        watcher.watch(folder_of(&target), RecursiveMode::NonRecursive)?;

        let changed = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&changed);
        thread::Builder::new()
            .name("file watcher".into())
            .spawn(move || {
                while events.recv().is_ok() {
                    rest_of_burst(&events).for_each(drop);
                    flag.store(true, Ordering::Release);
                    wake();
                }
            })?;
        Ok(Self {
            changed,
            _watcher: watcher,
        })
    }

    /// Whether the file was touched since the last call. Our own saves count, so compare its bytes.
    pub fn take_changed(&self) -> bool {
        self.changed.swap(false, Ordering::Acquire)
    }
}
