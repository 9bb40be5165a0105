//! Finding a set's tunes, also after their files were renamed, moved or put in another order.

use std::cmp::Reverse;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::set::{Entry, Set};
use crate::disk::folder_of;
use crate::export::{Excerpt, Section};
use crate::library::catalog::{Catalog, SongFile, Tune};
use crate::library::location::absolute;
use crate::notation::Notation;

pub struct Finder<'a> {
    /// The set's own file.
    pub path: &'a Path,
    /// Gives a song's text, if it can be read.
    pub read: &'a dyn Fn(&Path) -> Option<(Notation, String)>,
    /// Only called for a tune that is not where it was.
    pub catalog: &'a dyn Fn() -> Arc<Catalog>,
}

/// How sure it is that a tune is the one meant, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    MelodyElsewhere,
    Retitled,
    TitleInItsFile,
    BothElsewhere,
    EditedInPlace,
    BothInItsFile,
}

impl Finder<'_> {
    /// For a tune of a file, if it has that tune.
    pub fn entry(&self, file: &Path, tune: usize) -> Option<Entry> {
        let (_, tune_there) = self.look(file, tune)?;
        let mut entry = Entry::titled("");
        self.point(&mut entry, file, tune, &tune_there);
        Some(entry)
    }

    /// Points the entry at where its tune is now.
    pub fn find(&self, entry: &mut Entry) -> Option<Excerpt> {
        let own = self.file_of(entry);
        let in_place = self.look(&own, entry.tune);
        let is_it =
            |tune: &Tune| entry.likeness(tune, true, entry.tune) == Some(Likeness::BothInItsFile);
        let (file, index, (excerpt, tune)) = match in_place.filter(|(_, tune)| is_it(tune)) {
            Some(found) => (own, entry.tune, found),
            None => {
                let (file, index) = self.search(entry, &own)?;
                let found = self.look(&file, index)?;
                // The catalog may be a moment behind the file.
                entry.likeness(&found.1, file == own, index)?;
                (file, index, found)
            }
        };
        self.point(entry, &file, index, &tune);
        Some(Excerpt {
            times: entry.times,
            transpose: entry.transpose,
            ..excerpt
        })
    }

    /// The set as a part of a book, and a sentence for each thing that is wrong with it.
    pub fn section(&self, mut set: Set) -> (Section, Vec<String>) {
        let title = Set::title_of(self.path);
        let of_set = |problem: &String| format!("The set “{title}”: {problem}");
        let mut problems: Vec<_> = set.problems.iter().map(of_set).collect();
        let mut excerpts = Vec::new();
        for entry in &mut set.entries {
            match self.find(entry) {
                Some(excerpt) => excerpts.push(excerpt),
                None => problems.push(of_set(&entry.missing())),
            }
        }
        let set = Some(self.path.to_owned());
        (
            Section {
                title,
                set,
                excerpts,
            },
            problems,
        )
    }

    fn look(&self, file: &Path, tune: usize) -> Option<(Excerpt, Tune)> {
        let (notation, text) = (self.read)(file)?;
        let excerpt = Excerpt {
            tune: Some(tune),
            ..Excerpt::whole(file, notation, &text)
        };
        let book = excerpt.book();
        let found = (tune < book.tunes.len()).then(|| Tune::of(&book, tune, file, None))?;
        drop(book);
        Some((excerpt, found))
    }

    fn search(&self, entry: &Entry, own: &Path) -> Option<(PathBuf, usize)> {
        let catalog = (self.catalog)();
        let listed = catalog.songs().find(|song| song.path == own);
        let text = (self.read)(own).map(|(_, text)| text);
        let fresh = text.and_then(|text| SongFile::of(own, &text, listed.map(|it| &**it)));
        let others = catalog.songs().filter(|song| song.path != own);
        let songs = fresh.iter().chain(others.map(|song| &**song));
        let tunes = songs.flat_map(|song| (0..song.tunes.len()).map(move |index| (song, index)));
        let ranked = tunes.filter_map(|(song, index)| {
            let likeness = entry.likeness(&song.tunes[index], song.path == own, index)?;
            let has_its_name = song.path.file_name() == own.file_name();
            let rank = (likeness, has_its_name, Reverse(index.abs_diff(entry.tune)));
            Some((rank, &song.path, index))
        });
        ranked.max().map(|(_, path, index)| (path.clone(), index))
    }

    fn folder(&self) -> PathBuf {
        tidied(&absolute(folder_of(self.path)))
    }

    fn file_of(&self, entry: &Entry) -> PathBuf {
        tidied(&self.folder().join(&entry.file))
    }

    fn point(&self, entry: &mut Entry, file: &Path, index: usize, tune: &Tune) {
        entry.file = way(&self.folder(), &tidied(&absolute(file)));
        (entry.tune, entry.title) = (index, tune.title.clone());
        entry.melody = opening(tune);
    }
}

impl Entry {
    pub fn missing(&self) -> String {
        let file = self.file.file_name().unwrap_or_default().display();
        format!("“{}” is missing. It was in “{file}”.", self.title)
    }

    /// A title alone is not trusted in another file, since many tunes share one.
    fn likeness(&self, tune: &Tune, is_own_file: bool, index: usize) -> Option<Likeness> {
        let has_title = tune.title == self.title;
        let has_melody = match self.melody.is_empty() {
            true => has_title && (is_own_file || tune.melodies.is_empty()),
            false => opening(tune) == self.melody,
        };
        Some(match (has_title, has_melody, is_own_file) {
            (true, true, true) => Likeness::BothInItsFile,
            (true, false, true) if index == self.tune => Likeness::EditedInPlace,
            (true, true, false) => Likeness::BothElsewhere,
            (true, false, true) => Likeness::TitleInItsFile,
            (false, true, true) => Likeness::Retitled,
            (false, true, false) => Likeness::MelodyElsewhere,
            _ => return None,
        })
    }
}

fn opening(tune: &Tune) -> String {
    (tune.melodies.first().map(|it| it.opening())).unwrap_or_default()
}

/// Without `..`, as the catalog has it.
fn tidied(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !tidy.pop() {
            tidy.push(part);
        }
    }
    tidy
}

/// Relative if they have more than the root in common, so that a library can move as a whole.
fn way(from: &Path, to: &Path) -> PathBuf {
    let shared = from.ancestors().filter(|it| it.parent().is_some());
    let mut ways = shared.enumerate().filter_map(|(ups, shared)| {
        let rest = to.strip_prefix(shared).ok()?;
        Some(PathBuf::from_iter(vec![".."; ups]).join(rest))
    });
    ways.next().unwrap_or_else(|| to.to_owned())
}
