//! The catalog as a flat list of the rows that are unfolded and pass the filter.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Rangef;

use crate::app::theme::size;
use crate::library::{Catalog, Folder, SearchKey, SongFile};

/// Folders and books that the user has folded or unfolded.
pub type Folds = HashMap<PathBuf, bool>;

#[derive(Clone)]
pub enum Item {
    /// An index into the catalog's folders.
    Folder(usize),
    /// Stands in for the songs of a folder that has none.
    Nothing(usize),
    Song(Arc<SongFile>),
    Tune(Arc<SongFile>, usize),
}

pub struct Row {
    pub item: Item,
    /// `None` for a row with nothing inside.
    pub unfolded: Option<bool>,
    pub y: Rangef,
}

#[derive(Default)]
pub struct Rows {
    pub catalog: Arc<Catalog>,
    pub list: Vec<Row>,
    /// How many tunes pass the filter.
    pub matches: usize,
}

impl Item {
    fn height(&self) -> f32 {
        match self {
            Self::Folder(_) => size::ROW + 4.0,
            Self::Tune(song, tune) if !song.tunes[*tune].details.is_empty() => size::ROW + 12.0,
            _ => size::ROW,
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::Folder(_) => 0,
            Self::Nothing(_) | Self::Song(_) => 1,
            Self::Tune(..) => 2,
        }
    }
}

impl Rows {
    pub fn new(catalog: Arc<Catalog>, query: &SearchKey, folds: &Folds) -> Self {
        let mut rows = Self {
            catalog: Arc::clone(&catalog),
            ..Self::default()
        };
        for (index, folder) in catalog.folders.iter().enumerate() {
            rows.add_folder(index, folder, query, folds);
        }
        rows
    }

    fn add_folder(&mut self, index: usize, folder: &Folder, query: &SearchKey, folds: &Folds) {
        let filtering = !query.is_blank();
        let found = folder
            .songs
            .iter()
            .map(|song| (song, song.tunes_matching(query)));
        let found: Vec<_> = found.filter(|(_, tunes)| !tunes.is_empty()).collect();
        if filtering && found.is_empty() {
            return;
        }
        self.matches += found.iter().map(|(_, tunes)| tunes.len()).sum::<usize>();
        let unfolded = *folds.get(&folder.path).unwrap_or(&true);
        self.push(Item::Folder(index), Some(unfolded));
        if !unfolded {
            return;
        }
        if found.is_empty() {
            self.push(Item::Nothing(index), None);
        }
        for (song, tunes) in found {
            let unfolded = song
                .is_book()
                .then(|| *folds.get(&song.path).unwrap_or(&filtering));
            self.push(Item::Song(Arc::clone(song)), unfolded);
            if unfolded == Some(true) {
                for tune in tunes {
                    self.push(Item::Tune(Arc::clone(song), tune), None);
                }
            }
        }
    }

    fn push(&mut self, item: Item, unfolded: Option<bool>) {
        let top = self.height();
        let y = Rangef::new(top, top + item.height());
        self.list.push(Row { item, unfolded, y });
    }

    pub fn height(&self) -> f32 {
        self.list.last().map_or(0.0, |row| row.y.max)
    }

    pub fn within(&self, y: Rangef) -> Range<usize> {
        let first = self.list.partition_point(|row| row.y.max < y.min);
        first..self.list.partition_point(|row| row.y.min <= y.max)
    }

    /// The file or folder of a row, and its tune; this stays the same when the list is rebuilt.
    pub fn place<'a>(&'a self, row: &'a Row) -> (&'a Path, Option<usize>) {
        match &row.item {
            Item::Folder(folder) => (&self.catalog.folders[*folder].path, None),
            Item::Nothing(folder) => (&self.catalog.folders[*folder].path, Some(0)),
            Item::Song(song) => (&song.path, None),
            Item::Tune(song, tune) => (&song.path, Some(*tune)),
        }
    }

    /// The row of that tune if it is listed, else that of its file.
    pub fn find(&self, path: &Path, tune: Option<usize>) -> Option<usize> {
        let position = |tune| {
            self.list
                .iter()
                .map(|row| self.place(row))
                .position(|at| at.1 == tune && at.0 == path)
        };
        position(tune).or_else(|| position(None))
    }

    pub fn parent(&self, row: usize) -> Option<usize> {
        let depth = self.list[row].item.depth();
        self.list[..row]
            .iter()
            .rposition(|row| row.item.depth() < depth)
    }

    /// The first row that stands for one tune.
    pub fn first_tune(&self) -> Option<usize> {
        let is_tune = |row: &Row| row.unfolded.is_none() && !matches!(row.item, Item::Nothing(_));
        self.list.iter().position(is_tune)
    }
}
