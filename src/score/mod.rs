//! The music as written, whatever notation it was written in, and the theory that it needs.

mod bars;
mod chord;
mod chord_quality;
mod chord_sheet;
mod dialect;
mod event;
mod form;
mod frac;
mod instrument;
mod key;
mod meter;
mod pitch;
mod print;
mod voicing;

pub use bars::BarPlace;
pub use chord::{ChordSymbol, Remark};
pub use chord_sheet::{BarCell, BarRow, ChordSheet, Passage, Piece, SheetLine, SheetMark};
pub use dialect::Dialect;
pub use event::{
    Backing, Decoration, Direction, DrumStroke, Dynamic, Event, Marks, Placed, Shown, Sound,
    Syllable, Tone, Tuplet,
};
pub use form::{Ending, Form, Jump, JumpKind, Repeat};
pub use frac::{Frac, gcd};
pub use instrument::Instrument;
pub use key::{Key, Mode};
pub use meter::{Meter, length_name};
pub use pitch::{Interval, NoteName, Pitch, transposed_names};
pub use print::{
    Break, Field, Group, GroupKind, HeadShape, Landmark, Look, MeterSign, Paper, Paragraph,
    ParagraphKind, Print, RepeatKind, RepeatSign, Setting, Side, Signature, Stem, Stretch,
    TempoMark, Text,
};
pub use voicing::Voicer;

use crate::source::Span;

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

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Voice {
    /// Empty if the song gives none.
    pub name: String,
    /// The name only tells it from the other voices, and is not printed.
    pub hides_name: bool,
    /// For the lines after the first.
    pub short_name: String,
    pub instrument: Instrument,
    /// The MIDI channel that the song asks for, from 0.
    pub channel: Option<u8>,
    /// Its notes only spell out its chord symbols, so an accompaniment may stand in for them.
    pub spells_chords: bool,
    pub measures: Vec<Measure>,
    pub form: Form,
    /// In order. With none, they are worked out from the form.
    pub repeat_signs: Vec<RepeatSign>,
    /// For a drum voice: the notes that strike another drum than that of their own MIDI number.
    pub drums: Vec<Drum>,
}

impl Voice {
    pub fn drop_prints(&mut self, is_dropped: impl Fn(&Print) -> bool) {
        for measure in &mut self.measures {
            measure.directions.retain(
                |placed| !matches!(&placed.what, Direction::Print(print) if is_dropped(print)),
            );
        }
    }

    /// A key signature does not move a note off its drum.
    pub fn drum(&self, written: Pitch) -> Option<&Drum> {
        let on_its_line =
            |drum: &&Drum| drum.written.steps() == written.steps() && drum.written.name.alter == 0;
        let exact = self
            .drums
            .iter()
            .rfind(|drum| drum.written.midi() == written.midi());
        exact.or_else(|| self.drums.iter().rfind(on_its_line))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Drum {
    pub written: Pitch,
    /// Its General MIDI number.
    pub sound: u8,
    pub head: HeadShape,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Measure {
    /// In the order written, which is the order of time within each layer.
    pub events: Vec<Event>,
    pub directions: Vec<Placed<Direction>>,
    /// As long as what is in it, whatever the meter says.
    pub length: Frac,
    /// `None` in free meter.
    pub meter: Option<Meter>,
    pub key: Key,
    pub clef: Clef,
    pub look: Look,
    pub bar_line: BarLine,
    pub span: Span,
}

impl Measure {
    /// What holds at its start.
    pub fn setting(&self) -> Setting {
        Setting {
            key: self.key,
            clef: self.clef,
            meter: self.meter,
            look: self.look,
        }
    }

    /// What is only for the eye, each with its place.
    pub fn prints(&self) -> impl Iterator<Item = (&Placed<Direction>, &Print)> {
        self.directions
            .iter()
            .filter_map(|placed| match &placed.what {
                Direction::Print(print) => Some((placed, print)),
                _ => None,
            })
    }

    /// Adds an event after all that is there.
    pub fn append(&mut self, length: Frac, sound: Sound, span: Span) -> &mut Event {
        self.span = if self.span.is_empty() {
            span
        } else {
            self.span.to(span)
        };
        let event = Event::new(self.length, length, sound, span);
        self.length += length;
        self.events.push_mut(event)
    }

    /// Fills it up to `length` with a rest.
    pub fn pad_to(&mut self, length: Frac) {
        if self.length < length {
            self.append(length - self.length, Sound::Rest, self.span);
        }
    }
}

/// How a measure is closed. Repeat signs belong to [`Form`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BarLine {
    #[default]
    Single,
    Double,
    Final,
    /// Thick, then thin.
    Opening,
    Dotted,
    Invisible,
}

impl BarLine {
    pub fn ends_section(self) -> bool {
        matches!(self, Self::Double | Self::Final | Self::Opening)
    }
}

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

/// A way for a band to play chord symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Ballad,
    Pop,
    Swing,
    Bossa,
    Waltz,
}

impl Style {
    pub const ALL: [Self; 5] = [
        Self::Ballad,
        Self::Pop,
        Self::Swing,
        Self::Bossa,
        Self::Waltz,
    ];

    pub fn name(self) -> &'static str {
        ["ballad", "pop", "swing", "bossa", "waltz"][self as usize]
    }

    /// By its first word, so that "Bossa nova" is found too.
    pub fn named(name: &str) -> Option<Self> {
        let word = name.split_whitespace().next()?;
        Self::ALL
            .into_iter()
            .find(|style| style.name().eq_ignore_ascii_case(word))
    }
}
