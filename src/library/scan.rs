//! Walking the folders, and reading only the files that are new or changed.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use walkdir::WalkDir;

use super::catalog::{Catalog, Folder, SetFile, SongFile};
use super::find::Folded;
use super::location::bundled;
use super::set::Set;
use super::title::tidy;
use super::watch::Stamp;
use crate::notation::Notation;
use crate::source;

const MAX_DEPTH: usize = 8;
/// A long scan shows what it has so far this often.
const PROGRESS: Duration = Duration::from_millis(250);

/// Texts to list in place of what their files hold.
pub type Unsaved = HashMap<PathBuf, String>;

#[derive(Default)]
pub struct Scanner {
    known: HashMap<PathBuf, Known>,
    unsaved: Unsaved,
}

struct Known {
    /// `None` if it is to be read again.
    stamp: Option<Stamp>,
    /// `None` for a file that turned out not to be music.
    song: Option<Arc<SongFile>>,
}

/// The visible folders under some others, and the files in them whose names could be a song's.
pub struct Walk {
    root: PathBuf,
    opened: Vec<PathBuf>,
    folders: HashMap<PathBuf, Contents>,
    files: Vec<PathBuf>,
}

#[derive(Default)]
struct Contents {
    folders: Vec<PathBuf>,
    files: Vec<PathBuf>,
    sets: Vec<PathBuf>,
    /// Whether it holds anything at all.
    is_used: bool,
}

impl Walk {
    pub fn new(root: &Path, opened: &[PathBuf]) -> Self {
        let (mut folders, mut files) = (HashMap::<_, Contents>::new(), Vec::new());
        for top in opened.iter().map(PathBuf::as_path).chain([root]) {
            folders.insert(top.to_owned(), Contents::default());
            let entries = WalkDir::new(top)
                .min_depth(1)
                .max_depth(MAX_DEPTH)
                .follow_links(true);
            // A folder that is listed by itself is not listed again inside another.
            let is_top = |path: &Path| path == root || opened.iter().any(|it| it == path);
            let entries = entries
                .into_iter()
                .filter_entry(|it| !it.is_hidden() && !is_top(it.path()));
            for entry in entries.flatten() {
                let Some(parent) = entry.path().parent().and_then(|it| folders.get_mut(it)) else {
                    continue;
                };
                parent.is_used = true;
                if entry.file_type().is_dir() && entry.depth() < MAX_DEPTH {
                    parent.folders.push(entry.path().to_owned());
                    folders.insert(entry.into_path(), Contents::default());
                } else if entry.file_type().is_file() && SongFile::could_be(entry.path()) {
                    parent.files.push(entry.path().to_owned());
                    files.push(entry.into_path());
                } else if entry.file_type().is_file() && Set::is_named(entry.path()) {
                    parent.sets.push(entry.into_path());
                }
            }
        }
        Self {
            root: root.to_owned(),
            opened: opened.to_vec(),
            folders,
            files,
        }
    }

    pub fn folders(&self) -> impl Iterator<Item = &PathBuf> {
        self.folders.keys()
    }
}

