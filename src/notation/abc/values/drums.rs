//! `%%percmap` and `%%MIDI drummap`: which drum a written note strikes.

use super::note;
use crate::score::{Drum, HeadShape, Pitch};

const FIRST: u8 = 35;

/// General MIDI's, in the order of their numbers.
const NAMES: &str = "acoustic-bass-drum bass-drum-1 side-stick acoustic-snare hand-clap electric-snare \
    low-floor-tom closed-hi-hat high-floor-tom pedal-hi-hat low-tom open-hi-hat low-mid-tom hi-mid-tom \
    crash-cymbal-1 high-tom ride-cymbal-1 chinese-cymbal ride-bell tambourine splash-cymbal cowbell crash-cymbal-2 \
    vibraslap ride-cymbal-2 hi-bongo low-bongo mute-hi-conga open-hi-conga low-conga high-timbale low-timbale \
    high-agogo low-agogo cabasa maracas short-whistle long-whistle short-guiro long-guiro claves hi-wood-block \
    low-wood-block mute-cuica open-cuica mute-triangle open-triangle";

/// A note, the drum as a number, a name or another note, and perhaps the shape of its head.
pub fn read(words: &[&str]) -> Option<Drum> {
    let [written, sound, rest @ ..] = words else {
        return None;
    };
    let by_note = || u8::try_from(pitch(sound)?.midi()).ok();
    let head = match rest.first().copied() {
        Some("x" | "cross") => HeadShape::Cross,
        Some("circle-x") => HeadShape::CircledCross,
        Some("diamond" | "harmonic") => HeadShape::Diamond,
        Some("triangle") => HeadShape::Triangle,
        Some("slash" | "rhythm") => HeadShape::Slash,
        _ => HeadShape::Normal,
    };
    let sound = sound.parse().ok().or_else(by_note).or_else(|| named(sound));
    Some(Drum {
        written: pitch(written)?,
        sound: sound.filter(|&sound| sound < 128)?,
        head,
    })
}

fn pitch(word: &str) -> Option<Pitch> {
    let note = note::run(word).next().filter(|note| note.text == word)?;
    Some(
        note.name
            .altered(note.accidental.unwrap_or(0))
            .in_octave(note.octave),
    )
}

/// Each word of a name may be cut short, as in `b-d-1`.
fn named(name: &str) -> Option<u8> {
    let name = name.to_lowercase();
    let fits = |known: &str| {
        let mut words = known.split('-');
        name.split('-')
            .all(|start| words.next().is_some_and(|word| word.starts_with(start)))
    };
    NAMES
        .split(' ')
        .position(fits)
        .map(|index| FIRST + index as u8)
}
