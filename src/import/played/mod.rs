//! From keys going down and up to written notes. MIDI files and recordings from a keyboard both come this way.

pub(super) mod bars;
pub(super) mod key;
pub(super) mod measures;
pub(super) mod melodies;
mod onsets;
mod releases;
pub mod take;

use crate::score::Frac;

/// A note as it was played. Times are in quarter notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Press {
    pub start: f64,
    pub end: f64,
    pub pitch: u8,
    pub velocity: u8,
}

/// A note as it will be written. A grace note has no length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    pub start: Frac,
    pub end: Frac,
    pub pitch: u8,
    pub velocity: u8,
}

/// What the quantiser needs to know of the clock that the notes were played against.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// The smallest step that it takes, in quarter notes.
    pub tick: f64,
    /// How long a quarter note usually lasts.
    pub seconds: f64,
    /// The finest note value to write, such as 16.
    pub grid: Option<u16>,
}

/// `presses` are in the order of their starts, and so are the notes.
pub(super) fn quantise(presses: &[Press], beats: &bars::Bars, clock: Clock) -> Quantised {
    let fit = onsets::fit(presses, beats, clock);
    Quantised {
        notes: releases::notes(presses, &fit, beats, clock),
        is_exact: fit.is_exact,
    }
}

pub(super) struct Quantised {
    pub notes: Vec<Note>,
    /// The notes start on their beats to the tick, as when a program made them.
    pub is_exact: bool,
}
