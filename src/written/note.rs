//! Notes, chords and rests.

use smallvec::SmallVec;

use super::value::NoteValue;
use crate::score::{Decoration, Frac, HeadShape, Pitch, Stem};
use crate::source::Span;

/// A note, a chord or a rest.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Note {
    pub offset: Frac,
    /// The time that it takes, tuplets counted in.
    pub length: Frac,
    pub value: NoteValue,
    pub kind: NoteKind,
    /// From the lowest. A rest has none.
    pub heads: SmallVec<[Head; 1]>,
    /// Where its stem points, or would if it had one. All under one beam agree.
    pub stem: Stem,
    /// Another voice is on the staff in this bar, so its rests, ties, slurs and marks keep to the side of its stem.
    pub shares_staff: bool,
    /// The index of its voice in the score.
    pub voice: u16,
    /// 0, or which of the melodies laid over that voice it is in.
    pub layer: u8,
    pub span: Span,
    /// Boxed because most notes have none.
    pub(super) marks: Option<Box<NoteMarks>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NoteKind {
    Heads,
    Rest,
    /// A whole rest in the middle of the bar, whatever the meter.
    BarRest,
    /// Takes time, but nothing is drawn apart from its marks.
    Space,
}

impl Note {
    pub fn marks(&self) -> &NoteMarks {
        static NONE: NoteMarks = NoteMarks {
            decorations: Vec::new(),
            graces: Vec::new(),
            grace_slash: false,
            lyrics: Vec::new(),
        };
        self.marks.as_deref().unwrap_or(&NONE)
    }

    pub(super) fn marks_mut(&mut self) -> &mut NoteMarks {
        self.marks.get_or_insert_default()
    }

    pub fn has_stem(&self) -> bool {
        self.kind == NoteKind::Heads
            && self.value.has_stem()
            && !self.marks().decorations.contains(&Decoration::Stemless)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Head {
    pub position: i8,
    /// The one to draw.
    pub accidental: Option<Accidental>,
    /// The accidental stands in round brackets.
    pub bracketed: bool,
    pub shape: HeadShape,
    /// For its look and its dots. The note's own, except in a chord of unequal lengths.
    pub value: NoteValue,
    /// As the player reads it.
    pub pitch: Pitch,
    /// Hundredths of a semitone above `pitch`.
    pub cents: i8,
    /// A tie starts here, and one ends here. The staff lists them.
    pub tied: bool,
    pub tied_back: bool,
    pub span: Span,
}

impl Head {
    /// How far it is from the natural note. Any microtone counts as the odd quarter tone next to it.
    pub fn quarter_tones(&self) -> i8 {
        self.pitch
            .name
            .alter
            .saturating_mul(2)
            .saturating_add(self.cents.signum())
    }
}

/// A quarter tone apart, from the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Accidental {
    DoubleFlat,
    FlatAndAHalf,
    Flat,
    HalfFlat,
    Natural,
    HalfSharp,
    Sharp,
    SharpAndAHalf,
    DoubleSharp,
}

impl Accidental {
    pub fn of(quarter_tones: i8) -> Self {
        use Accidental::*;
        let all = [
            DoubleFlat,
            FlatAndAHalf,
            Flat,
            HalfFlat,
            Natural,
            HalfSharp,
            Sharp,
            SharpAndAHalf,
            DoubleSharp,
        ];
        all[(quarter_tones.clamp(-4, 4) + 4) as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct NoteMarks {
    pub decorations: Vec<Decoration>,
    /// Before the note, stems up, under one beam if there are several.
    pub graces: Vec<Head>,
    pub grace_slash: bool,
    /// In the order of their verses.
    pub lyrics: Vec<Lyric>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lyric {
    /// The line under the staff, from 0.
    pub verse: usize,
    pub text: String,
    /// A hyphen leads to the verse's next syllable.
    pub hyphen: bool,
    /// The syllable before had a hyphen.
    pub inside_word: bool,
    /// The last note of the melisma that it is held through. An extender runs there, unless a hyphen follows.
    pub held_to: Option<NoteId>,
    pub span: Span,
}

/// A note of the same staff.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NoteId {
    pub bar: usize,
    pub note: usize,
}
