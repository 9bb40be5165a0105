//! Tidying books, and moving tunes between them. What changes a book is an edit of it, to be undone or saved.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use crate::disk::{self, folder_of};
use crate::document::Edit;
use crate::document::tidying::Tidied;
use crate::ensemble::counted;
use crate::export::numbered_file_name;
use crate::library::{keeping, tunebook};
use crate::notation::{Notation, Tidying};
use crate::session::notice::Notice;
use crate::session::open_song::{OpenSong, name_of};
use crate::session::question::{Arrival, Subject};
use crate::session::state::Session;
use crate::song::Book;

/// Tunes on their way to a book, with what converting them lost.
#[derive(Default)]
struct Cargo {
    tunes: Vec<String>,
    losses: BTreeSet<String>,
}

impl Session {
    /// The text as the user sees it, unsaved changes included.
    pub fn text_at(&self, path: Option<&Path>) -> Result<(Notation, String), String> {
        let text = |song: &OpenSong| (song.document.notation(), song.document.text().to_string());
        match path.map(|path| (path, self.songs.iter().find(|song| song.is_at(path)))) {
            None => Ok(text(self.song())),
            Some((_, Some(open))) => Ok(text(open)),
            Some((path, None)) if crate::import::takes(path) => {
                Err(format!("“{}” has to be imported first.", name_of(path)))
            }
            Some((path, None)) => OpenSong::read(path, None).map(|song| text(&song)),
        }
    }

    fn load(&self, cargo: &mut Cargo, subject: &Subject) {
        let (notation, text) = match self.text_at(subject.path.as_deref()) {
            Ok(read) => read,
            Err(reason) => return cargo.losses.extend([reason]),
        };
        let book = Book::new(notation, &text);
        for index in
            (0..book.tunes.len()).filter(|&index| subject.tune.is_none_or(|it| it == index))
        {
            let (tune, losses) = tunebook::lifted(&book, index);
            cargo.tunes.push(tune);
            cargo.losses.extend(losses);
        }
    }

    /// The open songs in ABC, and the library's books.
    pub fn books_for(&self, subject: &Subject) -> Vec<(String, PathBuf)> {
        let catalog = self.library.catalog();
        let open = self
            .songs
            .iter()
            .filter(|song| song.document.notation() == Notation::Abc);
        let listed = catalog
            .songs()
            .filter(|song| song.notation == Notation::Abc && song.is_book());
        let mut seen = BTreeSet::from_iter(subject.path.as_deref());
        let paths = open
            .filter_map(OpenSong::path)
            .chain(listed.map(|song| &*song.path));
        paths
            .filter(|path| seen.insert(path))
            .map(|path| (name_of(path), path.to_owned()))
            .collect()
    }

    /// With no `book`, into a new one.
    pub fn copy_tunes(&mut self, subject: &Subject, book: Option<&Path>) {
        let mut cargo = Cargo::default();
        self.load(&mut cargo, subject);
        self.unload(cargo, book);
    }

    pub fn join(&mut self, folder: &Path) {
        let (catalog, mut cargo) = (self.library.catalog(), Cargo::default());
        let listed = catalog.all_folders().find(|it| it.path == folder);
        for song in listed.iter().flat_map(|folder| folder.all_songs()) {
            self.load(
                &mut cargo,
                &Subject {
                    path: Some(song.path.clone()),
                    tune: None,
                },
            );
        }
        self.unload(cargo, None);
    }

    fn unload(&mut self, Cargo { tunes, losses }: Cargo, book: Option<&Path>) {
        let (count, mut losses) = (counted(tunes.len(), "tune"), Vec::from_iter(losses));
        match book {
            _ if tunes.is_empty() => {
                self.tell(
                    Notice::warning("The song list has no tunes there to copy.")
                        .with_losses(losses),
                );
            }
            None => {
                let news =
                    Notice::done(format!("Copied {count} to a new book")).with_losses(losses);
                self.open_text(&tunebook::appendix("", tunes), Notation::Abc, news);
            }
            Some(path) if self.open(path, None, Arrival::Edit) => {
                if self.append(&tunes) {
                    losses.push(
                        "This book’s header holds for these tunes too, so listen to them.".into(),
                    );
                }
                let news = format!(
                    "Copied {count} to “{}”. Save it to keep the change",
                    name_of(path)
                );
                self.tell(Notice::done(news).with_losses(losses));
            }
            Some(_) => {}
        }
    }

    pub fn add_blank_tune(&mut self, subject: &Subject) {
        if subject
            .path
            .as_ref()
            .is_some_and(|path| !self.open(path, None, Arrival::Edit))
        {
            return;
        }
        self.append(&[tunebook::BLANK_TUNE]);
        let document = self.document_mut();
        let title = document
            .text()
            .line_range(document.text().line_of(document.tune_start()) + 1);
        document.select(title.start + "T:".len()..title.end);
    }

    /// Adds tunes to the current song, and goes to the first. Says whether the song has a header
    /// that bears on them.
    fn append(&mut self, tunes: &[impl AsRef<str>]) -> bool {
        let document = self.document_mut();
        let text = document.text().to_string();
        document.apply([Edit::replace(
            text.len()..text.len(),
            tunebook::appendix(&text, tunes),
        )]);
        let first = document.tune_count().saturating_sub(tunes.len());
        self.arrive(Some(first), Arrival::Edit);
        !Book::new(Notation::Abc, &text)
            .preamble()
            .text()
            .trim()
            .is_empty()
    }

    pub fn tidy(&mut self, tidying: Tidying) {
        let Tidied { changed, refused } = self.document_mut().tidy(tidying);
        let left = format!(
            "Left {} alone, because the music would have changed.",
            counted(refused, "tune")
        );
        self.tell(match (changed, refused) {
            (0, 0) => Notice::aside("There was nothing to change"),
            (0, _) => Notice::warning(left),
            _ => Notice::done(format!(
                "Rewrote {}. Undo takes it back",
                counted(changed, "tune")
            ))
            .with_losses(Vec::from_iter((refused > 0).then_some(left))),
        });
    }

    pub fn renumber(&mut self, sorted: bool) {
        let document = self.document_mut();
        let old = document.text().to_string();
        let new = tunebook::renumbered(&Book::new(Notation::Abc, &old), sorted);
        document.apply([Edit::between(&old, &new)]);
        let done = if sorted {
            "Sorted and renumbered"
        } else {
            "Renumbered"
        };
        let tunes = counted(document.tune_count(), "tune");
        self.tell(Notice::done(format!("{done} {tunes}. Undo takes it back")));
    }

    /// Writes each tune to a file of its own, in a new folder beside the book, which stays.
    pub fn split(&mut self, path: &Path) -> io::Result<Notice> {
        let (notation, text) = self
            .text_at(Some(path))
            .map_err(|_| io::Error::other("it cannot be read"))?;
        let book = Book::new(notation, &text);
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let (folder, count) = (
            keeping::fresh_folder(folder_of(path), &stem)?,
            book.tunes.len(),
        );
        for index in 0..count {
            let title = notation
                .read(
                    book.preamble(),
                    book.tune_text(index),
                    &mut Default::default(),
                )
                .score
                .title;
            let name = numbered_file_name(index, count, &title, notation.extension());
            disk::create(&folder.join(name), tunebook::alone(&book, index).as_bytes())?;
        }
        let (count, folder) = (counted(count, "tune"), name_of(&folder));
        Ok(Notice::done(format!(
            "Wrote {count} to the folder “{folder}”. The book is unchanged"
        )))
    }
}
