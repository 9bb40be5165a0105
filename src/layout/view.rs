//! The ways in which a song can be shown.

use super::{Flow, Style, engrave, numbered};
use crate::score::{Dialect, Score};
use crate::written::Written;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum View {
    /// The one that is nearest to how the song is written.
    #[default]
    Natural,
    Staff,
    /// With no dialect it is the song's own, or else jianpu.
    Numbered(Option<Dialect>),
}

impl View {
    /// What a user can choose between, by name.
    pub const CHOICES: [(Self, &str); 3] = [
        (Self::Staff, "Staff"),
        (Self::Numbered(Some(Dialect::Jianpu)), "Jianpu"),
        (Self::Numbered(Some(Dialect::NotAngka)), "Not angka"),
    ];

    /// The one of [`Self::CHOICES`] that it means for this song.
    pub fn of(self, score: &Score) -> Self {
        match self {
            Self::Natural if score.dialect.is_none() => Self::Staff,
            Self::Natural | Self::Numbered(None) => Self::Numbered(Some(dialect_of(score))),
            chosen => chosen,
        }
    }

    /// `written` is the score, or the part of it that is wanted.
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
