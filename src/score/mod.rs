//! The music as written, whatever notation it was written in, and the theory that it needs.

mod bars;
mod chord_sheet;
mod decoration;
mod dialect;
mod event;
mod form;
mod frac;
mod instrument;
mod print;
mod style;
mod theory;
mod voice;

pub use bars::BarPlace;
pub use chord_sheet::{BarCell, BarRow, ChordSheet, Passage, Piece, SheetLine, SheetMark};
pub use decoration::Decoration;
pub use dialect::Dialect;
pub use event::{
    Backing, Direction, DrumStroke, Dynamic, Event, Marks, Placed, Shown, Sound, Syllable, Tone,
    Tuplet,
};
pub use form::{Ending, Form, Jump, JumpKind, Repeat};
pub use frac::{Frac, gcd};
pub use instrument::Instrument;
pub use print::{
    Break, Field, Group, GroupKind, HeadShape, Landmark, Look, MeterSign, Paper, Paragraph,
    ParagraphKind, Print, RepeatKind, RepeatSign, Setting, Side, Signature, Stem, Stretch,
    TempoMark, Text,
};
pub use style::Style;
pub use theory::chord::ChordSymbol;
pub use theory::chord_quality::Remark;
pub use theory::clef::Clef;
pub use theory::key::{Key, Mode};
pub use theory::meter::{Meter, length_name};
pub use theory::pitch::{Interval, NoteName, Pitch, transposed_names};
pub use theory::voicing::{Voicer, Voicing};
pub use voice::{BarLine, Drum, Measure, Voice};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Score {
    pub title: String,
    pub composer: String,
    pub arranger: String,
    /// The kind of tune, such as "reel".
    pub rhythm: String,
    /// Quarter notes a minute, until a [`Direction::Tempo`].
    pub tempo: Frac,
    pub style: Option<Style>,
    pub voices: Vec<Voice>,
    pub paper: Paper,
    /// For a chart or a song sheet.
    pub sheet: Option<ChordSheet>,
    /// Its note values, beams and bars are the author's own, and go on paper as they are.
    pub verbatim: bool,
    /// `None` unless the song is written in numbers.
    pub dialect: Option<Dialect>,
}

impl Score {
    /// The one that it starts in. A chord sheet has one only if it says so.
    pub fn key(&self) -> Option<Key> {
        let first = self.voices.iter().find_map(|voice| voice.measures.first());
        (self.sheet.as_ref()).map_or(first.map(|measure| measure.key), |sheet| sheet.key)
    }
}

impl Default for Score {
    fn default() -> Self {
        Self {
            title: String::new(),
            composer: String::new(),
            arranger: String::new(),
            rhythm: String::new(),
            tempo: Frac::whole(120),
            style: None,
            voices: Vec::new(),
            paper: Paper::default(),
            sheet: None,
            verbatim: false,
            dialect: None,
        }
    }
}
