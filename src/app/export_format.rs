//! The formats that the window exports.

use crate::export;
use crate::song::Song;

#[derive(Clone, Copy)]
pub enum Format {
    Midi,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Midi => "mid",
        }
    }

    pub fn write(self, song: &Song) -> Vec<u8> {
        match self {
            Self::Midi => export::midi::write(&song.timeline),
        }
    }
}
