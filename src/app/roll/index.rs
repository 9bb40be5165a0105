//! Finding the notes of a timeline that are on screen without looking at the others.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use crate::source::Span;
use crate::timeline::{Note, Timeline};

const FAN_OUT: usize = 32;
/// More notes than this in one view are far more than it has room for, and are not all drawn.
const MOST_IN_VIEW: usize = 30_000;

#[derive(Default)]
pub struct NoteIndex {
    pub timeline: Arc<Timeline>,
    /// The latest end in each group of notes, then in each group of those groups, and so on.
    /// It lets a search skip the past and still find a drone that began long ago.
    latest_ends: Vec<Vec<f64>>,
    pub pitches: Option<RangeInclusive<u8>>,
    /// The voices that have words.
    pub singers: Vec<u16>,
    /// False for a chord chart that a style plays, which has nothing for added notes to stand back from.
    pub has_written_notes: bool,
}

pub fn times(note: &Note) -> Range<f64> {
    let start = note.start.to_f64();
    start..start + note.length.to_f64()
}

impl NoteIndex {
    pub fn new(timeline: Arc<Timeline>) -> Self {
        let groups = timeline.notes.chunks(FAN_OUT);
        let mut level: Vec<_> = groups
            .map(|notes| notes.iter().map(|note| times(note).end).fold(0.0, f64::max))
            .collect();
        let mut latest_ends = Vec::new();
        while level.len() > 1 {
            let above = level
                .chunks(FAN_OUT)
                .map(|ends| ends.iter().copied().fold(0.0, f64::max))
                .collect();
            latest_ends.push(std::mem::replace(&mut level, above));
        }
        latest_ends.push(level);

        let pitches = || timeline.notes.iter().map(|note| note.pitch);
        let pitches = pitches()
            .min()
            .zip(pitches().max())
            .map(|(low, high)| low..=high);
        let mut singers = Vec::new();
        for lyric in &timeline.lyrics {
            if let Err(at) = singers.binary_search(&lyric.voice) {
                singers.insert(at, lyric.voice);
            }
        }
        Self {
            has_written_notes: timeline.notes.iter().any(|note| !note.added),
            timeline,
            latest_ends,
            pitches,
            singers,
        }
    }

    /// The indexes, in order, of the notes that sound at some time in `view`.
    pub fn within(&self, view: &Range<f64>) -> Vec<usize> {
        let mut found = Vec::new();
        self.search(self.latest_ends.len(), 0, view, &mut found);
        found
    }

    /// Searches one group; at level 0 its members are notes.
    fn search(&self, level: usize, group: usize, view: &Range<f64>, found: &mut Vec<usize>) {
        let notes = &self.timeline.notes;
        for member in group * FAN_OUT..(group + 1) * FAN_OUT {
            let Some(first) = notes.get(member * FAN_OUT.pow(level as u32)).map(times) else {
                return;
            };
            if first.start >= view.end || found.len() >= MOST_IN_VIEW {
                return;
            }
            match level.checked_sub(1) {
                None if first.end > view.start => found.push(member),
                Some(below) if self.latest_ends[below][member] > view.start => {
                    self.search(below, member, view, found);
                }
                _ => {}
            }
        }
    }

    /// The text of the note at a text cursor. Between two notes it is the one just typed.
    pub fn span_at(&self, offset: usize) -> Option<Span> {
        let touching = self
            .timeline
            .notes
            .iter()
            .filter(|note| note.span.touches(offset));
        let rank = |note: &&Note| {
            (
                note.added,
                note.span.start() == offset,
                note.span.range().len(),
            )
        };
        touching
            .filter(|note| !note.span.is_empty())
            .min_by_key(rank)
            .map(|note| note.span)
    }

    /// Of the passes through the note written at `span`, the one closest to `time`.
    pub fn nearest(&self, span: Span, time: f64) -> Option<&Note> {
        let distance = |note: &Note| (note.start.to_f64() - time).abs();
        let passes = self.timeline.notes.iter().filter(|note| note.span == span);
        passes.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}
