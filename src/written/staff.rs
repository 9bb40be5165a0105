//! One staff: its measures, and what reaches from one note to another.

use std::ops::Range;

use super::fingering::Fingering;
use super::note::{Note, NoteId};
use super::signature::{Clef, KeySignature, TimeSignature};
use crate::score::{
    ChordSymbol, Decoration, Dynamic, Frac, Instrument, Interval, Placed, Side, Stretch,
};
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Staff {
    /// The voices on it, the upper first.
    pub parts: Vec<Part>,
    /// Usually five.
    pub lines: u8,
    /// How many lines of lyrics it has. With any, dynamics go above the staff.
    pub verses: usize,
    /// One for each bar.
    pub measures: Vec<Measure>,
    /// These three are in the order of the bars that they start in.
    pub ties: Vec<Tie>,
    pub slurs: Vec<Slur>,
    pub spanners: Vec<Line>,
    pub fingering: Option<Fingering>,
}

impl Staff {
    pub fn note(&self, id: NoteId) -> &Note {
        &self.measures[id.bar].notes[id.note]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Part {
    /// Its index in the score.
    pub voice: usize,
    /// Before the first line, and before the others. Either may be empty.
    pub name: String,
    pub short_name: String,
    pub instrument: Instrument,
    /// From the pitch on paper to the one that sounds, at the start.
    pub transposition: Interval,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Measure {
    /// What holds at its start, a change there included: what a line that starts here shows.
    pub clef: Clef,
    pub key: KeySignature,
    /// `None` in free meter.
    pub time: Option<TimeSignature>,
    /// In the order of time. The first measure has none at its start.
    pub changes: Vec<Change>,
    /// Voice by voice and layer by layer, each in the order of time. Empty where a voice has ended.
    pub notes: Vec<Note>,
    /// Of `notes`. A beam starts and ends on a note with flags, and may pass over rests.
    pub beams: Vec<Range<usize>>,
    pub tuplets: Vec<Tuplet>,
    /// In the order of time. One at the bar's length belongs to the closing bar line.
    pub marks: Vec<Placed<Mark>>,
    /// Changes of what plays it.
    pub instruments: Vec<Placed<Instrument>>,
    pub span: Span,
}

impl Measure {
    pub fn clef_at(&self, offset: Frac) -> Clef {
        let begun = self
            .changes
            .partition_point(|change| change.offset <= offset);
        self.changes[..begun]
            .iter()
            .rev()
            .take(64)
            .find_map(|change| change.clef)
            .unwrap_or(self.clef)
    }

    /// The notes of each voice and layer.
    pub fn strands(&self) -> impl Iterator<Item = &[Note]> {
        self.notes
            .chunk_by(|a, b| (a.voice, a.layer) == (b.voice, b.layer))
    }
}

/// Drawn before the notes at its offset. Only what changes is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    pub offset: Frac,
    pub clef: Option<Clef>,
    /// The old one, and the new.
    pub key: Option<(KeySignature, KeySignature)>,
    pub time: Option<TimeSignature>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tuplet {
    /// Of the measure's notes.
    pub notes: Range<usize>,
    /// The number to print: so many notes in the time of `time`.
    pub number: u8,
    pub time: u8,
    /// No beam shows where it starts and ends.
    pub bracket: bool,
    pub above: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// `None` is "N.C.". The text follows the symbol: "(Em)", or mostly nothing.
    Chord(Option<ChordSymbol>, String),
    Dynamic(Dynamic),
    Words(Side, String),
    OnBarLine(Decoration),
    /// Extra room before the notes at this moment.
    Gap,
}

/// Each end is a note and one of its heads. One that leads over a repeat or jump lacks an end, and is drawn short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tie {
    pub from: Option<(NoteId, usize)>,
    pub to: Option<(NoteId, usize)>,
    pub above: bool,
    pub dotted: bool,
}

/// Within one voice and layer, to a later note.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slur {
    pub from: NoteId,
    pub to: NoteId,
    pub above: bool,
    pub dotted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Moment {
    pub bar: usize,
    pub offset: Frac,
}

/// A hairpin, or another line that runs along the staff.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Line {
    pub kind: LineKind,
    pub from: Moment,
    /// It stops short of the note here, or at the closing bar line.
    pub to: Moment,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LineKind {
    Crescendo,
    Diminuendo,
    Other(Stretch),
}
