//! What the library holds at one moment.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::find::{Folded, Melody, Traits};
use super::set::Set;
use super::title::tidy;
use super::tunebook;
use crate::import;
use crate::notation::Notation;
use crate::score::{Key, Score};
use crate::song::Book;
use crate::timeline::Performance;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Catalog {
    pub folders: Vec<Arc<Folder>>,
    /// False while files are still being read.
    pub complete: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Folder {
    pub name: String,
    pub path: PathBuf,
    /// Opened by the user, as opposed to being part of the library.
    pub opened: bool,
    pub readable: bool,
    pub folders: Vec<Arc<Folder>>,
    /// Numbered files first, then by title.
    pub songs: Vec<Arc<SongFile>>,
    /// By title.
    pub sets: Vec<Arc<SetFile>>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct SetFile {
    pub path: PathBuf,
    pub title: String,
    pub set: Set,
}

#[derive(Debug, PartialEq, Eq)]
pub struct SongFile {
    pub path: PathBuf,
    /// The title of its only tune, else the name of the file.
    pub title: String,
    pub notation: Notation,
    /// Never empty.
    pub tunes: Vec<Arc<Tune>>,
    /// Of the file.
    pub(super) name: Folded,
    pub(super) order: Folded,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Tune {
    pub title: String,
    /// Number, key, meter and rhythm, as far as they are known.
    pub details: String,
    pub melodies: Vec<Melody>,
    pub(super) traits: Traits,
    /// A hash of the text that it was made from, unless its title came from elsewhere.
    source: Option<u64>,
}

impl Catalog {
    /// Each before those inside it.
    pub fn all_folders(&self) -> impl Iterator<Item = &Arc<Folder>> {
        within(&self.folders)
    }

    pub fn songs(&self) -> impl Iterator<Item = &Arc<SongFile>> {
        self.all_folders().flat_map(|folder| &folder.songs)
    }
}

impl Folder {
    pub fn is_empty(&self) -> bool {
        self.folders.is_empty() && self.songs.is_empty() && self.sets.is_empty()
    }

    /// Those of the folders inside it too.
    pub fn all_songs(&self) -> impl Iterator<Item = &Arc<SongFile>> {
        (within(&self.folders).flat_map(|folder| &folder.songs)).chain(&self.songs)
    }
}

fn within(folders: &[Arc<Folder>]) -> impl Iterator<Item = &Arc<Folder>> {
    let mut waiting: Vec<_> = folders.iter().rev().collect();
    std::iter::from_fn(move || {
        let folder = waiting.pop()?;
        waiting.extend(folder.folders.iter().rev());
        Some(folder)
    })
}

impl SongFile {
    /// Whether a file of this name is worth reading.
    pub fn could_be(path: &Path) -> bool {
        let is_text = |extension: &OsStr| extension.eq_ignore_ascii_case("txt");
        Notation::of_extension(path).is_some()
            || import::has_extension(path)
            || path.extension().is_some_and(is_text)
    }

    /// Only the tunes that the file did not have `before` are compiled.
    pub(super) fn of(path: &Path, text: &str, before: Option<&Self>) -> Option<Self> {
        let notation = Notation::of_file(path, text)?;
        let stem = tidy(&path.file_stem()?.to_string_lossy());
        let book = Book::new(notation, text);
        let known = before.iter().flat_map(|file| &file.tunes);
        let known: HashMap<_, _> = known
            .filter_map(|tune| Some((tune.source?, tune)))
            .collect();
        let hasher = BuildHasherDefault::<DefaultHasher>::new();
        let setting = hasher.hash_one((notation, book.preamble().text()));
        let tune = |index: usize| {
            let source = hasher.hash_one((setting, book.tune_text(index)));
            let known = known.get(&source).map(|&tune| Arc::clone(tune));
            known.unwrap_or_else(|| Arc::new(Tune::of(&book, index, path, Some(source))))
        };
        let tunes: Vec<_> = (0..book.tunes.len()).into_par_iter().map(tune).collect();
        let title = match &tunes[..] {
            [only] => only.title.clone(),
            _ => stem.clone(),
        };
        // Files are numbered in order to be kept in order.
        let order = match stem.starts_with(|first: char| first.is_ascii_digit()) {
            true => Folded::of_all([&*stem, &title]),
            false => Folded::of_all([&*title, &stem]),
        };
        Some(Self {
            path: path.to_owned(),
            title,
            notation,
            tunes,
            name: Folded::of(&stem),
            order,
        })
    }

    /// A MusicXML or MIDI file is listed by its name alone. Other XML is no music.
    pub(super) fn to_import(path: &Path) -> Option<Self> {
        let title = tidy(&path.file_name()?.to_string_lossy());
        let tune = Tune {
            details: "Double-click to import".into(),
            melodies: Vec::new(),
            traits: Traits::of(&Score::default(), &title, None),
            source: None,
            title: title.clone(),
        };
        import::is_music(path).then(|| Self {
            path: path.to_owned(),
            notation: Notation::Abc,
            tunes: vec![Arc::new(tune)],
            name: Folded::of(&title),
            order: Folded::of(&title),
            title,
        })
    }

    pub fn is_book(&self) -> bool {
        self.tunes.len() > 1
    }
}

impl Tune {
    pub(super) fn of(book: &Book, index: usize, path: &Path, source: Option<u64>) -> Self {
        let song = book.compile(index, &Performance::AS_WRITTEN);
        let own_title = Some(tidy(&song.score.title)).filter(|title| !title.is_empty());
        let source = source.filter(|_| own_title.is_some());
        let title = own_title.unwrap_or_else(|| match book.tunes.len() {
            1 => tidy(&path.file_stem().unwrap_or_default().to_string_lossy()),
            _ => format!("Tune {}", index + 1),
        });
        let traits = Traits::of(&song.score, &title, tunebook::number(book.tune_text(index)));
        Self {
            details: details(&song.score, &traits),
            melodies: Melody::all_of(&song),
            title,
            traits,
            source,
        }
    }
}

fn details(score: &Score, traits: &Traits) -> String {
    let details = [
        traits.number.map(|number| format!("No. {number}")),
        traits.key.map(Key::printed),
        traits.meter.map(|meter| meter.to_string()),
        Some(tidy(&score.rhythm)).filter(|rhythm| !rhythm.is_empty()),
    ];
    Vec::from_iter(details.into_iter().flatten()).join(" · ")
}
