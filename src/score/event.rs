//! What stands inside a measure.

use smallvec::SmallVec;

use super::decoration::Decoration;
use super::frac::Frac;
use super::instrument::Instrument;
use super::print::Print;
use super::theory::chord::ChordSymbol;
use super::theory::pitch::Pitch;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Event {
    /// From the start of the measure.
    pub offset: Frac,
    /// How far time moves on, tuplets counted in. Zero for tones that sound on under what follows.
    pub length: Frac,
    pub sound: Sound,
    /// 0, or which of the melodies laid over the measure this belongs to.
    pub layer: u8,
    pub tuplet: Option<Tuplet>,
    /// Written in one group with the event before it.
    pub beamed: bool,
    pub slurs_opened: u8,
    pub slurs_closed: u8,
    pub span: Span,
    /// Boxed because most notes have none.
    marks: Option<Box<Marks>>,
}

impl Event {
    pub fn new(offset: Frac, length: Frac, sound: Sound, span: Span) -> Self {
        Self {
            offset,
            length,
            sound,
            layer: 0,
            tuplet: None,
            beamed: false,
            slurs_opened: 0,
            slurs_closed: 0,
            span,
            marks: None,
        }
    }

    /// A length in this event as its note value shows it, without the tuplet.
    pub fn as_printed(&self, length: Frac) -> Frac {
        self.tuplet.map_or(length, |tuplet| {
            length * Frac::new(tuplet.notes.into(), tuplet.time.into())
        })
    }

    pub fn tones(&self) -> &[Tone] {
        match &self.sound {
            Sound::Tones(tones) => tones,
            _ => &[],
        }
    }

    pub fn tones_mut(&mut self) -> &mut [Tone] {
        match &mut self.sound {
            Sound::Tones(tones) => tones,
            _ => &mut [],
        }
    }

    pub fn marks(&self) -> &Marks {
        static NONE: Marks = Marks {
            decorations: Vec::new(),
            graces: Vec::new(),
            verses: Vec::new(),
            passing_words: Vec::new(),
            held_verses: 0,
            grace_slash: false,
            dotted_slurs: 0,
        };
        self.marks.as_deref().unwrap_or(&NONE)
    }

    pub fn has_fermata(&self) -> bool {
        let is_fermata = |decoration: &Decoration| decoration.played() == Decoration::Fermata;
        (self.marks.as_ref()).is_some_and(|marks| marks.decorations.iter().any(is_fermata))
    }

    pub fn marks_mut(&mut self) -> &mut Marks {
        self.marks.get_or_insert_default()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sound {
    Tones(SmallVec<[Tone; 1]>),
    Rest,
    /// A rest that is not printed.
    Space,
    /// Lengthens whatever was played last, which after a repeat or jump is not what was written last.
    Hold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tone {
    pub pitch: Pitch,
    /// Usually the event's own, but a tone may stop sooner or ring on, even past the bar line.
    pub length: Frac,
    /// Joined to the same pitch in the next event played.
    pub tied: bool,
    pub dotted_tie: bool,
    pub accidental: Shown,
    /// Hundredths of a semitone above `pitch`.
    pub cents: i8,
    pub span: Span,
}

/// Whether a tone's accidental is printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Shown {
    #[default]
    IfNeeded,
    Always,
    InBrackets,
}

impl Tone {
    pub fn new(pitch: Pitch, length: Frac, span: Span) -> Self {
        Self {
            pitch,
            length,
            tied: false,
            dotted_tie: false,
            accidental: Shown::IfNeeded,
            cents: 0,
            span,
        }
    }
}

/// `notes` in the time of `time`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tuplet {
    pub notes: u8,
    pub time: u8,
    pub first: bool,
    pub last: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Marks {
    pub decorations: Vec<Decoration>,
    /// Their lengths count only against each other: 1 is the usual one.
    pub graces: Vec<Tone>,
    /// One entry for each verse written under this note.
    pub verses: Vec<Option<Syllable>>,
    /// Words that have no note, each so far into this one. Those at its start lead up to its own syllable.
    pub passing_words: Vec<Placed<Syllable>>,
    /// A bit for each verse whose last syllable is held through this note.
    pub held_verses: u32,
    pub grace_slash: bool,
    /// How many of the slurs opened here are dotted.
    pub dotted_slurs: u8,
}

impl Marks {
    #[inline]
    pub fn is_empty(&self) -> bool {
        let Self {
            decorations,
            graces,
            verses,
            passing_words,
            held_verses: 0,
            grace_slash: false,
            dotted_slurs: 0,
        } = self
        else {
            return false;
        };
        decorations.is_empty() && graces.is_empty() && verses.is_empty() && passing_words.is_empty()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Syllable {
    pub text: String,
    /// The word goes on in the next syllable.
    pub hyphen: bool,
    pub starts_line: bool,
    pub span: Span,
}

/// Something at a moment of a measure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Placed<T> {
    pub offset: Frac,
    pub what: T,
    pub span: Span,
}

/// Holds from its place onwards, in the order played.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Quarter notes a minute, for all voices.
    Tempo(Frac),
    Dynamic(Dynamic),
    /// Lasts until `HairpinEnd` or the next dynamic; with neither, to the end of the bar.
    Crescendo,
    Diminuendo,
    HairpinEnd,
    Instrument(Instrument),
    /// `None` is "no chord".
    Chord(Option<ChordSymbol>),
    Backing(Backing),
    /// Above the staff.
    Words(String),
    Print(Print),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dynamic {
    Pppp,
    Ppp,
    Pp,
    P,
    Mp,
    #[default]
    Mf,
    F,
    Ff,
    Fff,
    Ffff,
}

impl Dynamic {
    /// Those that sound different from each other.
    pub const ALL: [Self; 8] = [
        Self::Ppp,
        Self::Pp,
        Self::P,
        Self::Mp,
        Self::Mf,
        Self::F,
        Self::Ff,
        Self::Fff,
    ];

    pub fn name(self) -> &'static str {
        [
            "pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff",
        ][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|level| level.name().eq_ignore_ascii_case(name))
    }
}

/// A song's own wishes for its accompaniment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Backing {
    Chords(bool),
    Drums(bool),
    ChordInstrument(Instrument),
    BassInstrument(Instrument),
    /// Strokes that share a bar, each with its share: `f` bass, `c` chord, `b` both, `g`–`j` one tone, `z` rest.
    ChordPattern(Vec<(char, u8)>),
    DrumPattern(Vec<DrumStroke>),
}

/// A General MIDI drum and its velocity, or else a rest, with its share of the bar.
pub type DrumStroke = (Option<(u8, u8)>, u8);
