//! Keeping the library in order. No chore replaces a file, and open songs follow theirs.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::disk::{SaveError, folder_of};
use crate::library::{absolute, keeping};
use crate::session::notice::Notice;
use crate::session::open_song::{OpenSong, name_of};
use crate::session::question::{Chore, Question, Reply, Subject};
use crate::session::state::{Cue, Session};

impl Session {
    /// Whether the chore can be done on the current song.
    pub fn can_do(&self, chore: Chore) -> bool {
        match chore {
            Chore::AddTune => self.document().notation() == crate::notation::Notation::Abc,
            Chore::CopyTunes | Chore::NewFolder => true,
            Chore::Split => self.song().path().is_some() && self.document().tune_count() > 1,
            _ => self.song().path().is_some(),
        }
    }

    /// Starts a chore on the current song, or on its tune or its folder.
    pub fn do_here(&mut self, chore: Chore) {
        let (path, tune) = (self.song().path(), self.document().current_tune());
        let path = match chore {
            Chore::NewFolder => Some(self.library.root()),
            Chore::Join | Chore::PrintBook => path.map(folder_of),
            _ => path,
        };
        let path = path.map(Path::to_owned);
        self.start(
            chore,
            Subject {
                path,
                tune: Some(tune),
            },
        );
    }

    /// Does a chore, or asks what it still needs to know.
    pub fn start(&mut self, chore: Chore, subject: Subject) {
        let path = subject.path.clone().unwrap_or_default();
        let places = match chore {
            Chore::NewFolder | Chore::NameSet | Chore::Rename | Chore::Trash => Vec::new(),
            Chore::Move => self.folders_for(&path),
            Chore::AddToSet => self.sets_to_choose(),
            Chore::CopyTunes => self.books_for(&subject),
            Chore::Duplicate => return self.report("duplicate", &path, Self::duplicate),
            Chore::Split => return self.report("split", &path, Self::split),
            Chore::Reveal => return self.report("show", &path, |_, path| reveal(path)),
            Chore::Join => return self.join(&path),
            Chore::PrintBook => return self.cues.push(Cue::PrintBook(path)),
            Chore::AddTune => return self.add_blank_tune(&subject),
        };
        self.question = Some(Question::Chore {
            chore,
            subject,
            places,
        });
    }

    pub fn finish_chore(&mut self, chore: Chore, subject: &Subject, reply: Reply) {
        let path = &subject.path.clone().unwrap_or_default();
        match (chore, reply) {
            (Chore::NewFolder, Reply::Text(name)) => {
                self.report("make a folder in", path, |_, path| {
                    let folder = keeping::named(path, &name)?;
                    fs::create_dir(&folder)?;
                    Ok(Notice::done(format!(
                        "Made the folder “{}”",
                        name_of(&folder)
                    )))
                })
            }
            (Chore::Rename, Reply::Text(name)) => self.report("rename", path, |session, path| {
                let to = keeping::renamed(path, &name)?;
                session.relocate(path, &to)?;
                Ok(Notice::done(format!("Renamed to “{}”", name_of(&to))))
            }),
            (Chore::Move, Reply::Place(Some(folder))) => {
                self.report("move", path, |session, path| {
                    session.relocate(path, &folder.join(path.file_name().unwrap_or_default()))?;
                    Ok(Notice::done(format!("Moved to “{}”", name_of(&folder))))
                })
            }
            (Chore::Trash, Reply::Discard) => self.report("delete", path, Self::trash),
            (Chore::AddToSet, Reply::Place(Some(set))) => self.add_to_set(subject, &set),
            (Chore::AddToSet, Reply::Place(None)) => self.start(Chore::NameSet, subject.clone()),
            (Chore::NameSet, Reply::Text(name)) => self.add_to_new_set(subject, &name),
            (Chore::CopyTunes, Reply::Place(book)) => self.copy_tunes(subject, book.as_deref()),
            _ => {}
        }
    }

    fn report(
        &mut self,
        verb: &str,
        path: &Path,
        chore: impl FnOnce(&mut Self, &Path) -> io::Result<Notice>,
    ) {
        let notice = chore(self, path).unwrap_or_else(|cause| {
            let reason = SaveError::new(path, cause).reason();
            Notice::failure(format!("Could not {verb} “{}”: {reason}.", name_of(path)))
        });
        self.tell(notice);
    }

    /// Where `path` could be moved to, each with the names of the folders that lead there.
    fn folders_for(&self, path: &Path) -> Vec<(String, PathBuf)> {
        let catalog = self.library.catalog();
        let mut places: Vec<(String, PathBuf)> = Vec::new();
        for folder in catalog.all_folders() {
            let is_top = catalog.folders.contains(folder);
            let outer = places
                .iter()
                .rfind(|(_, it)| !is_top && it == folder_of(&folder.path));
            let way = outer
                .map(|(name, _)| format!("{name} / "))
                .unwrap_or_default();
            places.push((way + &folder.name, folder.path.clone()));
        }
        places.retain(|(_, folder)| folder != folder_of(path) && !folder.starts_with(path));
        places
    }

    fn relocate(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let (from, to) = (&absolute(from), &absolute(to));
        let inside: Vec<_> = self
            .songs
            .iter()
            .map(|song| song.place_within(from))
            .collect();
        keeping::relocate(from, to)?;
        for (song, rest) in self.songs.iter_mut().zip(inside) {
            if let Some(rest) = rest {
                song.follow_to(to.iter().chain(&rest).collect());
            }
        }
        let set = self.sets.open.as_mut().map(|open| &mut open.path);
        for path in self.settings.recent.iter_mut().chain(set) {
            if let Ok(rest) = path.strip_prefix(from) {
                *path = to.iter().chain(rest).collect();
            }
        }
        Ok(())
    }

    fn duplicate(&mut self, path: &Path) -> io::Result<Notice> {
        let copy = keeping::duplicate(path)?;
        let is_edited = self
            .songs
            .iter()
            .any(|song| song.is_at(path) && song.document.is_dirty());
        let remark = is_edited.then(|| "The copy does not have your unsaved changes.".to_owned());
        Ok(Notice::done(format!("Made “{}”", name_of(&copy))).with_remarks(Vec::from_iter(remark)))
    }

    /// A song with unsaved changes stays open, since the trash does not have those.
    fn trash(&mut self, path: &Path) -> io::Result<Notice> {
        let goes =
            |song: &&OpenSong| song.place_within(path).is_some() && !song.document.is_dirty();
        let going: Vec<_> = self
            .songs
            .iter()
            .filter(goes)
            .map(|song| song.document.id())
            .collect();
        (self.trash)(path)?;
        going.into_iter().for_each(|id| self.close(id));
        self.settings.recent.retain(|it| !it.starts_with(path));
        if self.set().is_some_and(|set| set.path.starts_with(path)) {
            self.close_set();
        }
        Ok(Notice::done(format!(
            "Moved “{}” to the trash",
            name_of(path)
        )))
    }
}

fn reveal(path: &Path) -> io::Result<Notice> {
    let folder = if path.is_dir() { path } else { folder_of(path) };
    open::that_detached(folder).map_err(|_| io::Error::other("no file manager would open"))?;
    Ok(Notice::done(format!(
        "Opening “{}” in the file manager",
        name_of(folder)
    )))
}
