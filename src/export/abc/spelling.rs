//! Pitches, lengths, keys and words, as ABC spells them.

use crate::export::one_line;
use crate::score::{Clef, Frac, Key, Meter, Mode, NoteName, Pitch};

/// Which notes of a bar need a sign. Programs differ on whether one reaches other octaves, or past a
/// grace note or an overlay, so a sign is left out only where all agree.
pub struct Accidentals {
    signature: [i8; 7],
    letters: [Letter; 7],
}

#[derive(Clone, Copy, PartialEq)]
enum Letter {
    AsInKey,
    Signed(Pitch),
    InDoubt,
}

impl Accidentals {
    pub fn new(key: Key) -> Self {
        Self {
            signature: key.signature(),
            letters: [Letter::AsInKey; 7],
        }
    }

    pub fn spell(&mut self, pitch: Pitch) -> String {
        let pitch = match pitch.name.alter {
            -2..=2 => pitch,
            _ => Key::default().spell(pitch.midi()),
        };
        let NoteName { step, alter } = pitch.name;
        let letter = &mut self.letters[usize::from(step)];
        let is_known = match *letter {
            Letter::AsInKey => alter == self.signature[usize::from(step)],
            other => other == Letter::Signed(pitch),
        };
        let mut text = String::new();
        if !is_known {
            *letter = Letter::Signed(pitch);
            text += ["__", "_", "=", "^", "^^"][(alter + 2) as usize];
        }
        let (name, marks) = match i32::from(pitch.octave) {
            octave @ ..=4 => (pitch.name.letter(), ",".repeat((4 - octave) as usize)),
            octave => (
                pitch.name.letter().to_ascii_lowercase(),
                "'".repeat(octave as usize - 5),
            ),
        };
        format!("{text}{name}{marks}")
    }

    pub fn doubt(&mut self, pitch: Pitch) {
        self.letters[usize::from(pitch.name.step)] = Letter::InDoubt;
    }

    pub fn doubt_if_signed(&mut self, pitch: Pitch) {
        if self.letters[usize::from(pitch.name.step)] != Letter::AsInKey {
            self.doubt(pitch);
        }
    }

    pub fn doubt_signs(&mut self) {
        let signed = self.letters.iter_mut().filter(|it| **it != Letter::AsInKey);
        signed.for_each(|letter| *letter = Letter::InDoubt);
    }

    /// Whether `pitch` would be written without a sign at the start of a bar.
    pub fn is_in_key(&self, pitch: Pitch) -> bool {
        self.signature[usize::from(pitch.name.step)] == pitch.name.alter
    }
}

/// Of so many unit lengths.
pub fn length(units: Frac) -> String {
    match (units.num(), units.den()) {
        (1, 1) => String::new(),
        (1, 2) => "/".into(),
        (1, den) => format!("/{den}"),
        _ => units.to_string(),
    }
}

/// The nearest key that every program has a signature for.
pub fn usable(key: Key) -> Key {
    let fifths = key.fifths();
    let excess = if fifths.abs() > 7 {
        (fifths + 6).div_euclid(12) * 12
    } else {
        0
    };
    Key {
        tonic: NoteName::of_fifths(key.tonic.fifths() - excess),
        ..key
    }
}

pub fn key(key: Key) -> String {
    let mode = match key.mode {
        Mode::Major => "",
        Mode::Minor => "m",
        mode => &mode.name()[..3],
    };
    format!("{}{mode}", key.tonic)
}

pub fn meter(meter: Option<Meter>) -> String {
    meter.map_or("none".into(), |it| format!("{}/{}", it.count, it.unit))
}

/// Counts the meter's own beat if that gives a whole number, which is all that some programs read.
pub fn tempo(qpm: Frac, meter: Option<Meter>) -> String {
    let own = meter.unwrap_or_default().beat().max(Frac::ONE);
    let beats = [
        own,
        Frac::ONE,
        Frac::new(3, 2),
        Frac::new(1, 2),
        Frac::new(1, 4),
    ];
    let beat = (beats.into_iter().find(|&beat| (qpm / beat).is_whole())).unwrap_or(Frac::ONE);
    let (note, count) = (beat / 4, Frac::nearest((qpm / beat).to_f64(), 1000));
    format!("{}/{}={}", note.num(), note.den(), count.to_f64())
}

/// Its name, and how many octaves above their sound it has the notes written.
pub fn clef(clef: Clef) -> (&'static str, i8) {
    match clef {
        Clef::Unstated | Clef::Treble => ("treble", 0),
        Clef::TrebleOctaveDown => ("treble-8", 1),
        Clef::TrebleOctaveUp => ("treble+8", -1),
        Clef::FrenchViolin => ("treble1", 0),
        Clef::Soprano => ("alto1", 0),
        Clef::MezzoSoprano => ("alto2", 0),
        Clef::Alto => ("alto", 0),
        Clef::Tenor => ("tenor", 0),
        Clef::Baritone => ("bass3", 0),
        Clef::Bass => ("bass", 0),
        Clef::BassOctaveDown => ("bass-8", 1),
        Clef::BassOctaveUp => ("bass+8", -1),
        Clef::Hidden => ("none", 0),
        Clef::SubBass => ("bass5", 0),
        Clef::Neutral => ("perc", 0),
    }
}

/// Words that stay words in a field. `special` are the signs that mean something in this one.
pub fn escaped(words: &str, special: &str) -> String {
    let words = one_line(words);
    let mut text = String::new();
    for (at, c) in words.char_indices() {
        match c {
            '&' if words[at..].contains(';') => text += "\\&",
            '%' | '\\' => text.extend(['\\', c]),
            '-' if special.contains(c) => text += "\\-",
            _ if special.contains(c) => text += &format!("\\u{:04x}", u32::from(c)),
            _ => text.push(c),
        }
    }
    text
}

pub fn quoted(prefix: &str, words: &str) -> String {
    format!("\"{prefix}{}\"", escaped(words, "\"“”„"))
}
