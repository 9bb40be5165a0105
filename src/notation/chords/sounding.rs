//! Gives measures of chord symbols their tones and keys.

use super::measures::measure::MeasureReader;
use crate::score::{
    BarLine, ChordSheet, ChordSymbol, Direction, Key, Measure, Placed, Sound, Tone, Voicer,
};

fn chord(placed: &Placed<Direction>) -> Option<&ChordSymbol> {
    match &placed.what {
        Direction::Chord(chord) => chord.as_ref(),
        _ => None,
    }
}

/// Also settles the key that the sheet's symbols are in.
pub fn finish(reader: MeasureReader, sheet: &mut ChordSheet) -> Vec<Measure> {
    let (is_strict, mut measures) = (reader.is_strict(), reader.measures);
    let capo = i32::from(sheet.capo);
    let guess = Key::of_chords(
        measures
            .iter()
            .flat_map(|it| &it.directions)
            .filter_map(chord),
    );
    // Beside a capo, some state the key of the shapes and some the key that sounds.
    let is_sounding =
        |key: &Key| capo % 12 != 0 && (key.fifths() - guess.fifths() - 7 * capo) % 12 == 0;
    let states_sound = sheet.key.as_ref().is_some_and(is_sounding);
    sheet.shapes = sheet.key.filter(|_| !states_sound).unwrap_or(guess);
    let interval = sheet.shapes.interval(capo);
    let mut voicer = Voicer::default();
    for measure in &mut measures {
        if is_strict {
            follow_strict_rules(measure);
        } else if sheet.key.is_none() {
            measure.key = guess;
        }
        if !states_sound {
            measure.key = measure.key.transposed(measure.key.interval(capo));
        }
        let (mut directions, mut current) = (measure.directions.iter().peekable(), None);
        for event in &mut measure.events {
            while let Some(placed) = directions.next_if(|it| it.offset <= event.offset) {
                current = chord(placed).or(current);
            }
            if let (Sound::Tones(tones), Some(chord)) = (&mut event.sound, current) {
                let pitches = voicer.voice(&chord.transposed(interval)).into_iter();
                *tones = pitches
                    .map(|pitch| Tone::new(pitch, event.length, event.span))
                    .collect();
            }
        }
    }
    measures
}

fn follow_strict_rules(measure: &mut Measure) {
    measure.bar_line = BarLine::Single;
    for placed in &mut measure.directions {
        if let Direction::Chord(Some(chord)) = &mut placed.what {
            chord.stack_every_third();
        }
    }
}
