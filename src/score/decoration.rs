//! Ornaments, articulations and other signs on a note.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decoration {
    Staccato,
    Portato,
    Tenuto,
    Legato,
    Pizzicato,
    Accent,
    Sforzando,
    Breath,
    Fermata,
    Trill,
    Roll,
    Turn,
    InvertedTurn,
    UpperMordent,
    LowerMordent,
    Slide,
    Arpeggio,
    UpBow,
    DownBow,
    Wedge,
    Marcato,
    InvertedFermata,
    SlashedTurn,
    SlashedInvertedTurn,
    /// Snap pizzicato.
    Snap,
    /// Left-hand pizzicato, or a stopped horn.
    Plus,
    /// An open string, or a harmonic.
    Open,
    Thumb,
    Finger(u8),
    ShortPhrase,
    MediumPhrase,
    LongPhrase,
    /// So many strokes through the stem.
    Tremolo(u8),
    /// So many beams between this note and the one before.
    TremoloPair(u8),
    Stemless,
}

impl Decoration {
    /// The commoner sign that is played the same way.
    pub fn played(self) -> Self {
        match self {
            Self::Wedge => Self::Staccato,
            Self::Marcato => Self::Accent,
            Self::InvertedFermata => Self::Fermata,
            Self::SlashedTurn => Self::Turn,
            Self::SlashedInvertedTurn => Self::InvertedTurn,
            Self::Snap | Self::Plus => Self::Pizzicato,
            other => other,
        }
    }
}
