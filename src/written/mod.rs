//! What goes on paper. [`Written`] settles every musical question, so that whoever draws it does only geometry.
//!
//! It is a table: a [`Bar`] for each column, a [`Staff`] for each row, and a [`Measure`] in each cell. Times are
//! quarter notes from the start of their bar. A *position* counts lines and spaces up from the middle line: the
//! five lines are at -4, -2, 0, 2 and 4.

mod bar;
mod build;
mod chart;
mod chords;
mod fair;
mod fingering;
mod note;
pub mod numbered;
mod signature;
pub mod signs;
mod staff;
#[cfg(test)]
mod tests;
mod value;

pub use bar::{Bar, Ending, Signpost};
pub use chords::{ChordOptions, Chords};
pub use fair::{Engraving, has_common_form, is_bar_rest, is_overlong};
pub use fingering::{Finger, Fingering};
pub use note::{Accidental, Head, Lyric, Note, NoteKind};
pub use signature::{Clef, ClefSign, KeySignature, TimeSignature};
pub use staff::{
    Change, Line, LineKind, Mark, Measure, Moment, NoteId, Part, Slur, Staff, Tie, Tuplet,
};
pub use value::NoteValue;

use crate::score::{Group, Interval, Paragraph, Score, Text};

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

impl Written {
    pub fn of(score: &Score) -> Self {
        Self::chosen(score, &Choice::default())
    }

    pub fn chosen(score: &Score, choice: &Choice) -> Self {
        if score.verbatim {
            return build::written(score, choice);
        }
        let mut fair = Engraving::of(score).in_note_values();
        let mut written = chart::on_two_staves(&mut fair.score, choice)
            .unwrap_or_else(|| build::written(&fair.score, choice));
        written.losses.extend(fair.losses);
        written
    }
}
