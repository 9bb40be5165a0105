//! A clef for music that names none.

use crate::score::{Clef, Instrument, Measure, Print, Voice};

pub fn choose(voice: &mut Voice) {
    let clef = suited_clef([&*voice]);
    for measure in &mut voice.measures {
        if measure.clef == Clef::Unstated {
            measure.clef = clef;
        }
    }
}

/// The one that needs the fewest ledger lines. Treble is read by most, so it has to lose clearly.
pub fn suited_clef<'a>(voices: impl IntoIterator<Item = &'a Voice>) -> Clef {
    const MIDDLE_LINES: [i32; 2] = [34, 22];
    let mut ledger_lines = [0; 2];
    for voice in voices {
        if voice.instrument == Instrument::Drums {
            return Clef::Neutral;
        }
        for measure in voice
            .measures
            .iter()
            .filter(|measure| names_no_clef(measure))
        {
            for tone in measure.events.iter().flat_map(|event| event.tones()) {
                let steps = tone.pitch.steps() - measure.look.transposition.steps;
                for (lines, middle) in ledger_lines.iter_mut().zip(MIDDLE_LINES) {
                    *lines += i64::from(((steps - middle).abs() - 4).max(0) / 2);
                }
            }
        }
    }
    let [treble, bass] = ledger_lines;
    if bass * 3 < treble * 2 {
        Clef::Bass
    } else {
        Clef::Treble
    }
}

fn names_no_clef(measure: &Measure) -> bool {
    let names_one = |print: &Print| matches!(print, Print::Change(to) if to.clef != Clef::Unstated);
    measure.clef == Clef::Unstated && !measure.prints().any(|(_, print)| names_one(print))
}
