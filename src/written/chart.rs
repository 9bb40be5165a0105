//! A chord chart's voicings are too wide for one staff, so their bass gets its own, as for a piano.

use super::build;
use super::tune::{Choice, Written};
use crate::score::{Clef, Event, Group, GroupKind, Measure, Score, Sound, Voice};

/// `None` unless the score is one voice that spells chords.
pub fn on_two_staves(score: &mut Score, choice: &Choice) -> Option<Written> {
    let [
        chords @ Voice {
            spells_chords: true,
            ..
        },
    ] = &mut score.voices[..]
    else {
        return None;
    };
    let measures = chords.measures.iter_mut().map(|measure| {
        measure.clef = Clef::Treble;
        let events = measure.events.iter_mut().map(take_bass).collect();
        Measure {
            events,
            directions: Vec::new(),
            clef: Clef::Bass,
            ..*measure
        }
    });
    let bass = Voice {
        measures: measures.collect(),
        instrument: chords.instrument,
        ..Voice::default()
    };
    chords.hides_name = true;
    score.voices.push(bass);
    score.paper.staves = vec![vec![0], vec![1]];
    score.paper.groups = [GroupKind::Brace, GroupKind::BarLines]
        .map(|kind| Group { staves: 0..2, kind })
        .into();
    let mut written = build::written(
        score,
        &Choice {
            voices: Vec::new(),
            ..*choice
        },
    );
    let lower = &mut written.staves[1];
    lower.parts[0].voice = 0;
    lower
        .measures
        .iter_mut()
        .flat_map(|measure| &mut measure.notes)
        .for_each(|note| note.voice = 0);
    Some(written)
}

fn take_bass(chord: &mut Event) -> Event {
    let mut bass = Event::new(chord.offset, chord.length, chord.sound.clone(), chord.span);
    (bass.layer, bass.tuplet, bass.beamed) = (chord.layer, chord.tuplet, chord.beamed);
    if let Sound::Tones(tones) = &mut chord.sound {
        tones.sort_by_key(|tone| tone.pitch.midi());
        bass.sound = Sound::Tones(tones.drain(..1).collect());
        if tones.is_empty() {
            chord.sound = Sound::Rest;
        }
    }
    bass
}
