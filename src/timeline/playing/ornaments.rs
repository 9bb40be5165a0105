//! What a player makes of one voice's marks: articulation, grace notes and ornaments.

use std::ops::Range;

use super::bar_finder::BarFinder;
use crate::score::{Decoration, Event, Frac, Key, Meter, NoteName, Pitch};
use crate::source::limits;
use crate::timeline::heard::{Note, Timeline};
use crate::timeline::performance::Performance;

const PIZZICATO_STRINGS: crate::score::Instrument = crate::score::Instrument::Gm(45);

/// An event with marks, and the notes that it started.
pub struct Decorated<'a> {
    pub event: &'a Event,
    pub notes: Range<usize>,
    pub key: Key,
}

pub struct Decorations<'a> {
    /// The voice's notes are the timeline's from here on.
    pub first: usize,
    pub events: Vec<Decorated<'a>>,
}

impl Decorations<'_> {
    pub fn perform(self, timeline: &mut Timeline, performance: &Performance) {
        if performance.articulation {
            stress_beats(timeline, self.first);
        }
        for decorated in &self.events {
            let quick = quick_length(
                timeline
                    .tempos
                    .qpm_at(timeline.notes[decorated.notes.start].start.to_f64()),
            );
            if performance.ornaments && timeline.notes.len() < limits::NOTES {
                decorated.lead_in(&mut timeline.notes, quick);
            }
            for &decoration in &decorated.event.marks().decorations {
                if performance.articulation {
                    timeline.notes[decorated.notes.clone()]
                        .iter_mut()
                        .for_each(|note| articulate(note, decoration.played()));
                }
            }
            if performance.ornaments && timeline.notes.len() < limits::NOTES {
                decorated.ornament(&mut timeline.notes, quick);
            }
        }
    }
}

/// A dance tune lives on its strong beats.
fn stress_beats(timeline: &mut Timeline, first: usize) {
    let mut bars = BarFinder::new(&timeline.bars);
    let mut notes = &mut timeline.notes[first..];
    while let Some(note) = notes.first() {
        let (bar, next) = (bars.at(note.start), bars.next_start());
        let begin = bar.map_or(note.start, |bar| bar.start);
        let is_within = |note: &&Note| begin <= note.start && next.is_none_or(|it| note.start < it);
        let count = notes.iter().take_while(is_within).count();
        let within;
        (within, notes) = notes.split_at_mut(count);
        if let Some((bar, meter)) = bar.and_then(|bar| Some((bar, bar.meter?))) {
            stress_bar(within, bar.start - bar.lead, meter);
        }
    }
}

fn stress_bar(notes: &mut [Note], downbeat: Frac, meter: Meter) {
    let beat = meter.beat();
    for note in notes {
        let stress = match (note.start - downbeat).whole_times(beat) {
            Some(0) => 6,
            Some(2) if meter.count == 4 => 3,
            Some(_) => 0,
            None => -5,
        };
        note.velocity = louder(note.velocity, stress);
    }
}

fn louder(velocity: u8, by: i8) -> u8 {
    velocity.saturating_add_signed(by).clamp(1, 127)
}

fn articulate(note: &mut Note, decoration: Decoration) {
    match decoration {
        Decoration::Staccato => note.length = note.length / 2,
        Decoration::Portato => note.length = note.length * 3 / 4,
        Decoration::Breath => note.length = note.length - (note.length / 4).min(Frac::new(1, 4)),
        // Reaching into the next note is what binds them.
        Decoration::Legato => note.length += (note.length / 16).min(Frac::new(1, 16)),
        Decoration::Tenuto => note.velocity = louder(note.velocity, 6),
        Decoration::Accent => note.velocity = louder(note.velocity, 20),
        Decoration::Sforzando => note.velocity = louder(note.velocity, 35),
        Decoration::Pizzicato => {
            note.length = (note.length / 3).min(Frac::new(1, 2));
            if matches!(note.instrument.program(), 40..=44 | 48..=51 | 110) {
                note.instrument = PIZZICATO_STRINGS;
            }
        }
        _ => {}
    }
}

/// The note value that lasts about a fifteenth of a second, as quick as fingers move.
fn quick_length(qpm: f64) -> Frac {
    Frac::new(1, 1 << (900.0 / qpm).log2().round().clamp(1.0, 5.0) as u32)
}

