//! A timeline made ready for the audio thread.

use std::sync::Arc;

use crate::timeline::{Channels, Note, Timeline};

#[derive(Default)]
pub struct Music {
    pub timeline: Arc<Timeline>,
    pub channels: Channels,
    /// Bounds the search for notes that began earlier and still sound.
    longest_note: f64,
}

impl Music {
    pub fn new(timeline: Arc<Timeline>) -> Self {
        let longest_note = timeline
            .notes
            .iter()
            .map(|note| note.length.to_f64())
            .fold(0.0, f64::max);
        Self {
            channels: Channels::new(&timeline.tracks),
            timeline,
            longest_note,
        }
    }

    /// The index of the first note that starts after `place`.
    pub fn first_after(&self, place: f64) -> usize {
        self.timeline
            .notes
            .partition_point(|note| note.start.to_f64() <= place)
    }

    pub fn sounding_at(&self, place: f64) -> impl Iterator<Item = &Note> {
        let near = self.first_after(place - self.longest_note - 1.0)..self.first_after(place);
        self.timeline.notes[near]
            .iter()
            .filter(move |note| note.end().to_f64() > place)
    }
}
