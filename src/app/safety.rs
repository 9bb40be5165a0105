//! Guards the text against a crash, and against other programs that change its file.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::Context;

use super::App;
use super::files::Arrival;
use super::notice::Notice;
use super::open_song::{OnDisk, OpenSong};
use super::prompt::Prompt;
use crate::library::{Draft, FileWatcher, Orphan, Recovery};
use crate::notation::Notation;
use crate::source;

/// A killed copy may hold its draft for a moment more, so held drafts are tried for this long after the start.
const PATIENCE_SECONDS: f64 = 5.0;
const RETRY: Duration = Duration::from_millis(250);

pub struct Safety {
    recovery: Recovery,
    /// Work left by copies that died, latest first.
    pub orphans: VecDeque<Orphan>,
    /// Drafts that another copy held at the start.
    held: Vec<PathBuf>,
    /// The revision and notation of the draft; `None` while everything is saved.
    kept: Option<(u64, Notation)>,
    /// Not every disk can be watched, so saving looks at the file as well.
    watched: Option<(PathBuf, Option<FileWatcher>)>,
}

impl Safety {
    pub fn new(ctx: &Context, folder: PathBuf) -> Self {
        let mut safety = Self {
            held: Orphan::files_in(&folder),
            recovery: Recovery::new(folder, super::waker(ctx)),
            orphans: VecDeque::new(),
            kept: None,
            watched: None,
        };
        safety.adopt_orphans();
        safety
    }

    /// Says whether there is newly found work to offer.
    fn adopt_orphans(&mut self) -> bool {
        let mut orphans = Orphan::claim(&mut self.held);
        let was_saved = |orphan: &mut Orphan| {
            let Draft { path, text, .. } = &orphan.draft;
            let file = path.as_deref().filter(|path| path.is_file());
            file.is_some_and(|path| source::read_file(path).is_ok_and(|file| file.text == *text))
        };
        orphans.extract_if(.., was_saved).for_each(Orphan::discard);
        let found = !orphans.is_empty();
        self.orphans.extend(orphans);
        found
    }

    /// Call it after anything that may have changed or saved the text.
    pub fn keep(&mut self, song: &OpenSong) {
        self.keep_instead_of(song, None);
    }

    fn keep_instead_of(&mut self, song: &OpenSong, orphan: Option<Orphan>) {
        let document = &song.document;
        let state = document
            .is_dirty()
            .then(|| (document.revision(), document.notation()));
        if std::mem::replace(&mut self.kept, state) == state {
            return;
        }
        match state {
            Some(_) => self.recovery.keep(song.draft(), orphan),
            None => self.recovery.clear(),
        }
    }

    /// Unsaved work outlives the program unless the user has `given_up` on it.
    pub fn finish(&mut self, given_up: bool) {
        if given_up {
            self.recovery.clear();
        }
        self.recovery.finish();
    }

    fn file_was_touched(&mut self, ctx: &Context, path: Option<&Path>) -> bool {
        if self.watched.as_ref().map(|(path, _)| path.as_path()) != path {
            let watcher = |path| FileWatcher::new(path, super::waker(ctx)).ok();
            self.watched = path.map(|path| (path.to_owned(), watcher(path)));
        }
        matches!(&self.watched, Some((_, Some(watcher))) if watcher.take_changed())
    }
}

impl App {
    pub(super) fn poll_safety(&mut self, ctx: &Context) {
        if let Some(reason) = self.safety.recovery.failure() {
            self.notice = Some(Notice::warning(format!(
                "Unsaved work would not survive a crash, so save often. {reason}"
            )));
        }
        if !self.safety.held.is_empty() && ctx.input(|input| input.time) < PATIENCE_SECONDS {
            ctx.request_repaint_after(RETRY);
            if self.safety.adopt_orphans() && self.prompt.is_none() {
                self.offer_recovery();
            }
        }
        if self.prompt.is_some() || !self.safety.file_was_touched(ctx, self.song.path()) {
            return;
        }
        match self.song.look_at_file() {
            OnDisk::Same => {}
            OnDisk::Changed if self.song.document.is_dirty() => {
                self.prompt = Some(Prompt::Changed);
            }
            OnDisk::Changed => self.reload(),
            OnDisk::Gone => {
                self.song.overrule_file();
                self.notice = Some(Notice::warning(format!(
                    "“{}” has been moved or deleted. Its text is still here: save to keep it.",
                    self.song.name()
                )));
            }
        }
    }

    pub(super) fn reload(&mut self) {
        self.notice = Some(match self.song.reload() {
            Ok(()) => Notice::done("Reloaded, because another program changed the file"),
            Err(reason) => Notice::failure(reason),
        });
    }

    pub(super) fn offer_recovery(&mut self) {
        self.prompt = self.safety.orphans.front().map(Prompt::recover);
    }

    pub(super) fn discard_orphan(&mut self) {
        if let Some(orphan) = self.safety.orphans.pop_front() {
            orphan.discard();
        }
        self.offer_recovery();
    }

    pub(super) fn restore_orphan(&mut self, ctx: &Context) {
        let Some(orphan) = self.safety.orphans.pop_front() else {
            return;
        };
        self.replace_song(ctx, OpenSong::from_draft(&orphan.draft));
        let modified = self
            .song
            .path()
            .and_then(|path| path.metadata().ok()?.modified().ok());
        if modified.is_some_and(|modified| modified > orphan.written) {
            self.notice = Some(Notice::warning(
                "The file was changed after this work was left. Undo shows the file’s own text.",
            ));
        } else if !self.safety.orphans.is_empty() {
            self.notice = Some(Notice::warning(
                "There is more unsaved work. Save this song, then choose Recover Unsaved Work in the File menu.",
            ));
        }
        self.safety.keep_instead_of(&self.song, Some(orphan));
        self.arrive(None, Arrival::Edit);
    }
}
