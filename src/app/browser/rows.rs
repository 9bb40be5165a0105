//! The catalog as a flat list of the rows that are unfolded, or else of the tunes that are found.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Rangef;

use crate::app::kit::theme::size;
use crate::library::{Catalog, Folder, Query, SetFile, SongFile, Tune};

/// Folders and books that the user has folded or unfolded.
pub type Folds = HashMap<PathBuf, bool>;

#[derive(Clone)]
pub enum Item {
    Folder(Arc<Folder>),
    /// Stands in for the songs of a folder that has none.
    Nothing(Arc<Folder>),
    Set(Arc<SetFile>),
    Song(Arc<SongFile>),
    Tune(Arc<SongFile>, usize),
    /// A tune in the results of a search, out of its place.
    Found(Arc<SongFile>, usize),
}

pub struct Row {
    pub item: Item,
    pub depth: usize,
    /// `None` for a row with nothing inside.
    pub unfolded: Option<bool>,
    /// Whether a neighbour has the same title.
    pub has_twin: bool,
    pub y: Rangef,
}

#[derive(Default)]
pub struct Rows {
    pub catalog: Arc<Catalog>,
    pub list: Vec<Row>,
    /// What the query lacks.
    pub problem: Option<&'static str>,
}

impl Item {
    fn height(&self) -> f32 {
        match self {
            Self::Folder(_) => size::ROW + 4.0,
            Self::Tune(song, tune) if song.tunes[*tune].details.is_empty() => size::ROW,
            Self::Tune(..) | Self::Found(..) => size::ROW + 12.0,
            _ => size::ROW,
        }
    }

    /// The file or folder, and its tune; this stays the same when the list is rebuilt.
    pub fn place(&self) -> (&Path, Option<usize>) {
        match self {
            Self::Folder(folder) => (&folder.path, None),
            Self::Nothing(folder) => (&folder.path, Some(0)),
            Self::Set(set) => (&set.path, None),
            Self::Song(song) => (&song.path, None),
            Self::Tune(song, tune) | Self::Found(song, tune) => (&song.path, Some(*tune)),
        }
    }

    /// If it stands for just one.
    pub fn tune(&self) -> Option<&Tune> {
        match self {
            Self::Song(song) if !song.is_book() => Some(&song.tunes[0]),
            Self::Tune(song, tune) | Self::Found(song, tune) => Some(&song.tunes[*tune]),
            _ => None,
        }
    }
}

impl Rows {
    pub fn new(catalog: Arc<Catalog>, query: Option<&Query>, folds: &Folds) -> Self {
        let mut rows = Self {
            catalog: Arc::clone(&catalog),
            ..Self::default()
        };
        match query.map(|query| query.find(&catalog)) {
            None => (catalog.folders.iter()).for_each(|folder| rows.add_folder(folder, 0, folds)),
            Some(Ok(hits)) => {
                for hit in hits {
                    rows.push(Item::Found(hit.song, hit.tune), 0, None);
                }
            }
            Some(Err(problem)) => rows.problem = Some(problem),
        }
        rows
    }

    fn add_folder(&mut self, folder: &Arc<Folder>, depth: usize, folds: &Folds) {
        let unfolded = *folds.get(&folder.path).unwrap_or(&(depth == 0));
        self.push(Item::Folder(Arc::clone(folder)), depth, Some(unfolded));
        if !unfolded {
            return;
        }
        if folder.is_empty() {
            self.push(Item::Nothing(Arc::clone(folder)), depth + 1, None);
        }
        for inner in &folder.folders {
            self.add_folder(inner, depth + 1, folds);
        }
        for set in &folder.sets {
            self.push(Item::Set(Arc::clone(set)), depth + 1, None);
        }
        for twins in folder.songs.chunk_by(|a, b| a.title == b.title) {
            for song in twins {
                let unfolded = song.is_book().then(|| folds.get(&song.path) == Some(&true));
                self.push(Item::Song(Arc::clone(song)), depth + 1, unfolded)
                    .has_twin = twins.len() > 1;
                for tune in (0..song.tunes.len()).take_while(|_| unfolded == Some(true)) {
                    self.push(Item::Tune(Arc::clone(song), tune), depth + 2, None);
                }
            }
        }
    }

    fn push(&mut self, item: Item, depth: usize, unfolded: Option<bool>) -> &mut Row {
        let top = self.height();
        let y = Rangef::new(top, top + item.height());
        self.list.push_mut(Row {
            item,
            depth,
            unfolded,
            has_twin: false,
            y,
        })
    }

    pub fn height(&self) -> f32 {
        self.list.last().map_or(0.0, |row| row.y.max)
    }

    pub fn within(&self, y: Rangef) -> Range<usize> {
        let first = self.list.partition_point(|row| row.y.max < y.min);
        first..self.list.partition_point(|row| row.y.min <= y.max)
    }

    /// The row of that tune if it is listed, else that of its file.
    pub fn find(&self, path: &Path, tune: Option<usize>) -> Option<usize> {
        let position = |tune| {
            self.list
                .iter()
                .map(|row| row.item.place())
                .position(|at| at.1 == tune && at.0 == path)
        };
        position(tune).or_else(|| position(None))
    }

    pub fn parent(&self, row: usize) -> Option<usize> {
        let depth = self.list[row].depth;
        self.list[..row].iter().rposition(|row| row.depth < depth)
    }
}