impl Decorated<'_> {
    /// Grace notes take their time from the note that they lead to, and never more than half of it.
    fn lead_in(&self, notes: &mut Vec<Note>, quick: Frac) {
        let graces = &self.event.marks().graces;
        let (Some(shortest), Some(main)) = (
            graces.iter().map(|grace| grace.length).min(),
            self.main(notes),
        ) else {
            return;
        };
        let (main, written) = main;
        let weight: Frac = graces.iter().map(|grace| grace.length).sum();
        let room = notes[self.notes.clone()]
            .iter()
            .map(|note| note.length)
            .fold(self.event.length, Frac::min)
            / 2;
        let mut taken = weight / shortest * quick;
        while taken > room && taken.den() < 1 << 20 {
            taken = taken / 2;
        }
        if taken > room {
            return;
        }
        let main = notes[main];
        let mut start = main.start;
        for grace in graces {
            let length = taken * grace.length / weight;
            let step = grace.pitch.midi() - written.midi();
            notes.extend(beside(&main, step).map(|note| Note {
                start,
                length,
                span: grace.span,
                ..note
            }));
            start += length;
        }
        for note in &mut notes[self.notes.clone()] {
            (note.start, note.length) = (note.start + taken, note.length - taken);
        }
    }

    /// The highest of the event's notes, with its pitch as written.
    fn main(&self, notes: &[Note]) -> Option<(usize, Pitch)> {
        let index = self.notes.clone().max_by_key(|&index| notes[index].pitch)?;
        let tones = self
            .event
            .tones()
            .iter()
            .filter(|tone| tone.span == notes[index].span);
        Some((
            index,
            tones
                .map(|tone| tone.pitch)
                .max_by_key(|pitch| pitch.midi())?,
        ))
    }

    fn ornament(&self, notes: &mut Vec<Note>, quick: Frac) {
        let decorations = &self.event.marks().decorations;
        if decorations.contains(&Decoration::Arpeggio) {
            self.spread(notes, quick / 2);
        }
        let Some((index, written)) = self.main(notes) else {
            return;
        };
        let main = notes[index];
        let Some(figure) = decorations
            .iter()
            .find_map(|&decoration| figure(decoration.played(), main.length, quick))
        else {
            return;
        };
        let mut start = main.start;
        let mut own = Some(index);
        for (steps, length) in figure {
            let stroke = beside(&main, self.neighbour(written, steps)).map(|note| Note {
                start,
                length,
                ..note
            });
            match own.take_if(|_| steps == 0) {
                Some(index) => {
                    notes[index] = Note {
                        start,
                        length,
                        ..main
                    }
                }
                None => notes.extend(stroke),
            }
            start += length;
        }
    }

    fn spread(&self, notes: &mut [Note], gap: Frac) {
        let chord = &mut notes[self.notes.clone()];
        chord.sort_by_key(|note| note.pitch);
        for (index, note) in chord.iter_mut().enumerate() {
            let delay = (gap * index as i64).min(note.length / 2);
            (note.start, note.length) = (note.start + delay, note.length - delay);
        }
    }

    /// Semitones to the note this many steps away in the key.
    fn neighbour(&self, pitch: Pitch, steps: i32) -> i32 {
        if steps == 0 {
            return 0;
        }
        let place = pitch.steps() + steps;
        let step = place.rem_euclid(7) as usize;
        let found = NoteName {
            step: step as u8,
            alter: self.key.signature()[step],
        }
        .in_octave(place.div_euclid(7));
        steps.signum() * ((found.midi() - pitch.midi()) * steps.signum()).max(1)
    }
}

/// An added note some semitones from `main`, if there is such a pitch.
fn beside(main: &Note, semitones: i32) -> Option<Note> {
    let pitch = u8::try_from(i32::from(main.pitch) + semitones)
        .ok()
        .filter(|&pitch| pitch < 128)?;
    Some(Note {
        pitch,
        lyric: None,
        added: true,
        velocity: louder(main.velocity, -8),
        ..*main
    })
}

/// An ornament as steps from the main note, with lengths that fill `length`.
fn figure(decoration: Decoration, length: Frac, quick: Frac) -> Option<Vec<(i32, Frac)>> {
    let opening = |steps: &[i32]| {
        let each = quick.min(length / (steps.len() as i64 + 1));
        steps
            .iter()
            .map(|&step| (step, each))
            .chain([(0, length - each * steps.len() as i64)])
            .collect()
    };
    Some(match decoration {
        Decoration::UpperMordent => opening(&[0, 1]),
        Decoration::LowerMordent => opening(&[0, -1]),
        Decoration::Turn => opening(&[1, 0, -1]),
        Decoration::InvertedTurn => opening(&[-1, 0, 1]),
        Decoration::Slide => opening(&[-2, -1]),
        Decoration::Trill => {
            opening(&[0, 1].repeat(((length / quick).floor().clamp(3, 513) as usize - 1) / 2))
        }
        // The Irish roll: the note, a cut from above and a tap from below. A short one starts at the cut.
        Decoration::Roll => {
            let is_long = length.num() % 3 == 0 || length > Frac::ONE;
            let part = length / if is_long { 3 } else { 2 };
            let flick = (quick / 2).min(part / 4);
            let strokes = [
                (0, part),
                (1, flick),
                (0, part - flick),
                (-1, flick),
                (0, part - flick),
            ];
            strokes[usize::from(!is_long)..].to_vec()
        }
        _ => return None,
    })
}
