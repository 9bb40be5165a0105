//! Unsaved work, kept where the next start finds it.
//!
//! Each running copy writes one `NAME.json` and holds a lock on `NAME.lock`. The system lets go of
//! the lock when the process dies, so a draft whose lock can be taken has been left behind.

use std::error::Error;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant, SystemTime};
use std::{io, iter, process};

use serde::{Deserialize, Serialize};

use crate::disk::save;

/// Raise it when a field changes its meaning. Adding a field needs no new version.
const VERSION: u32 = 1;
/// Changes are gathered for this long into one write.
const WRITE_DELAY: Duration = Duration::from_millis(400);

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Draft {
    /// `None` for a song that has never been saved.
    pub path: Option<PathBuf>,
    pub title: String,
    /// The file extension of its notation.
    pub notation: String,
    pub cursor: usize,
    /// The fingerprint of the file's text that the work began from.
    #[serde(default)]
    pub based_on: Option<u64>,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    #[serde(flatten)]
    draft: Draft,
}

/// The right to one draft file.
struct Claim {
    path: PathBuf,
    _lock: File,
}

impl Claim {
    fn take(path: PathBuf) -> io::Result<Self> {
        // Windows cannot lock a file that is open only for appending.
        let lock = File::options()
            .write(true)
            .truncate(false)
            .create(true)
            .open(path.with_extension("lock"))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
            // On a disk without locks, keeping the work matters more than keeping copies apart.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self { path, _lock: lock }),
        }
    }

    fn fresh(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        #[cfg(unix)]
        fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700)).ok();
        let name = format!("{}-{:016x}.json", process::id(), fastrand::u64(..));
        Self::take(folder.join(name))
    }

    fn discard(self) {
        // What cannot be removed is offered once more, which does no harm.
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}

/// A draft that a dead process left. No other copy is offered it while this value lives.
pub struct Orphan {
    pub draft: Draft,
    pub written: SystemTime,
    claim: Claim,
}

impl Orphan {
    /// Every draft in `folder`, whether it has been left behind or not.
    pub fn files_in(folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|it| it == "json"))
            .collect()
    }

    /// Takes from `files` those that nobody holds, latest first. One that cannot be understood is left as it is.
    pub fn claim(files: &mut Vec<PathBuf>) -> Vec<Self> {
        let mut orphans = Vec::new();
        files.retain(|path| path.exists());
        files.retain(|path| {
            Self::read(path.clone())
                .map(|it| orphans.push(it))
                .is_none()
        });
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.written));
        orphans
    }

    fn read(path: PathBuf) -> Option<Self> {
        let claim = Claim::take(path).ok()?;
        let stored: Stored = serde_json::from_slice(&fs::read(&claim.path).ok()?).ok()?;
        let written = fs::metadata(&claim.path).ok()?.modified().ok()?;
        (stored.version <= VERSION).then_some(Self {
            draft: stored.draft,
            written,
            claim,
        })
    }

    pub fn discard(self) {
        self.claim.discard();
    }
}

/// Makes the draft on the writing thread, since a tunebook is slow to copy.
type LazyDraft = Box<dyn FnOnce() -> Draft + Send>;

struct Order {
    draft: Option<LazyDraft>,
    replaces: Option<Orphan>,
}

/// This copy's draft, written by a thread of its own so that it never waits for a frame.
pub struct Recovery {
    orders: Option<Sender<Order>>,
    failures: Receiver<String>,
    writer: Option<JoinHandle<()>>,
}

impl Recovery {
    /// `wake` is called from another thread when there is a [`failure`](Self::failure).
    pub fn new(folder: PathBuf, wake: impl Fn() + Send + 'static) -> Self {
        let ((orders, inbox), (report, failures)) = (mpsc::channel(), mpsc::channel());
        let writer = thread::spawn(move || {
            obey(&folder, &inbox, |failure| {
                report.send(failure).ok();
                wake();
            });
        });
        Self {
            orders: Some(orders),
            failures,
            writer: Some(writer),
        }
    }

    pub fn usual_folder() -> PathBuf {
        let data = dirs::data_local_dir().unwrap_or_else(std::env::temp_dir);
        data.join("plainsong").join("recovery")
    }

    /// The orphan that it `replaces` is removed only once the draft is safely on disk.
    pub fn keep(&self, draft: impl FnOnce() -> Draft + Send + 'static, replaces: Option<Orphan>) {
        self.order(Some(Box::new(draft)), replaces);
    }

    /// There is no unsaved work any more.
    pub fn clear(&self) {
        self.order(None, None);
    }

    /// Why drafts have stopped being written. Each run of failures is told once.
    pub fn failure(&self) -> Option<String> {
        self.failures.try_recv().ok()
    }

    /// Waits for the last order to be carried out, and takes no more.
    pub fn finish(&mut self) {
        self.orders = None;
        self.writer.take().map(JoinHandle::join);
    }

