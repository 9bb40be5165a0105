//! What the roll is told, what it keeps, and what it answers.

use std::ops::Range;
use std::sync::Arc;

use super::camera::Camera;
use super::index::NoteIndex;
use crate::source::Span;
use crate::timeline::{Note, Timeline};

/// What to show. Times are in quarter notes.
#[derive(Clone)]
pub struct RollView<'a> {
    /// The notes are indexed again whenever this is a different `Arc`.
    pub timeline: &'a Arc<Timeline>,
    pub playhead: f64,
    pub playing: bool,
    /// The text cursor, counted as the notes' spans are.
    pub cursor: Option<usize>,
    /// Notes to point out, such as one player's: indexes into the timeline's notes, in rising order.
    pub marked: &'a [usize],
    pub loop_range: Option<Range<f64>>,
    /// By voice; voices past its end are heard.
    pub muted: &'a [bool],
}

impl<'a> RollView<'a> {
    /// Stopped at the start, with nothing marked.
    pub fn of(timeline: &'a Arc<Timeline>) -> Self {
        Self {
            timeline,
            playhead: 0.0,
            playing: false,
            cursor: None,
            marked: &[],
            loop_range: None,
            muted: &[],
        }
    }
}

/// What the user asked for.
#[derive(Debug, Clone, PartialEq)]
pub enum RollAction {
    Seek(f64),
    /// Select the text of a note, chord name or syllable.
    Select(Span),
    Loop(Option<Range<f64>>),
    /// Change the text of the note that is written at `span`.
    Transpose {
        span: Span,
        semitones: i32,
    },
    /// Sound a pitch briefly, as this voice would play it.
    Audition {
        pitch: u8,
        voice: u16,
    },
}

pub struct Roll {
    pub(super) index: NoteIndex,
    pub(super) camera: Camera,
    /// The next timeline is another song, not an edit of this one.
    pub(super) fresh: bool,
    /// Off after scrolling by hand during playback, until the next play or seek.
    pub(super) following: bool,
    pub(super) playhead: f64,
    pub(super) playing: bool,
    pub(super) cursor: Option<usize>,
    pub(super) cursor_span: Option<Span>,
    pub(super) drag: Option<Drag>,
}

pub enum Drag {
    Loop { anchor: f64, to: f64 },
    Note { note: Note, from_y: f32, pitch: u8 },
    Keys { pitch: u8 },
    Pan,
}

impl Drag {
    pub fn loop_range(&self) -> Option<Range<f64>> {
        match *self {
            Self::Loop { anchor, to } if anchor != to => Some(anchor.min(to)..anchor.max(to)),
            _ => None,
        }
    }
}
