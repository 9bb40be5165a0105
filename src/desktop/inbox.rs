//! Handing a song to the window that is open already.
//!
//! That window holds a lock in a folder, and a later start leaves a letter there. Whoever removes
//! the letter opens the song, so it opens once: in the old window, or in a new one if the old one
//! hangs. The system frees the lock of a program that dies, so a crash leaves nothing in the way.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, io, process, thread};

use crate::disk;
use crate::library::FileWatcher;

const LETTER: &str = "open";
/// The window may itself be starting, as when several songs are opened at once.
const PATIENCE: Duration = Duration::from_secs(8);
const LOOK_EVERY: Duration = Duration::from_millis(20);

pub struct Inbox {
    folder: PathBuf,
    lock: File,
    /// Whether the letters are for this window.
    has_lock: bool,
    watcher: Option<FileWatcher>,
}

impl Inbox {
    /// A window on another screen, or with another library, has an inbox of its own.
    pub fn beside(settings_file: &Path) -> io::Result<Self> {
        let mut place = DefaultHasher::new();
        let variables = ["DISPLAY", "WAYLAND_DISPLAY", "PLAINSONG_SONGS"];
        variables.map(env::var_os).hash(&mut place);
        let inboxes = settings_file.with_file_name("inbox");
        Self::at(inboxes.join(format!("{:016x}", place.finish())))
    }

    fn at(folder: PathBuf) -> io::Result<Self> {
        fs::create_dir_all(&folder)?;
        let lock =
            (File::options().write(true).create(true).truncate(false)).open(folder.join("lock"))?;
        let has_lock = match lock.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => false,
            Err(TryLockError::Error(error)) => return Err(error),
        };
        Ok(Self {
            folder,
            lock,
            has_lock,
            watcher: None,
        })
    }

    /// Says whether another window has taken the song.
    pub fn hand_over(&mut self, song: &Path) -> bool {
        self.hand_over_within(PATIENCE, song)
    }

    fn hand_over_within(&mut self, patience: Duration, song: &Path) -> bool {
        if self.has_lock {
            return false;
        }
        let Ok(letter) = self.post(song) else {
            return false;
        };
        let start = Instant::now();
        while letter.exists() && !self.inherit() && start.elapsed() < patience {
            thread::sleep(LOOK_EVERY);
        }
        fs::remove_file(letter).is_err()
    }

    fn post(&self, song: &Path) -> io::Result<PathBuf> {
        let name = format!("{}-{:016x}.{LETTER}", process::id(), fastrand::u64(..));
        let letter = self.folder.join(name);
        // Unlike a path, an `OsString` goes into JSON even if it is not Unicode.
        let text = serde_json::to_vec(path::absolute(song)?.as_os_str())?;
        disk::save(&letter, &text).map_err(io::Error::other)?;
        Ok(letter)
    }

    /// Takes the place of a window that has closed. Says whether the letters are for this one.
    fn inherit(&mut self) -> bool {
        self.has_lock = self.has_lock || self.lock.try_lock().is_ok();
        self.has_lock
    }

    /// `wake` is called, from another thread, when there may be something to [collect](Self::collect).
    pub fn watch(&mut self, wake: impl Fn() + Send + 'static) {
        self.watcher = Some(FileWatcher::new(&self.folder, wake));
    }

    /// The songs that have been handed over.
    pub fn collect(&mut self) -> Vec<PathBuf> {
        if !(self.inherit() && self.watcher.as_ref().is_some_and(FileWatcher::take_changed)) {
            return Vec::new();
        }
        let take = |letter: PathBuf| {
            let song: OsString = serde_json::from_slice(&fs::read(&letter).ok()?).ok()?;
            fs::remove_file(letter).ok().map(|()| song.into())
        };
        let files = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        files
            .map(|file| file.path())
            .filter(|path| path.extension().is_some_and(|it| it == LETTER))
            .filter_map(take)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    const FOREVER: Duration = Duration::from_secs(60);

    fn inbox(home: &tempfile::TempDir) -> Inbox {
        Inbox::at(home.path().join("inbox")).unwrap()
    }

    /// What `window` is given when a later start asks for `song`.
    fn deliver(home: &tempfile::TempDir, window: &mut Inbox, song: &Path) -> Vec<PathBuf> {
        let (wake, woken) = mpsc::channel();
        window.watch(move || wake.send(()).unwrap_or_default());
        assert!(window.collect().is_empty());
        thread::scope(|scope| {
            let later = scope.spawn(|| inbox(home).hand_over_within(FOREVER, song));
            let mut songs = Vec::new();
            while songs.is_empty() {
                woken.recv_timeout(FOREVER).unwrap();
                songs = window.collect();
            }
            assert!(later.join().unwrap());
            songs
        })
    }

    #[test]
    fn the_open_window_gets_the_whole_path() {
        let home = tempfile::tempdir().unwrap();
        let songs = deliver(&home, &mut inbox(&home), Path::new("Píseň 1.abc"));
        assert_eq!(songs, [env::current_dir().unwrap().join("Píseň 1.abc")]);
    }

    #[cfg(unix)]
    #[test]
    fn a_name_need_not_be_unicode() {
        use std::os::unix::ffi::OsStrExt;
        let home = tempfile::tempdir().unwrap();
        let song = Path::new(std::ffi::OsStr::from_bytes(b"/caf\xe9.abc"));
        assert_eq!(deliver(&home, &mut inbox(&home), song), [song]);
    }

    #[test]
    fn a_window_that_hangs_does_not_get_the_song_later() {
        let home = tempfile::tempdir().unwrap();
        let mut hanging = inbox(&home);
        assert!(!inbox(&home).hand_over_within(Duration::ZERO, Path::new("air.abc")));
        hanging.watch(|| ());
        assert!(hanging.collect().is_empty());
    }

    #[test]
    fn with_no_window_the_song_stays_with_the_newcomer() {
        let home = tempfile::tempdir().unwrap();
        let (closing, mut waiting) = (inbox(&home), inbox(&home));
        drop(closing);
        assert!(!waiting.hand_over_within(FOREVER, Path::new("air.abc")));
        assert!(waiting.has_lock);
    }
}
