//! A tune as it goes on paper, and the choices in making it.

use super::bar::Bar;
use super::chord_sheet::Chords;
use super::staff::Staff;
use crate::score::{Group, Interval, Paragraph, Text};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Written {
    pub heading: Heading,
    pub bars: Vec<Bar>,
    /// From the top. Each has a measure for every bar.
    pub staves: Vec<Staff>,
    /// Braces, brackets and joined bar lines, the outer before the inner.
    pub groups: Vec<Group>,
    /// The song breaks its own lines. They are broken further only where one does not fit.
    pub has_line_breaks: bool,
    /// In hundredths of the usual size.
    pub scale: Option<u16>,
    /// Every so many bars are numbered; 0 numbers the first of each line. `None` if the song does not say.
    pub bar_numbers: Option<u32>,
    /// Verses under the music, a line each. An empty line parts two verses.
    pub words: Vec<Text>,
    /// Under those.
    pub closing: Vec<Paragraph>,
    /// What a chord sheet shows in place of the staves.
    pub chords: Option<Box<Chords>>,
    /// What could not be kept, in sentences for the user.
    pub losses: Vec<String>,
}

/// A text that the song lacks is empty. The opening tempo is in the first bar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Heading {
    pub title: Text,
    pub subtitles: Vec<Text>,
    pub composer: Text,
    pub arranger: Text,
    pub lyricist: Text,
    pub origin: Text,
    pub rhythm: Text,
    /// The order of the labelled parts, such as `(AB)2C`.
    pub part_order: Text,
    pub copyright: Text,
}

/// Which music to write, and for whom.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    /// Indices into the score's voices, each then on a staff of its own. None means all, set out as the song says.
    pub voices: Vec<usize>,
    /// Notes, keys and chord symbols are written this much higher: a major second for a B flat instrument.
    pub transposition: Interval,
    pub rests: Rests,
}

/// What becomes of several bars in which nobody plays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rests {
    #[default]
    AsWritten,
    /// Under one sign wherever they can be, as in a player's part.
    Gathered,
    Apart,
}
