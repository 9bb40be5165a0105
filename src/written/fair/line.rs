//! One voice without its bar lines: holds added to their notes, and ties followed.

use std::collections::HashSet;
use std::ops::Range;

use super::room::Room;
use crate::score::{Backing, Direction, Event, Frac, Placed, Sound, Syllable, Tone, Voice};
use crate::timeline::{Visit, too_fine};

/// Offsets here count from the start of the song.
#[derive(Default)]
pub struct Line {
    pub items: Vec<Item>,
    pub pieces: Vec<Piece>,
    /// Each with whether it stands at the end of a measure rather than the start of the next.
    pub directions: Vec<(Placed<Direction>, bool)>,
    pub complete: bool,
    /// The pieces that wait for a tone to be tied to, each with its layer.
    tied: Vec<(usize, u8)>,
}

pub struct Item {
    /// Its tones have moved to the pieces.
    pub event: Event,
    pub pieces: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub start: Frac,
    pub tone: Tone,
    /// The piece that is tied to this one.
    pub follows: Option<usize>,
}

impl Piece {
    pub fn end(&self) -> Frac {
        self.start + self.tone.length
    }
}

impl Line {
    /// `open_ties` are the measures and pitches whose ties lead somewhere that `visits` does not go.
    pub fn of(
        voice: &Voice,
        visits: &[Visit],
        open_ties: &HashSet<(u32, i32)>,
        mut room: Room,
    ) -> Self {
        let mut plays = vec![0; voice.measures.len()];
        visits
            .iter()
            .for_each(|visit| plays[visit.measure as usize] += 1);
        let mut line = Self::default();
        for visit in visits {
            let measure = &voice.measures[visit.measure as usize];
            let reached = |offset| offset < visit.length || visit.length == measure.length;
            for event in measure.events.iter().filter(|event| reached(event.offset)) {
                let start = visit.start + event.offset;
                if too_fine(start)
                    || too_fine(event.length)
                    || !room.take(weight(event) + line.tied.len() / 16)
                {
                    return line;
                }
                let mut event = event.clone();
                let closes = event.offset + event.length == measure.length;
                event.offset = start;
                if !event.marks().verses.is_empty() {
                    let (verse, plays) = (visit.verse as usize, plays[visit.measure as usize]);
                    event.marks_mut().verses = verses_due(&event.marks().verses, verse, plays);
                }
                line.add(event, |midi| {
                    closes && open_ties.contains(&(visit.measure, midi))
                });
            }
            for placed in measure
                .directions
                .iter()
                .filter(|placed| reached(placed.offset))
            {
                if !room.take(1 + direction_bytes(&placed.what) / BYTES_A_SIGN) {
                    return line;
                }
                let offset = visit.start + placed.offset;
                line.directions.push((
                    Placed {
                        offset,
                        ..placed.clone()
                    },
                    placed.offset >= visit.length,
                ));
            }
        }
        line.complete = true;
        line
    }

    pub fn end(&self) -> Frac {
        let events = self
            .items
            .iter()
            .map(|item| item.event.offset + item.event.length);
        events
            .chain(self.pieces.iter().map(Piece::end))
            .max()
            .unwrap_or_default()
    }

    fn add(&mut self, mut event: Event, stays_tied: impl Fn(i32) -> bool) {
        if event.sound == Sound::Hold {
            return self.hold(event);
        }
        let (first, start) = (self.pieces.len(), event.offset);
        let mut tied_on = Vec::new();
        for tone in event.tones() {
            let midi = tone.pitch.midi();
            let tie = self.tied.iter().position(|&(piece, layer)| {
                layer == event.layer && self.pieces[piece].tone.pitch.midi() == midi
            });
            let mut follows = tie.map(|tie| self.tied.swap_remove(tie).0);
            let mut pitch = tone.pitch;
            if let Some(before) = follows.map(|piece| &mut self.pieces[piece]) {
                (before.tone.length, before.tone.tied) = (start - before.start, true);
                pitch = before.tone.pitch;
                if before.start == start {
                    follows = before.follows.take();
                }
            }
            if tone.tied {
                tied_on.push((self.pieces.len(), event.layer));
            }
            let tied = tone.tied && stays_tied(midi);
            self.pieces.push(Piece {
                start,
                tone: Tone {
                    pitch,
                    tied,
                    ..*tone
                },
                follows,
            });
        }
        self.tied
            .retain(|&(piece, layer)| layer != event.layer || self.pieces[piece].end() > start);
        self.tied.append(&mut tied_on);
        if event.sound != Sound::Space {
            event.sound = Sound::Rest;
        }
        self.items.push(Item {
            event,
            pieces: first..self.pieces.len(),
        });
    }

    fn hold(&mut self, hold: Event) {
        let Some(held) = self.items.last_mut() else {
            let mut event = hold;
            event.sound = Sound::Rest;
            return self.items.push(Item {
                event,
                pieces: 0..0,
            });
        };
        held.event.length += hold.length;
        held.event.slurs_closed = held.event.slurs_closed.saturating_add(hold.slurs_closed);
        for &decoration in &hold.marks().decorations {
            if !held.event.marks().decorations.contains(&decoration) {
                held.event.marks_mut().decorations.push(decoration);
            }
        }
        for piece in &mut self.pieces[held.pieces.clone()] {
            piece.tone.length += hold.length;
        }
    }
}

/// The verses are dealt out in turn to the times that a measure is written.
fn verses_due(verses: &[Option<Syllable>], verse: usize, plays: usize) -> Vec<Option<Syllable>> {
    let sung = verses.get(verse).or(verses.first());
    let further = verses.iter().skip(verse + plays).step_by(plays);
    sung.into_iter().chain(further).cloned().collect()
}

const BYTES_A_SIGN: usize = 64;

fn weight(event: &Event) -> usize {
    let marks = event.marks();
    let words: usize = marks
        .verses
        .iter()
        .flatten()
        .map(|syllable| syllable.text.len())
        .sum();
    let small = marks.verses.len() + marks.decorations.len() + usize::from(event.slurs_opened);
    event.tones().len().max(1) + marks.graces.len() + small / 4 + words / BYTES_A_SIGN
}

fn direction_bytes(direction: &Direction) -> usize {
    match direction {
        Direction::Words(words) => words.len(),
        Direction::Chord(Some(symbol)) => symbol.to_string().len(),
        Direction::Backing(Backing::ChordPattern(strokes)) => size_of_val(&strokes[..]),
        Direction::Backing(Backing::DrumPattern(strokes)) => size_of_val(&strokes[..]),
        _ => 0,
    }
}
