//! The key of music that states none, and the names of its notes.

use super::press::Note;
use crate::score::{Key, Mode, NoteName, Pitch};

/// How much a piece dwells on each semitone above its tonic.
const MAJOR: [f64; 12] = [5.0, 0.0, 3.0, 0.0, 4.0, 3.0, 0.5, 4.5, 0.0, 3.0, 0.5, 2.5];
const MINOR: [f64; 12] = [5.0, 0.0, 3.0, 4.0, 0.0, 3.0, 0.0, 4.5, 2.0, 1.0, 2.5, 1.5];

/// For each pitch class, its share of the music. A long note counts for more, but not for all its length.
fn shares(notes: &[&Note]) -> [f64; 12] {
    let mut weights = [0.0; 12];
    for note in notes {
        weights[usize::from(note.pitch % 12)] += (note.end - note.start).to_f64().sqrt();
    }
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    weights.map(|weight| weight / total)
}

fn is_in(key: Key, pitch: i32) -> bool {
    (pitch * 7 - key.fifths() + 1).rem_euclid(12) < 7
}

/// The share of the music that would need an accidental.
pub fn misfit(key: Key, notes: &[&Note]) -> f64 {
    let foreign = (0..).zip(shares(notes)).filter(|it| !is_in(key, it.0));
    foreign.map(|(_, share)| share).sum()
}

pub fn find(notes: &[&Note]) -> Key {
    let shares = shares(notes);
    let last_bass = (notes.iter()).max_by_key(|note| (note.end, std::cmp::Reverse(note.pitch)));
    let keys = (-5..=6).flat_map(|fifths| {
        let key = |above, mode| Key {
            tonic: NoteName::of_fifths(fifths + above),
            mode,
        };
        [
            (key(0, Mode::Major), MAJOR, 0.0),
            (key(3, Mode::Minor), MINOR, 0.0),
            (key(1, Mode::Mixolydian), MAJOR, 0.12),
            (key(2, Mode::Dorian), MINOR, 0.08),
        ]
    });
    let fit = |(key, profile, rarity): (Key, [f64; 12], f64)| {
        let tonic = key.tonic.pitch_class();
        let worth = |(degree, weight): (i32, f64)| {
            let pitch = i32::from(tonic) + degree;
            let is_leading_note = degree == 11 && key.mode == Mode::Minor;
            let accidental = if is_in(key, pitch) || is_leading_note {
                0.0
            } else {
                4.0
            };
            shares[pitch as usize % 12] * (weight - accidental)
        };
        let ends_on_it = last_bass.is_some_and(|note| note.pitch % 12 == tonic);
        let worth = (0..).zip(profile).map(worth).sum::<f64>() + if ends_on_it { 0.4 } else { 0.0 };
        (worth - rarity - 0.005 * f64::from(key.fifths().abs()), key)
    };
    let best = keys.map(fit).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, key)| key).unwrap_or_default()
}

/// A note outside the key that rises by a semitone into it is a sharpened one, and one that falls so a flattened one.
pub fn spell(key: Key, pitch: u8, next: impl Iterator<Item = u8>) -> Pitch {
    let (pitch, usual) = (i32::from(pitch), key.spell(pitch.into()));
    let mut goals = (next.map(i32::from)).filter(|&goal| (goal - pitch).abs() == 1);
    let Some(goal) = goals
        .next()
        .filter(|&it| is_in(key, it) && !is_in(key, pitch))
    else {
        return usual;
    };
    let fifths = key.spell(goal).name.fifths() + 5 * (goal - pitch);
    // The raised fourth and the lowered seventh keep their names whichever way they go.
    let is_likely = (-4..=9).contains(&(fifths - key.fifths()));
    let name = NoteName::of_fifths(fifths);
    if is_likely && name.alter.abs() < 2 {
        Pitch::named(name, pitch)
    } else {
        usual
    }
}
