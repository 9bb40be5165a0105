//! What the ensemble view is told, what it keeps, and what it answers.

use std::sync::Arc;

use super::solving::Solver;
use super::spotlight::{Listening, Spotlight};
use crate::ensemble::{Names, Rules, Set};
use crate::song::Song;

/// What to show. Times are in quarter notes.
pub struct EnsembleInput<'a> {
    /// Solved again whenever this is a different `Arc`.
    pub song: &'a Arc<Song>,
    /// The semitones that playback adds to the song.
    pub transpose: i32,
    pub playhead: f64,
    pub playing: bool,
}

pub enum EnsembleAction {
    Seek(f64),
    /// Make this the playback's transposition, in place of [`EnsembleInput::transpose`].
    Transpose(i32),
    /// Offer to save a hand-out under this name and extension.
    Save {
        stem: String,
        extension: &'static str,
        bytes: Vec<u8>,
    },
    /// Offer to save the players' parts of [`EnsembleView::handout`].
    SaveParts,
}

#[derive(Default)]
pub struct EnsembleView {
    pub(super) rules: Rules,
    pub(super) set: Set,
    pub(super) names: Names,
    /// The seat of the player to listen to.
    pub(super) picked: Option<usize>,
    pub(super) listening: Listening,
    pub(super) solver: Solver,
    pub(super) spotlight: Option<Spotlight>,
    pub(super) lanes: Lanes,
}

#[derive(Default)]
pub struct Lanes {
    pub(super) playhead: f64,
    pub(super) playing: bool,
    /// After scrolling by hand during playback, until it stops.
    pub(super) roaming: bool,
    pub(super) offset: f32,
}
