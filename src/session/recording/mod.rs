//! Playing music in: a take from the MIDI keyboard, against the metronome, written at the cursor.

mod place;
mod tape;
#[cfg(test)]
mod tests;

use crate::playback::Practice;
use place::Place;
use tape::Tape;

pub struct Recording {
    place: Place,
    tape: Tape,
    /// The document and its revision when the take began.
    text: (u64, u64),
    /// To be brought back afterwards.
    practice: Practice,
}
