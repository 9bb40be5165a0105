//! A chord chart's voicings are too wide for one staff, so their bass gets its own, as for a piano.

use super::xml::Xml;
use crate::score::{Clef, Event, Sound, Voice};

/// Then layer 0 is on the upper staff and layer 1 on the lower.
pub fn has_two(voice: &Voice) -> bool {
    voice.spells_chords
}

pub fn split_off_bass(voice: &mut Voice) {
    for measure in &mut voice.measures {
        measure.clef = Clef::Treble;
        let basses: Vec<_> = measure.events.iter_mut().map(take_bass).collect();
        measure.events.extend(basses);
    }
}

fn take_bass(chord: &mut Event) -> Event {
    let mut bass = Event::new(chord.offset, chord.length, chord.sound.clone(), chord.span);
    (bass.layer, bass.tuplet, bass.beamed) = (1, chord.tuplet, chord.beamed);
    if let Sound::Tones(tones) = &mut chord.sound {
        tones.sort_by_key(|tone| tone.pitch.midi());
        bass.sound = Sound::Tones(tones.drain(..1).collect());
        if tones.is_empty() {
            chord.sound = Sound::Rest;
        }
    }
    bass
}

pub fn of_layer(xml: &mut Xml, voice: &Voice, layer: u8) {
    if has_two(voice) {
        xml.text("staff", layer + 1);
    }
}
