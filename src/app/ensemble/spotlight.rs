//! The picked player's notes, found in the song as it is performed.

use std::sync::Arc;

use crate::ensemble::{Handout, Part};
use crate::playback::Focus;
use crate::score::Instrument;
use crate::source::Span;
use crate::timeline::{Note, Timeline};

/// The share of their strength that the other players keep behind a louder part.
const BACKGROUND: f32 = 0.4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Listening {
    #[default]
    Louder,
    Alone,
}

pub struct Spotlight {
    /// The one that the other fields point into.
    pub timeline: Arc<Timeline>,
    pub focus: Focus,
    /// Indexes into the timeline's notes, in rising order.
    pub notes: Vec<usize>,
    /// In the order of the text.
    pub spans: Vec<Span>,
}

impl Spotlight {
    pub(super) fn new(
        timeline: &Arc<Timeline>,
        handout: &Handout,
        part: &Part,
        listening: Listening,
    ) -> Self {
        let is_theirs = |note: &Note| {
            let interval = part.playing_at(handout.piece.beats.at(note.start));
            interval
                .is_some_and(|it| i32::from(it.pitch) == i32::from(note.pitch) + handout.transpose)
                && note.instrument != Instrument::Drums
                && !timeline.tracks[usize::from(note.voice)].added
        };
        let (notes, theirs): (_, Vec<&Note>) = timeline
            .notes
            .iter()
            .enumerate()
            .filter(|(_, note)| is_theirs(note))
            .unzip();
        let mut spans: Vec<_> = theirs.iter().map(|note| note.span).collect();
        spans.sort_unstable_by_key(|span| (span.start(), span.end()));
        spans.dedup();
        let focus = Focus {
            notes: theirs.iter().map(|note| (note.start, note.pitch)).collect(),
            others: if listening == Listening::Alone {
                0.0
            } else {
                BACKGROUND
            },
        };
        Self {
            timeline: Arc::clone(timeline),
            focus,
            notes,
            spans,
        }
    }
}
