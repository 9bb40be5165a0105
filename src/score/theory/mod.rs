//! The theory that a score needs: pitches, keys, meters and chords.

pub mod chord;
pub mod chord_quality;
pub mod clef;
pub mod key;
pub mod meter;
pub mod pitch;
pub mod voicing;
