//! Clefs.

/// Only ever how notes are shown: pitches in a score are the ones that sound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Clef {
    /// The song names none, so whoever prints it picks one that suits the notes.
    #[default]
    Unstated,
    Treble,
    TrebleOctaveDown,
    TrebleOctaveUp,
    FrenchViolin,
    Soprano,
    MezzoSoprano,
    Alto,
    Tenor,
    Baritone,
    Bass,
    BassOctaveDown,
    SubBass,
    Neutral,
    BassOctaveUp,
    /// Read as treble, but not drawn.
    Hidden,
}

impl Clef {
    /// How far the 8 on it moves the notes.
    pub fn octaves(self) -> i32 {
        match self {
            Self::TrebleOctaveUp | Self::BassOctaveUp => 1,
            Self::TrebleOctaveDown | Self::BassOctaveDown => -1,
            _ => 0,
        }
    }
}
