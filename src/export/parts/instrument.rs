//! Instruments that read higher than they sound.

use crate::score::{Clef, Direction, Instrument, Interval, Look, Print, Score, Voice};
use std::ops::RangeInclusive;

/// The written notes, as MIDI numbers, that a clarinet, trumpet, saxophone or horn part keeps to.
const RANGE: RangeInclusive<i32> = 54..=89;
/// More sharps than these are written as the flat key that sounds the same.
const MOST_SHARPS: i32 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Transposing {
    BFlat,
    EFlat,
    F,
}

impl Transposing {
    pub const ALL: [Self; 3] = [Self::BFlat, Self::EFlat, Self::F];

    pub fn name(self) -> &'static str {
        ["bb", "eb", "f"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        (Self::ALL.into_iter()).find(|it| it.name().eq_ignore_ascii_case(name))
    }

    pub fn label(self) -> &'static str {
        ["B♭", "E♭", "F"][self as usize]
    }

    fn usual_interval(self) -> Interval {
        Interval::major_degree([2, 6, 5][self as usize])
    }

    /// From what sounds to what is written.
    pub(super) fn interval(self, score: &Score) -> Interval {
        let usual = self.usual_interval();
        let opening = score.voices.iter().find_map(|voice| voice.measures.first());
        let awkward = opening.filter(|it| it.key.transposed(usual).fifths() > MOST_SHARPS);
        awkward.map_or(usual, |it| it.key.interval(usual.semitones))
    }

    /// Puts the voices in the treble clef, in an octave that can be played. Gives the words that say so.
    pub(super) fn adapt(self, score: &mut Score, chosen: &[usize]) -> String {
        let mut moves = Vec::new();
        for &index in chosen {
            let voice = &mut score.voices[index];
            if voice.instrument != Instrument::Drums {
                let octaves = best_octave(voice, self.usual_interval().semitones);
                rewrite(voice, octaves);
                moves.push(octaves);
            }
        }
        moves.dedup();
        let octave = match moves[..] {
            [] | [0] => "",
            [-1] => ", an octave lower",
            [1] => ", an octave higher",
            [2] => ", two octaves higher",
            _ => ", octaves adjusted",
        };
        format!("in {}{octave}", self.label())
    }
}

/// The smallest move that leaves the fewest notes out of range.
fn best_octave(voice: &Voice, semitones: i32) -> i8 {
    let outside = |octaves: &i8| {
        let events = voice.measures.iter().flat_map(|measure| &measure.events);
        let written = |midi| midi + semitones + 12 * i32::from(*octaves);
        let tones = events.flat_map(|event| event.tones());
        tones
            .filter(|it| !RANGE.contains(&written(it.pitch.midi())))
            .count()
    };
    [0, -1, 1, 2].into_iter().min_by_key(outside).unwrap_or(0)
}

fn rewrite(voice: &mut Voice, octaves: i8) {
    // A voice that the song has already transposed for some instrument starts again from what sounds.
    let reset = |clef: &mut Clef, look: &mut Look| {
        (*clef, look.middle) = (Clef::Treble, None);
        look.signature = look
            .signature
            .transposed(std::mem::take(&mut look.transposition));
    };
    for measure in &mut voice.measures {
        reset(&mut measure.clef, &mut measure.look);
        for placed in &mut measure.directions {
            if let Direction::Print(Print::Change(setting)) = &mut placed.what {
                reset(&mut setting.clef, &mut setting.look);
            }
        }
        for event in &mut measure.events {
            for tone in event.tones_mut() {
                tone.pitch.octave = tone.pitch.octave.saturating_add(octaves);
            }
            if !event.marks().graces.is_empty() {
                for grace in &mut event.marks_mut().graces {
                    grace.pitch.octave = grace.pitch.octave.saturating_add(octaves);
                }
            }
        }
    }
}