    fn order(&self, draft: Option<LazyDraft>, replaces: Option<Orphan>) {
        if let Some(orders) = &self.orders {
            orders.send(Order { draft, replaces }).ok();
        }
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        self.finish();
    }
}

fn obey(folder: &Path, inbox: &Receiver<Order>, report: impl Fn(String)) {
    let (mut claim, mut replaced, mut failing) = (None, Vec::new(), false);
    while let Ok(first) = inbox.recv() {
        let due = Instant::now() + WRITE_DELAY;
        let more = || {
            inbox
                .recv_timeout(due.checked_duration_since(Instant::now())?)
                .ok()
        };
        let mut latest = None;
        for order in iter::once(first).chain(iter::from_fn(more)) {
            latest = order.draft;
            replaced.extend(order.replaces);
        }
        let outcome = match latest {
            Some(draft) => write(folder, &mut claim, draft()),
            None => {
                claim.take().into_iter().for_each(Claim::discard);
                Ok(())
            }
        };
        match &outcome {
            Ok(()) => replaced.drain(..).for_each(Orphan::discard),
            Err(error) if !failing => report(error.to_string()),
            Err(_) => {}
        }
        failing = outcome.is_err();
    }
}

fn write(folder: &Path, claim: &mut Option<Claim>, mut draft: Draft) -> Result<(), Box<dyn Error>> {
    // The folder may have been tidied away, and the lock with it.
    claim.take_if(|claim| !claim.path.with_extension("lock").exists() && !claim.path.exists());
    let claim = match claim {
        Some(claim) => claim,
        None => claim.insert(Claim::fresh(folder)?),
    };
    // JSON cannot hold a path that is not Unicode, so such a song comes back untitled.
    draft.path.take_if(|path| path.to_str().is_none());
    let stored = Stored {
        version: VERSION,
        draft,
    };
    Ok(save(&claim.path, &serde_json::to_vec(&stored)?)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_in(folder: &Path) -> Vec<Orphan> {
        Orphan::claim(&mut Orphan::files_in(folder))
    }

    fn texts(folder: &Path) -> Vec<String> {
        all_in(folder)
            .into_iter()
            .map(|orphan| orphan.draft.text)
            .collect()
    }

    fn leave(folder: &Path, text: &'static str, replaces: Option<Orphan>) -> Recovery {
        let mut recovery = Recovery::new(folder.into(), || ());
        recovery.keep(
            || Draft {
                text: text.into(),
                ..Draft::default()
            },
            replaces,
        );
        recovery.finish();
        recovery
    }

    /// Every later release must read all of this.
    #[test]
    fn version_1_opens_whole_beside_files_that_do_not() {
        let folder = tempfile::tempdir().unwrap();
        let stored = include_str!("../../tests/first-release/draft.json");
        fs::write(folder.path().join("old.json"), stored).unwrap();
        fs::write(folder.path().join("torn.json"), &stored[..30]).unwrap();
        let drafts: Vec<_> = all_in(folder.path())
            .into_iter()
            .map(|it| it.draft)
            .collect();
        let expected = Draft {
            path: Some("a.abc".into()),
            title: "Air".into(),
            notation: "abc".into(),
            cursor: 2,
            based_on: None,
            text: "X:1".into(),
        };
        assert_eq!(drafts, [expected]);
        assert!(folder.path().join("torn.json").exists());
    }

    #[test]
    fn the_lock_is_open_for_writing_as_windows_needs() {
        use std::io::{Seek, Write};
        let folder = tempfile::tempdir().unwrap();
        let mut claim = Claim::fresh(folder.path()).unwrap();
        claim._lock.write_all(b"ab").unwrap();
        claim._lock.rewind().unwrap();
        claim._lock.write_all(b"c").unwrap();
        assert_eq!(claim._lock.metadata().unwrap().len(), 2);
    }

    #[test]
    fn a_draft_is_offered_only_when_nobody_holds_it() {
        let (folder, mut running) = (tempfile::tempdir().unwrap(), None);
        write(folder.path(), &mut running, Draft::default()).unwrap();
        leave(folder.path(), "dead", None);
        let offered = all_in(folder.path());
        assert_eq!((offered.len(), &*offered[0].draft.text), (1, "dead"));
        assert_eq!(texts(folder.path()), [""; 0]);
    }

    #[test]
    fn an_orphan_goes_only_once_its_successor_is_written() {
        let home = tempfile::tempdir().unwrap();
        let (folder, blocked) = (home.path().join("drafts"), home.path().join("file"));
        fs::write(&blocked, "").unwrap();
        leave(&folder, "first", None);
        let failed = leave(&blocked, "second", all_in(&folder).pop());
        assert!(failed.failure().is_some());
        assert_eq!(texts(&folder), ["first"]);
        leave(&folder, "second", all_in(&folder).pop());
        assert_eq!(texts(&folder), ["second"]);
    }
}
