//! What the parts of the benchmark work with.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::measure::Outcome;

pub struct Bench {
    pub book: String,
    pub ensemble: Option<PathBuf>,
    pub folder: tempfile::TempDir,
    /// The `plainsong` beside this program.
    pub program: PathBuf,
    pub duration: Duration,
}

impl Bench {
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn new_folder(&self) -> Outcome<PathBuf> {
        Ok(tempfile::tempdir_in(self.folder.path())?.keep())
    }

    pub fn file(&self, name: &str, text: &str) -> Outcome<PathBuf> {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap_or(Path::new(".")))?;
        fs::write(&path, text)?;
        Ok(path)
    }
}
