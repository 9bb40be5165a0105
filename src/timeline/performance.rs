//! The choices that change how a song is played.

use super::verses::Verses;
use crate::score::Style;

/// What the performer adds to the written notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Performance {
    /// Note lengths and accents as a player would shape them, and fermatas.
    pub articulation: bool,
    /// Grace notes too.
    pub ornaments: bool,
    pub swing: bool,
    pub accompaniment: bool,
    /// Instead of the song's own.
    pub style: Option<Style>,
    /// In semitones.
    pub transpose: i32,
    pub verses: Verses,
}

impl Performance {
    pub const AS_WRITTEN: Self = Self {
        articulation: false,
        ornaments: false,
        swing: false,
        accompaniment: false,
        style: None,
        transpose: 0,
        verses: Verses::AsWritten,
    };
    pub const FULL: Self = Self {
        articulation: true,
        ornaments: true,
        swing: true,
        accompaniment: true,
        ..Self::AS_WRITTEN
    };
}

impl Default for Performance {
    fn default() -> Self {
        Self::FULL
    }
}
