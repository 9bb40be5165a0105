//! Walking the folders, and reading only the files that are new or changed.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use walkdir::WalkDir;

use super::catalog::{Catalog, Folder, SongFile};
use super::location::{FOLDERS, spellings};

const MAX_DEPTH: usize = 8;
/// A long scan shows what it has so far this often.
const PROGRESS: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Scanner {
    known: HashMap<PathBuf, Known>,
}

struct Known {
    stamp: (u64, Option<SystemTime>),
    /// `None` for a file that turned out not to be music.
    song: Option<Arc<SongFile>>,
}

impl Scanner {
    /// Has `paths` read again, even if their size and date are the same.
    pub fn forget(&mut self, paths: &[PathBuf]) {
        for path in paths {
            self.known.remove(path);
        }
    }

    /// Gives `publish` the catalog: complete at the end, and unfinished while new files take long.
    pub fn scan(&mut self, root: &Path, opened: &[PathBuf], mut publish: impl FnMut(Catalog)) {
        let own = own_folders(root);
        let mut folders: Vec<_> = opened.iter().map(|path| Folder::new(path, true)).collect();
        folders.extend(
            own.iter()
                .map(PathBuf::as_path)
                .chain([root])
                .map(|path| Folder::new(path, false)),
        );

        let mut before = std::mem::take(&mut self.known);
        let mut reading = Duration::ZERO;
        for at in 0..folders.len() {
            let path = folders[at].path.clone();
            for file in candidates(&path, if path == root { &own } else { &[] }) {
                let Ok(metadata) = file.metadata() else {
                    continue;
                };
                let stamp = (metadata.len(), metadata.modified().ok());
                let known = before.remove(&file).or_else(|| self.known.remove(&file));
                let known = known
                    .filter(|known| known.stamp == stamp)
                    .unwrap_or_else(|| {
                        let start = Instant::now();
                        let song = SongFile::read(&file).map(Arc::new);
                        reading += start.elapsed();
                        Known { stamp, song }
                    });
                folders[at].songs.extend(known.song.clone());
                self.known.insert(file, known);
                // While most files are known already, part of the list would only be a flicker.
                if reading > PROGRESS && before.len() < self.known.len() {
                    reading = Duration::ZERO;
                    publish(catalog(folders.clone(), false));
                }
            }
        }
        publish(catalog(folders, true));
    }
}

fn catalog(mut folders: Vec<Folder>, complete: bool) -> Catalog {
    // The root holds what is in none of its three folders, and is only worth a heading then.
    let has_own = folders.iter().filter(|folder| !folder.opened).count() > 1;
    folders.pop_if(|root| has_own && root.songs.is_empty());
    for folder in &mut folders {
        folder
            .songs
            .sort_by(|a, b| (&a.search, &a.path).cmp(&(&b.search, &b.path)));
    }
    Catalog { folders, complete }
}

fn own_folders(root: &Path) -> Vec<PathBuf> {
    let names = FOLDERS.into_iter().flat_map(spellings);
    names
        .map(|name| root.join(name))
        .filter(|path| path.is_dir())
        .collect()
}

/// The visible files under `folder` whose names could be a song's.
fn candidates(folder: &Path, except: &[PathBuf]) -> impl Iterator<Item = PathBuf> {
    WalkDir::new(folder)
        .min_depth(1)
        .max_depth(MAX_DEPTH)
        .follow_links(true)
        .into_iter()
        .filter_entry(|entry| !entry.is_hidden() && !except.iter().any(|path| path == entry.path()))
        .flatten()
        .filter(|entry| entry.file_type().is_file() && SongFile::could_be(entry.path()))
        .map(walkdir::DirEntry::into_path)
}
