//! What stands under each note for a player who reads fingerings, frets or letters.

use super::note::NoteId;
use crate::fingering::Tab;
use crate::fingering::whistle::Hole;
use crate::score::NoteName;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fingering {
    pub tab: Tab,
    /// For each moment at which notes are struck: one of those notes, and a sign for each head from the highest.
    pub moments: Vec<(NoteId, Vec<(Finger, Span)>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finger {
    Name(NoteName),
    /// With the octaves that it is overblown by.
    Holes([Hole; 6], u8),
    Fret {
        string: usize,
        fret: u8,
    },
    OutOfRange(NoteName),
}
