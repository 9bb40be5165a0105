//! What is to be laid out.

use std::sync::Arc;

use super::room::Room;
use crate::layout::View;
use crate::song::Song;

/// Music is waited for if it has at most this many notes, and was last laid out within `QUICK`.
const FEW_NOTES: usize = 4000;

/// What to lay out.
#[derive(Clone, Default)]
pub struct Request {
    /// One under the other.
    pub songs: Vec<Arc<Song>>,
    pub room: Room,
    pub view: View,
    /// The document's id and the tune's place in it. It stays the same through edits.
    pub subject: (u64, usize),
}

impl Request {
    pub fn is_for(&self, songs: &[Arc<Song>]) -> bool {
        (self.songs.iter().map(Arc::as_ptr)).eq(songs.iter().map(Arc::as_ptr))
    }

    pub(super) fn is_small(&self) -> bool {
        let notes = self.songs.iter().map(|song| song.timeline.notes.len());
        notes.sum::<usize>() <= FEW_NOTES
    }
}

impl PartialEq for Request {
    fn eq(&self, other: &Self) -> bool {
        let rest = |it: &Self| (it.room, it.view, it.subject);
        self.is_for(&other.songs) && rest(self) == rest(other)
    }
}
