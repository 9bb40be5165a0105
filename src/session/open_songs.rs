//! The open songs, each guarded against a crash and watched for changes to its file.

use std::path::{Path, PathBuf};

use super::job::Waker;
use super::open_song::OpenSong;
use crate::library::{FileWatcher, Orphan, Recovery};
use crate::notation::Notation;

/// Never empty.
pub struct OpenSongs {
    all: Vec<Guarded>,
    current: usize,
    /// The folder for unsaved work.
    drafts: PathBuf,
    waker: Waker,
}

struct Guarded {
    song: OpenSong,
    held: bool,
    recovery: Recovery,
    /// The revision, notation and path of the draft; `None` while everything is saved.
    kept: Option<(u64, Notation, Option<PathBuf>)>,
    watched: Option<(PathBuf, FileWatcher)>,
}

impl OpenSongs {
    /// `song` is the current one, at `place` among the `others` or else after them.
    pub(super) fn new(
        song: OpenSong,
        others: Vec<OpenSong>,
        place: Option<usize>,
        drafts: PathBuf,
        waker: Waker,
    ) -> Self {
        let guard = |song, held| Guarded {
            held,
            ..Guarded::new(song, &drafts, &waker)
        };
        let current = place.unwrap_or(others.len());
        // One song by itself is only where the user left off.
        let song = guard(song, !others.is_empty());
        let mut all: Vec<_> = others.into_iter().map(|song| guard(song, true)).collect();
        all.insert(current, song);
        Self {
            all,
            current,
            drafts,
            waker,
        }
    }

    pub fn current(&self) -> &OpenSong {
        &self.all[self.current].song
    }

    pub fn current_mut(&mut self) -> &mut OpenSong {
        &mut self.all[self.current].song
    }

    /// The song whose document has this id, if it is still open.
    pub(super) fn with_id(&mut self, id: u64) -> Option<&mut OpenSong> {
        self.iter_mut().find(|song| song.document.id() == id)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &OpenSong> {
        self.all.iter().map(|it| &it.song)
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut OpenSong> {
        self.all.iter_mut().map(|it| &mut it.song)
    }

    /// The id of the song that is open from this file.
    pub fn at(&self, path: &Path) -> Option<u64> {
        let song = self.iter().find(|song| song.is_at(path))?;
        Some(song.document.id())
    }

    pub(super) fn neighbour(&self, step: isize) -> u64 {
        let index = (self.current as isize + step).rem_euclid(self.all.len() as isize);
        self.all[index as usize].song.document.id()
    }

    fn index_of(&self, id: u64) -> Option<usize> {
        self.iter().position(|song| song.document.id() == id)
    }

    pub(super) fn select(&mut self, id: u64) {
        self.current = self.index_of(id).unwrap_or(self.current);
        // What became of its file while it was out of sight is told now.
        self.all[self.current].watched = None;
    }

    /// Makes `song` the current one. It takes the place of any that were only looked at, but for
    /// the one that is `playing`. The orphan that it was `recovered` from is removed once the song
    /// has a draft of its own.
    pub(super) fn add(&mut self, song: OpenSong, recovered: Option<Orphan>, playing: Option<u64>) {
        let mut guarded = Guarded::new(song, &self.drafts, &self.waker);
        guarded.keep(recovered);
        self.all
            .retain(|it| it.is_wanted() || Some(it.song.document.id()) == playing);
        self.current = self.all.len();
        self.all.push(guarded);
    }

    /// The current song stays open until it is closed.
    pub(super) fn hold_current(&mut self) {
        self.all[self.current].held = true;
    }

    /// Gives the song up, unsaved work and all. A new one takes the place of the last.
    pub(super) fn close(&mut self, id: u64) {
        let Some(index) = self.index_of(id) else {
            return;
        };
        self.all.remove(index).recovery.clear();
        if self.all.is_empty() {
            self.add(OpenSong::from_template(Notation::default()), None, None);
        }
        self.current = (self.current - usize::from(index < self.current)).min(self.all.len() - 1);
    }

    /// Call it after anything that may have changed or saved a text.
    pub(super) fn keep_drafts(&mut self) {
        self.all.iter_mut().for_each(|guarded| guarded.keep(None));
    }

    /// Why drafts have stopped being written.
    pub(super) fn draft_failure(&self) -> Option<String> {
        self.all.iter().find_map(|it| it.recovery.failure())
    }

    /// Whether the current song's file has been written or removed since the last call.
    pub(super) fn was_touched(&mut self) -> bool {
        self.all[self.current].was_touched(&self.waker)
    }

    /// Unsaved work outlives the program unless the user has `given_up` on it.
    pub(super) fn finish(&mut self, given_up: bool) {
        for Guarded { recovery, .. } in &mut self.all {
            if given_up {
                recovery.clear();
            }
            recovery.finish();
        }
    }
}

impl Guarded {
    fn new(song: OpenSong, drafts: &Path, waker: &Waker) -> Self {
        song.document.set_waker(waker.callback());
        Self {
            song,
            held: false,
            recovery: Recovery::new(drafts.to_owned(), waker.callback()),
            kept: None,
            watched: None,
        }
    }

    /// Whether it is more than a song that was looked at in passing.
    fn is_wanted(&self) -> bool {
        let document = &self.song.document;
        self.held || document.is_dirty() || document.can_undo() || document.can_redo()
    }

    fn keep(&mut self, instead_of: Option<Orphan>) {
        let document = &self.song.document;
        let state = document.is_dirty().then(|| {
            (
                document.revision(),
                document.notation(),
                self.song.path().map(Path::to_owned),
            )
        });
        if self.kept == state {
            return;
        }
        self.kept = state;
        match self.kept {
            Some(_) => self.recovery.keep(self.song.draft(), instead_of),
            None => self.recovery.clear(),
        }
    }

    fn was_touched(&mut self, waker: &Waker) -> bool {
        let path = self.song.path();
        if self.watched.as_ref().map(|(path, _)| path.as_path()) != path {
            let watcher = |path| FileWatcher::new(path, waker.callback());
            self.watched = path.map(|path| (path.to_owned(), watcher(path)));
        }
        matches!(&self.watched, Some((_, watcher)) if watcher.take_changed())
    }
}
