//! Keeps the song list up to date with texts that are not saved yet.

use std::time::Duration;

use super::open_song::OpenSong;
use super::open_songs::OpenSongs;
use crate::library::Library;

/// The list follows once the typing has paused for this long.
const PAUSE_SECONDS: f64 = 0.5;

#[derive(Default)]
pub struct Listing {
    /// Of the unsaved songs, when last looked at.
    revisions: Vec<u64>,
    due: Option<f64>,
}

impl Listing {
    /// Says when to be called again.
    pub fn follow(
        &mut self,
        songs: &OpenSongs,
        library: &Library,
        seconds: f64,
    ) -> Option<Duration> {
        let unsaved = || {
            songs
                .iter()
                .filter(|song| song.document.is_dirty() && song.path().is_some())
        };
        let revisions: Vec<_> = unsaved().map(|song| song.document.revision()).collect();
        if revisions != self.revisions {
            (self.revisions, self.due) = (revisions, Some(seconds + PAUSE_SECONDS));
        }
        if self.due.take_if(|due| *due <= seconds).is_some() {
            let text =
                |song: &OpenSong| Some((song.path()?.to_owned(), song.document.text().clone()));
            let texts: Vec<_> = unsaved().filter_map(text).collect();
            library.show_unsaved(|| {
                texts
                    .into_iter()
                    .map(|(path, text)| (path, text.to_string()))
                    .collect()
            });
        }
        self.due.map(|due| Duration::from_secs_f64(due - seconds))
    }
}
