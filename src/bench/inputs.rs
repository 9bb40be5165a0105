//! What the parts of the benchmark work with.

use std::path::PathBuf;
use std::time::Duration;

/// What the parts work with.
pub(super) struct Bench {
    pub(super) book: String,
    pub(super) ensemble: Option<PathBuf>,
    pub(super) folder: tempfile::TempDir,
    /// The `plainsong` beside this program.
    pub(super) program: PathBuf,
    pub(super) duration: Duration,
}
