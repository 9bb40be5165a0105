//! The user's songs on disk: finding, indexing, watching and recovering them.

mod catalog;
mod find;
mod finder;
mod indexer;
pub mod keeping;
mod location;
mod query;
mod recovery;
mod scan;
mod set;
#[cfg(test)]
mod tests;
mod title;
pub mod tunebook;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use indexer::Request;
use scan::Unsaved;

pub use catalog::{Catalog, Folder, SetFile, SongFile, Tune};
pub use find::Melody;
pub use finder::Finder;
pub use location::absolute;
pub use location::locate;
pub use query::{Hit, Query};
pub use recovery::{Draft, Orphan, Recovery};
pub use scan::song_files;
pub use set::{Entry as SetEntry, Set};
pub use watch::{FileWatcher, Stamp};

/// An index of the library and of any other opened folder, kept fresh by a thread of its own.
pub struct Library {
    root: PathBuf,
    opened: Vec<PathBuf>,
    catalog: Arc<Mutex<Arc<Catalog>>>,
    requests: Sender<Request>,
}

impl Library {
    /// Returns at once. `wake` is called, from another thread, whenever the catalog has changed.
    pub fn open(root: &Path, wake: impl Fn() + Send + Sync + 'static) -> Self {
        let root = absolute(root);
        let catalog = Arc::<Mutex<Arc<Catalog>>>::default();
        let (requests, inbox) = mpsc::channel();
        let (shared, folder, sender) = (Arc::clone(&catalog), root.clone(), requests.clone());
        thread::spawn(move || {
            indexer::run(&folder, sender, &inbox, |catalog| {
                *shared.lock().unwrap_or_else(PoisonError::into_inner) = catalog;
                wake();
            });
        });
        Self {
            root,
            opened: Vec::new(),
            catalog,
            requests,
        }
    }

    /// The latest index. It is the same `Arc` until something changes.
    pub fn catalog(&self) -> Arc<Catalog> {
        Arc::clone(&self.catalog.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Where to offer to save a new song.
    pub fn folder_for_new_songs(&self) -> PathBuf {
        let songs = location::spellings("songs").map(|name| self.root.join(name));
        songs
            .into_iter()
            .find(|folder| folder.is_dir())
            .unwrap_or_else(|| self.root.clone())
    }

    /// The folders opened beside the library, latest first.
    pub fn opened_folders(&self) -> &[PathBuf] {
        &self.opened
    }

    /// Lists `folder` above the library's own folders.
    pub fn open_folder(&mut self, folder: &Path) {
        let folder = absolute(folder);
        if folder != self.root && !self.opened.contains(&folder) {
            self.opened.insert(0, folder);
            self.send(Request::Opened(self.opened.clone()));
        }
    }

    pub fn close_folder(&mut self, folder: &Path) {
        self.opened.retain(|opened| opened != folder);
        self.send(Request::Opened(self.opened.clone()));
    }

    /// Lists the texts that `texts` gives in place of what their files hold.
    pub fn show_unsaved(&self, texts: impl FnOnce() -> Unsaved + Send + 'static) {
        self.send(Request::Unsaved(Box::new(texts)));
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    fn send(&self, request: Request) {
        // Without its thread the library keeps showing its last catalog.
        let _ = self.requests.send(request);
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        self.send(Request::Quit);
    }
}