impl Scanner {
    /// Has `paths` read again, even if their size and date are the same.
    pub fn forget<'a>(&mut self, paths: impl IntoIterator<Item = &'a PathBuf>) {
        for path in paths {
            if let Some(known) = self.known.get_mut(path) {
                known.stamp = None;
            }
        }
    }

    pub fn set_unsaved(&mut self, unsaved: Unsaved) {
        let before = std::mem::take(&mut self.unsaved);
        self.forget(before.keys().chain(unsaved.keys()));
        self.unsaved = unsaved;
    }

    /// Gives `progress` an unfinished catalog now and then, while new files take long.
    pub fn scan(&mut self, walk: &Walk, mut progress: impl FnMut(Catalog)) -> Catalog {
        let mut before = std::mem::take(&mut self.known);
        let mut reading = Duration::ZERO;
        for path in &walk.files {
            let stamp @ Some(_) = Stamp::of(path) else {
                continue;
            };
            let known = match before.remove(path) {
                Some(known) if known.stamp == stamp => known,
                outdated => {
                    let start = Instant::now();
                    let song = self.read(path, outdated.and_then(|it| it.song).as_deref());
                    reading += start.elapsed();
                    Known {
                        stamp,
                        song: song.map(Arc::new),
                    }
                }
            };
            self.known.insert(path.clone(), known);
            // While most files are known already, part of the list would only be a flicker.
            if reading > PROGRESS && before.len() < self.known.len() {
                reading = Duration::ZERO;
                progress(self.catalog(walk, false));
            }
        }
        self.catalog(walk, true)
    }

    /// A file named as a song is listed even if it cannot be read, so that opening it can say why.
    fn read(&self, path: &Path, before: Option<&SongFile>) -> Option<SongFile> {
        match self.unsaved.get(path) {
            Some(text) => SongFile::of(path, text, before),
            None if crate::import::has_extension(path) => SongFile::to_import(path),
            None => SongFile::of(
                path,
                &source::read_file(path)
                    .map(|it| it.text)
                    .unwrap_or_default(),
                before,
            ),
        }
    }

    /// The opened folders come first, then the user's own in the library, then those that came with it.
    fn catalog(&self, walk: &Walk, complete: bool) -> Catalog {
        let opened = walk.opened.iter().map(|path| Folder {
            opened: true,
            ..self.folder(walk, path)
        });
        let mut folders: Vec<_> = opened.map(Arc::new).collect();
        let mut root = self.folder(walk, &walk.root);
        let mut inside = std::mem::take(&mut root.folders);
        inside.sort_by_key(|folder| bundled(&folder.path).map(|(place, _)| place));
        if !root.is_empty() || inside.is_empty() {
            folders.push(Arc::new(root));
        }
        folders.extend(inside);
        Catalog { folders, complete }
    }

    fn folder(&self, walk: &Walk, path: &Path) -> Folder {
        let contents = &walk.folders[path];
        // One that holds only other things is none of our business; an empty one may be new.
        let is_listed = |it: &Folder| !walk.folders[&it.path].is_used || !it.is_empty();
        let inside = contents.folders.iter().map(|path| self.folder(walk, path));
        let mut folders: Vec<_> = inside.filter(is_listed).map(Arc::new).collect();
        folders.sort_by_cached_key(|folder| (Folded::of(&folder.name), folder.path.clone()));
        let files = contents.files.iter();
        let mut songs: Vec<_> = files
            .filter_map(|file| self.known.get(file)?.song.clone())
            .collect();
        songs.sort_by(|a, b| (&a.order, &a.path).cmp(&(&b.order, &b.path)));
        let set = |path: &PathBuf| {
            let (set, title) = (Set::read(path).ok()?, Set::title_of(path));
            let path = path.clone();
            Some(Arc::new(SetFile { path, title, set }))
        };
        let mut sets: Vec<_> = contents.sets.iter().filter_map(set).collect();
        sets.sort_by_cached_key(|it| (Folded::of(&it.title), it.path.clone()));
        let name = match bundled(path).filter(|_| path.parent() == Some(&walk.root)) {
            Some((_, name)) => name.to_owned(),
            None => tidy(
                &path
                    .file_name()
                    .unwrap_or(path.as_os_str())
                    .to_string_lossy(),
            ),
        };
        Folder {
            name,
            path: path.to_owned(),
            opened: false,
            readable: contents.is_used || fs::read_dir(path).is_ok(),
            folders,
            songs,
            sets,
        }
    }
}

/// The songs in a folder and in those inside it, by name. It compiles none of them.
pub fn song_files(folder: &Path) -> Vec<PathBuf> {
    let is_music = |text: String| Notation::of_content(&text).is_some();
    let mut files = Walk::new(folder, &[]).files;
    files.retain(|path| {
        Notation::of_extension(path).is_some()
            || source::read_file(path).is_ok_and(|it| is_music(it.text))
    });
    files.sort_by_cached_key(|path| (Folded::of(&path.to_string_lossy()), path.clone()));
    files
}

impl Catalog {
    /// Reads a folder now, with no thread and no watching.
    pub fn of(folder: &Path) -> Self {
        Self::of_several(folder, &[])
    }

    pub fn of_several(root: &Path, others: &[PathBuf]) -> Self {
        Scanner::default().scan(&Walk::new(root, others), drop)
    }
}
