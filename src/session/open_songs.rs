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
    recovery: Recovery,
    /// The revision and notation of the draft; `None` while everything is saved.
    kept: Option<(u64, Notation)>,
    watched: Option<(PathBuf, FileWatcher)>,
}

impl OpenSongs {
    pub(super) fn new(song: OpenSong, drafts: PathBuf, waker: Waker) -> Self {
        Self {
            all: vec![Guarded::new(song, &drafts, &waker)],
            current: 0,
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
        let mut songs = self.all.iter_mut().map(|it| &mut it.song);
        songs.find(|song| song.document.id() == id)
    }

    /// Gives up the current song, unsaved work and all. If the new one was `recovered` from an
    /// orphan, that is removed once the song has a draft of its own.
    pub(super) fn replace_current(&mut self, song: OpenSong, recovered: Option<Orphan>) {
        let mut guarded = Guarded::new(song, &self.drafts, &self.waker);
        guarded.keep(recovered);
        let left = std::mem::replace(&mut self.all[self.current], guarded);
        left.recovery.clear();
    }

    /// Call it after anything that may have changed or saved a text.
    pub(super) fn keep_drafts(&mut self) {
        self.all.iter_mut().for_each(|guarded| guarded.keep(None));
    }

    /// Why drafts have stopped being written.
    pub(super) fn draft_failure(&self) -> Option<String> {
        self.all.iter().find_map(|it| it.recovery.failure())
    }

    /// A song whose file has been written or removed since it was last given.
    pub(super) fn next_touched(&mut self) -> Option<&mut OpenSong> {
        let waker = &self.waker;
        (self.all.iter_mut()).find_map(|it| it.was_touched(waker).then_some(&mut it.song))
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
            recovery: Recovery::new(drafts.to_owned(), waker.callback()),
            kept: None,
            watched: None,
        }
    }

    fn keep(&mut self, instead_of: Option<Orphan>) {
        let document = &self.song.document;
        let state = document
            .is_dirty()
            .then(|| (document.revision(), document.notation()));
        if std::mem::replace(&mut self.kept, state) == state {
            return;
        }
        match state {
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
