//! A chord sheet as it goes on paper.

use std::collections::HashMap;

use crate::fingering::{Frets, Fretted};
use crate::score::{ChordSheet, ChordSymbol, Meter, Placed};
use crate::source::Span;
use crate::written::bar::Signpost;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ChordOptions {
    pub two_columns: bool,
    pub diagrams: Option<Fretted>,
    /// Degrees of the key stand in place of the chords' letters.
    pub nashville: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chords {
    /// A cell's measure is a written bar, and a change of key is one of the shapes.
    pub sheet: ChordSheet,
    /// The written bar of each mark and syllable of the sung lines.
    pub bars: HashMap<Span, usize>,
    pub meter: Option<Meter>,
    pub tempo: Option<Placed<Signpost>>,
    /// In the order of their first use.
    pub diagrams: Vec<(ChordSymbol, Frets)>,
    pub options: ChordOptions,
}
