//! Playing music in: a take from the MIDI keyboard, against the metronome, written at the cursor.

mod place;
mod tape;
#[cfg(test)]
mod tests;

use crate::playback::Practice;
pub use place::Place;
pub use tape::Tape;

pub struct Recording {
    pub place: Place,
    pub tape: Tape,
    /// The document and its revision when the take began.
    pub text: (u64, u64),
    /// To be brought back afterwards.
    pub practice: Practice,
}
