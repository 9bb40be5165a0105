//! What a reader is given besides the tune, and what it gives back.

use crate::score::Score;
use crate::source::Span;

/// What the text before a file's first tune says to all its tunes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preamble(pub(super) String);

#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub score: Score,
    /// Free text around the music.
    pub prose: Vec<Span>,
}

impl Preamble {
    /// The lines that bear on the tunes.
    pub fn text(&self) -> &str {
        &self.0
    }
}
