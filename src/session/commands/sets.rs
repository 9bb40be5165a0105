//! Opening, changing and playing sets. A change is saved at once.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::disk::{self, SaveError};
use crate::library::{Finder, Set, absolute, keeping};
use crate::session::notice::Notice;
use crate::session::open_set::OpenSet;
use crate::session::open_song::name_of;
use crate::session::question::{Arrival, Subject};
use crate::session::state::Session;
use crate::source;
use crate::timeline::{Performance, Verses};

/// Where new sets go, within the library.
const FOLDER: &str = "Sets";
const NO_FILE: &str =
    "A set finds its tunes in their files, and this song has none. Save it first.";

/// Tunes are named by their places in the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetChange {
    Swap(usize, usize),
    Remove(usize),
    Times(usize, u32),
    Transpose(usize, i32),
    /// Gives up what was not understood in the file, which goes to a backup.
    Repair,
}

impl Session {
    pub fn set(&self) -> Option<&OpenSet> {
        self.sets.open.as_ref()
    }

    /// The open set, if it is what the play button plays.
    pub fn set_in_hand(&self) -> Option<&OpenSet> {
        self.set().filter(|_| self.transport.holds_set())
    }

    /// False if it cannot be read.
    pub fn open_set(&mut self, path: &Path, then: Arrival) -> bool {
        let set = match Set::read(path) {
            Ok(set) => set,
            Err(error) => {
                self.tell(Notice::failure(unread(path, &error)));
                return false;
            }
        };
        if self.set().is_some_and(|open| open.path != absolute(path)) {
            self.close_set();
        }
        self.show_set(&absolute(path), set);
        if then == Arrival::Play {
            self.play_set(0);
        } else if !self.transport.player.is_playing() {
            self.take_up_set();
        }
        true
    }

    pub fn close_set(&mut self) {
        self.sets.open = None;
        if self.transport.holds_set() {
            self.transport.put_down_set();
        }
    }

    /// Gives the open set to the player, and so to the music stand.
    pub fn take_up_set(&mut self) {
        self.refresh_set();
        if let Some(open) = self.sets.open.as_ref() {
            let document = &self.songs.current().document;
            self.transport.take_up_set(&open.timeline, document);
        }
    }

    /// From the first tune that is not missing, at or after this one.
    pub fn play_set(&mut self, entry: usize) {
        self.take_up_set();
        let tunes = self
            .set()
            .into_iter()
            .flat_map(|it| it.tunes.iter().skip(entry));
        if let Some(start) = tunes.flatten().map(|tune| tune.start).next() {
            self.transport.end_loop();
            self.transport.player.seek(start);
            self.transport.player.play();
        }
    }

    pub fn change_set(&mut self, change: SetChange) {
        let before = self.set().map(|open| open.set.clone());
        self.refresh_set();
        let Some(OpenSet { path, set, .. }) = self.set() else {
            return;
        };
        if before.as_ref() != Some(set) {
            return self.tell(Notice::aside("The set has just changed. Look again."));
        }
        let (path, mut set) = (path.clone(), set.clone());
        let entries = &mut set.entries;
        match change {
            SetChange::Swap(a, b) => entries.swap(a, b),
            SetChange::Remove(at) => drop(entries.remove(at)),
            SetChange::Times(at, times) => entries[at].times = times,
            SetChange::Transpose(at, semitones) => entries[at].transpose = semitones,
            SetChange::Repair => match disk::back_up(&path) {
                Ok(backup) => {
                    set.problems.clear();
                    self.tell(Notice::done(disk::backup_note(&path, &backup)));
                }
                Err(cause) => return self.tell(Notice::failure(SaveError::new(&path, cause))),
            },
        }
        self.store_set(&path, set);
    }

    /// The open set and those of the library.
    pub fn sets_to_choose(&self) -> Vec<(String, PathBuf)> {
        let (catalog, open) = (self.library.catalog(), self.set().map(|it| &it.path));
        let listed = catalog
            .all_folders()
            .flat_map(|it| &it.sets)
            .map(|it| &it.path);
        let paths = open
            .into_iter()
            .chain(listed.filter(|&it| Some(it) != open));
        paths.map(|it| (Set::title_of(it), it.clone())).collect()
    }

