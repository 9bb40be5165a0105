//! The work that copies of Plainsong left behind when they died.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::open_song::name_of;
use crate::library::{Draft, Orphan};
use crate::source;

/// A killed copy may hold its draft for a moment more, so held drafts are tried for this long after the start.
const PATIENCE_SECONDS: f64 = 5.0;
pub const RETRY: Duration = Duration::from_millis(250);

pub struct Orphans {
    /// Latest first.
    found: Vec<Orphan>,
    /// Drafts that another copy held at the start.
    held: Vec<PathBuf>,
}

impl Orphans {
    pub fn in_folder(folder: &Path) -> Self {
        let mut orphans = Self {
            found: Vec::new(),
            held: Orphan::files_in(folder),
        };
        orphans.adopt();
        orphans
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// Whether more may turn up, this many seconds after the start.
    pub fn is_waiting(&self, seconds: f64) -> bool {
        !self.held.is_empty() && seconds < PATIENCE_SECONDS
    }

    /// Says whether there is newly found work to offer.
    pub fn adopt(&mut self) -> bool {
        let mut orphans = Orphan::claim(&mut self.held);
        let was_saved = |orphan: &mut Orphan| {
            let Draft { path, text, .. } = &orphan.draft;
            let file = path.as_deref().filter(|path| path.is_file());
            file.is_some_and(|path| source::read_file(path).is_ok_and(|file| file.text == *text))
        };
        orphans.extract_if(.., was_saved).for_each(Orphan::discard);
        let found = !orphans.is_empty();
        self.found.extend(orphans);
        found
    }

    pub fn take(&mut self) -> Vec<Orphan> {
        std::mem::take(&mut self.found)
    }

    /// A sentence that says what they are.
    pub fn describe(&self) -> Option<String> {
        let orphan = self.found.first()?;
        let Draft { path, title, .. } = &orphan.draft;
        let work = match path {
            Some(path) => format!("changes to “{}”", name_of(path)),
            None if title.is_empty() => "a new song".to_owned(),
            None => format!("the new song “{}”", source::printable(title)),
        };
        let others = match self.found.len() - 1 {
            0 => String::new(),
            1 => ", and one more song".to_owned(),
            more => format!(", and {more} more songs"),
        };
        let when = match orphan.written.elapsed().unwrap_or_default().as_secs() / 60 {
            ..2 => "a moment".to_owned(),
            minutes @ ..120 => format!("{minutes} minutes"),
            minutes @ ..2880 => format!("{} hours", minutes / 60),
            minutes => format!("{} days", minutes / 1440),
        };
        Some(format!(
            "Plainsong stopped before you had saved {work}, typed {when} ago{others}."
        ))
    }
}
