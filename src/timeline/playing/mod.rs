//! How written notes are played: loudness, ornaments, swing and accompaniment.

pub mod accompaniment;
pub mod bar_finder;
pub mod groove;
pub mod loudness;
pub mod ornaments;
pub mod swing;
pub mod voice;
