//! What a song asks of an ensemble: when each instrument is busy.

use std::collections::BTreeSet;

use super::beats::Beats;
use crate::score::Instrument;
use crate::timeline::{Note, Timeline};

/// A longest run of beats in which one instrument sounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Interval {
    pub first: u64,
    pub last: u64,
    pub pitch: u8,
}

impl Interval {
    pub fn beats(&self) -> u64 {
        self.last - self.first + 1
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub title: String,
    pub beats: Beats,
    /// In the order of time.
    pub intervals: Vec<Interval>,
}

impl Piece {
    /// `timeline` is the song as written. Drums have no pitch to hold, and are left out.
    pub fn new(timeline: &Timeline) -> Self {
        let beats = Beats::new(&timeline.bars);
        let mut intervals = Vec::<Interval>::new();
        let mut latest = [None::<usize>; 256];
        let sounds = |note: &&Note| note.instrument != Instrument::Drums && !note.length.is_zero();
        for note in timeline.notes.iter().filter(sounds) {
            let (first, last) = (beats.at(note.start), beats.before(note.end()));
            let latest = &mut latest[usize::from(note.pitch)];
            match latest.map(|index| &mut intervals[index]) {
                Some(run) if first <= run.last + 1 => run.last = run.last.max(last),
                _ => {
                    *latest = Some(intervals.len());
                    intervals.push(Interval {
                        first,
                        last: last.max(first),
                        pitch: note.pitch,
                    });
                }
            }
        }
        intervals.sort_unstable();
        Self {
            title: timeline.title.clone(),
            beats,
            intervals,
        }
    }

    pub fn pitches(&self) -> BTreeSet<u8> {
        self.intervals.iter().map(|it| it.pitch).collect()
    }
}
