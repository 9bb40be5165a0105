//! A score in another key, spelt as that key would have it.

use crate::score::{Direction, Instrument, Measure, Print, Score, transposed_names};
use std::borrow::Cow;

pub fn transposed(score: &Score, semitones: i32) -> Cow<'_, Score> {
    let mut score = Cow::Borrowed(score);
    if semitones != 0 {
        score
            .to_mut()
            .sheet
            .iter_mut()
            .for_each(|sheet| sheet.transpose(semitones));
        let voices = score.to_mut().voices.iter_mut();
        voices
            .filter(|voice| voice.instrument != Instrument::Drums)
            .flat_map(|voice| &mut voice.measures)
            .for_each(|measure| shift(measure, semitones));
    }
    score
}

fn shift(measure: &mut Measure, semitones: i32) {
    let interval = measure.key.interval(semitones);
    measure.key = measure.key.transposed(interval);
    measure.look.signature = measure.look.signature.transposed(interval);
    for event in &mut measure.events {
        for tone in event.tones_mut() {
            tone.pitch = tone.pitch.transposed(interval);
        }
        if !event.marks().graces.is_empty() {
            for grace in &mut event.marks_mut().graces {
                grace.pitch = grace.pitch.transposed(interval);
            }
        }
    }
    for placed in &mut measure.directions {
        match &mut placed.what {
            Direction::Chord(Some(chord)) => *chord = chord.transposed(interval),
            Direction::Print(Print::OtherChord(text)) => *text = transposed_names(text, interval),
            Direction::Print(Print::Change(setting)) => {
                let interval = setting.key.interval(semitones);
                setting.key = setting.key.transposed(interval);
                setting.look.signature = setting.look.signature.transposed(interval);
            }
            _ => {}
        }
    }
}
