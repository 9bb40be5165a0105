//! What the sequencer plays into.

use crate::score::Instrument;

/// A pitch in one voice. The sequencer never starts a tone that is already sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tone {
    pub voice: usize,
    pub instrument: Instrument,
    pub pitch: u8,
    /// The MIDI channel to use if it is free: the one that an exported file would have.
    pub channel: u8,
}

/// Something that sounds tones. Implementations neither lock nor allocate.
pub trait Sink {
    /// `gain` is the voice's level in the mix, from 0 to 1.
    fn note_on(&mut self, tone: Tone, velocity: u8, gain: f32);
    fn note_off(&mut self, tone: Tone);
    /// Changes the level of a tone that is sounding.
    fn set_gain(&mut self, tone: Tone, gain: f32);
    fn set_volume(&mut self, volume: f32);
}
