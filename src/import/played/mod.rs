//! From keys going down and up to written notes. MIDI files and recordings from a keyboard both come this way.

pub(super) mod bars;
pub(super) mod key;
pub(super) mod measures;
pub(super) mod melodies;
mod onsets;
mod press;
mod releases;
pub mod take;

pub use press::{Note, Press};

pub use press::Clock;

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
