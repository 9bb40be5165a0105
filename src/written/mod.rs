//! What goes on paper. [`Written`] settles every musical question, so that whoever draws it does only geometry.
//!
//! It is a table: a [`Bar`] for each column, a [`Staff`] for each row, and a [`Measure`] in each cell. Times are
//! quarter notes from the start of their bar. A *position* counts lines and spaces up from the middle line: the
//! five lines are at -4, -2, 0, 2 and 4.

mod bar;
mod build;
mod chart;
mod chord_sheet;
mod chords;
mod fair;
mod fingering;
mod note;
pub mod numbered;
mod signature;
pub mod signs;
mod staff;
mod tablature;
#[cfg(test)]
mod tests;
mod tune;
mod value;

pub use bar::{Bar, Ending, Signpost};
pub use chord_sheet::{ChordOptions, Chords};
pub use fair::{Engraving, has_common_form, is_bar_rest, is_overlong};
pub use fingering::Finger;
pub use note::NoteId;
pub use note::{Accidental, Head, Note, NoteKind};
pub use signature::{Clef, ClefSign, KeySignature, TimeSignature};
pub use staff::{Change, Line, LineKind, Mark, Measure, Moment, Slur, Staff, Tie, Tuplet};
pub use tune::{Choice, Heading, Rests, Written};
pub use value::NoteValue;

use crate::score::Score;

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