    pub fn add_to_new_set(&mut self, subject: &Subject, name: &str) {
        let folder = self.library.root().join(FOLDER);
        let made = keeping::named(&folder, name).and_then(|path| {
            let path = path.with_added_extension(Set::EXTENSION);
            fs::create_dir_all(&folder)?;
            let is_new = disk::create(&path, Set::default().to_string().as_bytes())?;
            is_new
                .then_some(path)
                .ok_or(ErrorKind::AlreadyExists.into())
        });
        match made {
            Ok(path) => self.add_to_set(subject, &path),
            Err(cause) => {
                let reason = SaveError::new(&folder, cause).reason();
                self.tell(Notice::failure(format!(
                    "Could not make the set: {reason}."
                )));
            }
        }
    }

    /// Opens that set too.
    pub fn add_to_set(&mut self, subject: &Subject, path: &Path) {
        let (tune, path) = (subject.tune.unwrap_or(0), &absolute(path));
        let file = subject.path.as_deref();
        let entry = file.and_then(|file| self.finding(path, |it| it.entry(file, tune)));
        let (mut set, entry) = match (Set::read(path), entry) {
            (Err(error), _) => return self.tell(Notice::failure(unread(path, &error))),
            (Ok(set), _) if set.is_full() => {
                return self.tell(Notice::warning("That set is full."));
            }
            (_, None) => return self.tell(Notice::warning(NO_FILE)),
            (Ok(set), Some(entry)) => (set, entry),
        };
        if self.set().is_some_and(|open| open.path != *path) {
            self.close_set();
        }
        let news = format!("Added “{}” to “{}”", entry.title, Set::title_of(path));
        self.show_set(path, set.clone());
        set.entries.push(entry);
        if self.store_set(path, set) {
            self.tell(Notice::done(news));
        }
    }

    /// Keeps the open set up with the library, and with how music is to be performed.
    pub fn follow_set(&mut self) {
        let (catalog, performance) = &self.sets.basis;
        if self.sets.open.is_some()
            && (!catalog.ptr_eq(&Arc::downgrade(&self.library.catalog()))
                || *performance != self.set_performance())
        {
            self.refresh_set();
        }
    }

    fn refresh_set(&mut self) {
        let Some(path) = self.set().map(|open| open.path.clone()) else {
            return;
        };
        match Set::read(&path) {
            Ok(set) => self.show_set(&path, set),
            Err(error) => {
                self.close_set();
                self.tell(Notice::aside(unread(&path, &error)));
            }
        }
    }

    fn store_set(&mut self, path: &Path, mut set: Set) -> bool {
        if !set.problems.is_empty() {
            let text = "The set was left as it is, because some of its file is not understood.";
            self.tell(Notice::warning(text).with_remarks(set.problems));
            return false;
        }
        self.finding(path, |finder| {
            for entry in &mut set.entries {
                finder.find(entry);
            }
        });
        let saved = disk::save(path, set.to_string().as_bytes());
        let saved = saved.map_err(|error| self.tell(Notice::failure(error)));
        saved.map(|()| self.show_set(path, set)).is_ok()
    }

    fn show_set(&mut self, path: &Path, set: Set) {
        let performance = self.set_performance();
        self.sets.basis = (Arc::downgrade(&self.library.catalog()), performance);
        let new = self.finding(path, |finder| OpenSet::of(set, finder, performance));
        if self.set().is_some_and(|old| old.is_like(&new)) {
            return;
        }
        if self.transport.holds_set() {
            let document = &self.songs.current().document;
            self.transport.take_up_set(&new.timeline, document);
        }
        self.sets.open = Some(new);
    }

    /// A verse that is chosen for one song means nothing for others.
    fn set_performance(&self) -> Performance {
        Performance {
            verses: Verses::AsWritten,
            ..self.performance()
        }
    }

    /// Among the songs as the user sees them, unsaved changes included.
    pub fn finding<T>(&self, path: &Path, work: impl FnOnce(&Finder) -> T) -> T {
        work(&Finder {
            path,
            read: &|file| self.text_at(Some(file)).ok(),
            catalog: &|| self.library.catalog(),
        })
    }
}

pub fn unread(path: &Path, error: &io::Error) -> String {
    let reason = source::why_unread(error);
    format!("Could not open the set “{}”: {reason}.", name_of(path))
}
