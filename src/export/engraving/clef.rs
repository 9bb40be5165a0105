//! A clef for music that names none.

use crate::score::{Clef, Instrument, Voice};

pub fn choose(voice: &mut Voice) {
    let clef = suited(voice);
    for measure in &mut voice.measures {
        if measure.clef == Clef::Unstated {
            measure.clef = clef;
        }
    }
}

/// The one that needs the fewest ledger lines. Treble is read by most, so it has to lose clearly.
fn suited(voice: &Voice) -> Clef {
    const TREBLE_MIDDLE_LINE: i32 = 34;
    const BASS_MIDDLE_LINE: i32 = 22;
    let ledger_lines = |middle: i32| -> i64 {
        let unstated = voice
            .measures
            .iter()
            .filter(|measure| measure.clef == Clef::Unstated);
        let tones = unstated
            .flat_map(|measure| &measure.events)
            .flat_map(|event| event.tones());
        tones
            .map(|tone| i64::from(((tone.pitch.steps() - middle).abs() - 4).max(0) / 2))
            .sum()
    };
    if voice.instrument == Instrument::Drums {
        Clef::Neutral
    } else if ledger_lines(BASS_MIDDLE_LINE) * 3 < ledger_lines(TREBLE_MIDDLE_LINE) * 2 {
        Clef::Bass
    } else {
        Clef::Treble
    }
}
