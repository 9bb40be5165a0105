//! Keys as they were pressed, and the notes that they become.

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
pub struct Clock {
    /// The smallest step that it takes, in quarter notes.
    pub tick: f64,
    /// How long a quarter note usually lasts.
    pub seconds: f64,
    /// The finest note value to write, such as 16.
    pub grid: Option<u16>,
}
