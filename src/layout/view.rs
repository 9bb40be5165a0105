//! The ways in which a song can be shown.

use super::flow::Flow;
use super::numbered;
use super::style::Style;
use super::tune::engrave;
use crate::fingering::Tab;
use crate::score::{Dialect, Score};
use crate::written::{Choice, ChordOptions, Written};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum View {
    /// The one that is nearest to how the song is written.
    #[default]
    Natural,
    Staff,
    /// With no dialect it is the song's own, or else jianpu.
    Numbered(Option<Dialect>),
    Chords,
}

/// What helps a player to read a view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Aids {
    /// Under the staff.
    pub tab: Option<Tab>,
    pub chords: ChordOptions,
}

impl View {
    /// What a user can choose between, by name.
    pub const CHOICES: [(Self, &str); 4] = [
        (Self::Staff, "Staff"),
        (Self::Numbered(Some(Dialect::Jianpu)), "Jianpu"),
        (Self::Numbered(Some(Dialect::NotAngka)), "Not angka"),
        (Self::Chords, "Chords"),
    ];

    /// The one of [`Self::CHOICES`] that it means for this song.
    pub fn of(self, score: &Score) -> Self {
        match self {
            Self::Natural if score.sheet.is_some() => Self::Chords,
            Self::Natural if score.dialect.is_none() => Self::Staff,
            Self::Natural | Self::Numbered(None) => Self::Numbered(Some(dialect_of(score))),
            chosen => chosen,
        }
    }

    /// What it shows of the score, with those of the `aids` that it has a place for.
    pub fn write(self, score: &Score, choice: &Choice, aids: Aids) -> Written {
        let view = self.of(score);
        if view == Self::Chords {
            return Written::as_chords(score, choice, aids.chords);
        }
        let mut written = Written::chosen(score, choice);
        if let (Self::Staff, Some(tab)) = (view, aids.tab) {
            written.add_fingering(tab);
        }
        written
    }

    /// `written` is what [`Self::write`] gave.
    pub fn lay_out(self, score: &Score, written: &Written, style: &Style) -> Flow {
        match self.of(score) {
            Self::Numbered(Some(dialect)) => numbered::engrave(written, dialect, None, style),
            _ => engrave(written, style),
        }
    }
}

/// The song's own, or else jianpu.
pub fn dialect_of(score: &Score) -> Dialect {
    score.dialect.unwrap_or(Dialect::Jianpu)
}
