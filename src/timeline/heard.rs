//! The music as heard.

use super::tempo::TempoMap;
use super::verses::Sung;
use crate::score::{ChordSymbol, Frac, Instrument, Key, Meter, Syllable};
use crate::source::Span;

/// All times are in quarter notes from the start, and every list is in the order of time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timeline {
    pub title: String,
    /// The score's voices, then the accompaniment's.
    pub tracks: Vec<Track>,
    pub notes: Vec<Note>,
    pub tempos: TempoMap,
    pub bars: Vec<Bar>,
    pub lyrics: Vec<Lyric>,
    pub chords: Vec<Chord>,
    pub verses: Sung,
    /// Of the last note or rest.
    pub end: Frac,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    pub name: String,
    /// The one it starts with; each note says what plays it.
    pub instrument: Instrument,
    /// The MIDI channel that the song asks for, from 0.
    pub channel: Option<u8>,
    /// Made by the performer, not written in the song.
    pub added: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    pub start: Frac,
    pub length: Frac,
    pub span: Span,
    /// Index into [`Timeline::lyrics`].
    pub lyric: Option<u32>,
    /// Index into [`Timeline::tracks`].
    pub voice: u16,
    pub instrument: Instrument,
    pub pitch: u8,
    pub velocity: u8,
    /// A grace note, part of an ornament, or accompaniment.
    pub added: bool,
}

impl Note {
    pub fn end(&self) -> Frac {
        self.start + self.length
    }
}

/// A measure as played. One that a repeat sign splits appears as two with the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bar {
    pub start: Frac,
    pub length: Frac,
    /// Its number on the page, the same on every pass; a pickup is 0.
    pub number: u32,
    /// How much of a full bar lies before its start: more than zero for a pickup.
    pub lead: Frac,
    pub meter: Option<Meter>,
    pub key: Key,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lyric {
    pub start: Frac,
    pub length: Frac,
    pub voice: u16,
    pub syllable: Syllable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chord {
    pub start: Frac,
    /// `None` is "no chord".
    pub symbol: Option<ChordSymbol>,
    pub span: Span,
}

impl Timeline {
    /// Chord symbols count, since they can be played.
    pub fn has_notes(&self) -> bool {
        !self.notes.is_empty() || !self.chords.is_empty()
    }

    pub fn seconds(&self) -> f64 {
        self.tempos.seconds_at(self.end.to_f64())
    }

    /// The bar that `quarters` lies in; past the end, the last.
    pub fn bar_at(&self, quarters: f64) -> Option<&Bar> {
        self.bars.get(
            self.bars
                .partition_point(|bar| bar.start.to_f64() <= quarters)
                .saturating_sub(1),
        )
    }

    /// "Bar 3, beat 2 and 1/2".
    pub fn place_name(&self, time: Frac) -> String {
        let (number, beat) = self.bar_at(time.to_f64()).map_or((1, Frac::ZERO), |bar| {
            let beat = bar.meter.unwrap_or_default().beat();
            (bar.number, (time - bar.start + bar.lead) / beat)
        });
        let bar = match number {
            0 => "Pickup".to_owned(),
            _ => format!("Bar {number}"),
        };
        let (whole, part) = (beat.floor() + 1, beat - Frac::from(beat.floor()));
        if part.is_zero() {
            format!("{bar}, beat {whole}")
        } else {
            format!("{bar}, beat {whole} and {part}")
        }
    }
}
