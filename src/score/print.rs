//! What a song says only to the eye. None of it changes a note that is played.

use std::ops::Range;

use super::decoration::Decoration;
use super::frac::Frac;
use super::theory::clef::Clef;
use super::theory::key::Key;
use super::theory::meter::Meter;
use super::theory::pitch::{Interval, NoteName};
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Text {
    pub text: String,
    pub span: Span,
}

impl Text {
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self {
            text: text.into(),
            span,
        }
    }
}

/// What stands around the music, besides the title, composer and rhythm, and how the staves are set out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Paper {
    pub title_span: Span,
    pub composer_span: Span,
    pub subtitles: Vec<Text>,
    /// In the order written.
    pub fields: Vec<(Field, Text)>,
    /// The opening tempo, if the song states one.
    pub tempo: Option<TempoMark>,
    /// Such as `(AB)2C`.
    pub part_order: Option<Text>,
    /// Between the heading and the music.
    pub before: Vec<Paragraph>,
    /// Verses printed under the music, a line each.
    pub words: Vec<Text>,
    pub after: Vec<Paragraph>,
    /// In hundredths of the usual size.
    pub scale: Option<u16>,
    /// Every so many bars are numbered; 0 numbers the first of each line.
    pub bar_numbers: Option<u32>,
    /// From the top, the voices on each staff. Empty gives every voice its own; else a voice left out is not printed.
    pub staves: Vec<Vec<usize>>,
    pub groups: Vec<Group>,
}

impl Paper {
    pub fn field(&self, wanted: Field) -> impl Iterator<Item = &Text> {
        let fields = self.fields.iter();
        fields
            .filter(move |(field, _)| *field == wanted)
            .map(|(_, text)| text)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Origin,
    Area,
    Book,
    Discography,
    File,
    Group,
    History,
    Notes,
    Source,
    Transcriber,
    Lyricist,
    Copyright,
}

/// Neighbouring staves that belong together. Groups may nest.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    pub staves: Range<usize>,
    pub kind: GroupKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GroupKind {
    Brace,
    Bracket,
    /// Bar lines run on from each staff to the next.
    BarLines,
}

/// A line of words that has the page's width to itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Paragraph {
    pub text: String,
    pub kind: ParagraphKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ParagraphKind {
    Left,
    Centred,
    /// A title inside the tune.
    Subtitle,
}

/// "Allegro ♩ = 120".
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TempoMark {
    pub words: String,
    /// The lengths that add up to one beat. Empty if there are only words.
    pub beat: Vec<Frac>,
    /// With no beat, the quarter notes that the words are played at, or zero.
    pub per_minute: Frac,
    pub span: Span,
}

impl TempoMark {
    /// Quarter notes a minute. Zero if it leaves the tempo as it is.
    pub fn qpm(&self) -> Frac {
        self.per_minute
            * self
                .beat
                .iter()
                .copied()
                .reduce(|sum, part| sum + part)
                .unwrap_or(Frac::ONE)
    }

    /// Counted in the meter's beat if that gives a whole number, else in quarter notes.
    pub fn plain(qpm: Frac, beat: Option<Frac>) -> Self {
        let beat = beat
            .filter(|&beat| (qpm / beat).is_whole())
            .unwrap_or(Frac::ONE);
        Self {
            beat: vec![beat],
            per_minute: qpm / beat,
            ..Self::default()
        }
    }
}

/// How a voice's staff shows its key, meter, clef and notes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Look {
    /// From the pitch on paper to the one that sounds. An octave that the clef shows is not in it.
    pub transposition: Interval,
    pub signature: Signature,
    pub meter_sign: MeterSign,
    /// The [`steps`](super::theory::pitch::Pitch::steps) of the note on the middle line, if not the clef's own.
    pub middle: Option<i8>,
    pub stem: Option<Stem>,
    /// If not five.
    pub lines: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Signature {
    #[default]
    OfKey,
    /// The music is in no key.
    None,
    /// Quarter tones up for each letter from C, as on paper.
    Explicit([i8; 7]),
    /// Highland pipes: F and C are sharp, whether or not that is shown.
    Pipes { shown: bool },
}

impl Signature {
    pub fn transposed(self, interval: Interval) -> Self {
        match self {
            Self::Pipes { .. } if interval.semitones % 12 != 0 => Self::OfKey,
            Self::Explicit(alterations) => {
                let mut moved = [0; 7];
                for (step, quarters) in (0..).zip(alterations) {
                    let name = NoteName {
                        step,
                        alter: quarters / 2,
                    }
                    .transposed(interval);
                    moved[usize::from(name.step)] = 2 * name.alter + quarters % 2;
                }
                Self::Explicit(moved)
            }
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum MeterSign {
    #[default]
    Numbers,
    Common,
    Cut,
    /// The terms of the upper number, as in 2+2+3, and then zeros.
    Sum([u8; 8]),
    /// Bars may be in either meter, and both are shown.
    Either(Meter, Meter),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stem {
    Up,
    Down,
}

/// All that holds from a moment inside a measure. The next measure states its own again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Setting {
    pub key: Key,
    pub clef: Clef,
    pub meter: Option<Meter>,
    pub look: Look,
}

impl Setting {
    pub fn key_on_paper(self) -> Key {
        self.key.transposed(-self.look.transposition)
    }
}

/// Something printed at a moment of a measure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Print {
    Annotation(Side, String),
    /// What follows the chord symbol at this moment but is not played, such as "(Em)".
    OtherChord(String),
    /// The name of a part or section.
    Label(String),
    /// With the song's own words for it, or none for the usual sign.
    Landmark(Landmark, String),
    /// Over the bar line at this moment.
    OnBarLine(Decoration),
    Tempo(TempoMark),
    Change(Setting),
    Start(Stretch),
    Stop(Stretch),
    /// This measure and those after it are so many bars of rest under one sign.
    BarsOfRest(u32),
    /// Extra room before the next note.
    Gap,
    Break(Break),
    /// Above the line that starts here.
    Paragraph(Paragraph),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Above,
    Below,
    /// Of the note head.
    Left,
    Right,
    /// Wherever there is room.
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Landmark {
    Segno,
    Coda,
    ToCoda,
    Fine,
    DaCapo,
    DalSegno,
}

impl Landmark {
    pub fn words(self) -> &'static str {
        ["Segno", "Coda", "To Coda", "Fine", "D.C.", "D.S."][self as usize]
    }
}

/// A line that runs along several notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stretch {
    /// With its trill sign.
    Trill,
    Pedal,
    /// 8va
    OctaveUp,
    /// 8vb
    OctaveDown,
    Glissando,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Break {
    Line,
    Page,
}

/// A repeat sign or an ending as the song has it, whatever the [`Form`](super::form::Form) makes of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RepeatSign {
    /// The measure that it stands before.
    pub at: usize,
    pub kind: RepeatKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RepeatKind {
    /// Each with the number of passes that it asks for.
    Open(u32),
    Close(u32),
    Ending(Vec<u32>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum HeadShape {
    #[default]
    Normal,
    Cross,
    CircledCross,
    Diamond,
    Triangle,
    Slash,
}
