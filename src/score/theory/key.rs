use std::fmt;

use super::pitch::{Interval, NoteName, Pitch};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    #[default]
    Major,
    Dorian,
    Phrygian,
    Lydian,
    Mixolydian,
    Minor,
    Locrian,
}

impl Mode {
    /// In the order of the major scale's degrees that they start on.
    pub const ALL: [Self; 7] = [
        Self::Major,
        Self::Dorian,
        Self::Phrygian,
        Self::Lydian,
        Self::Mixolydian,
        Self::Minor,
        Self::Locrian,
    ];

    pub fn name(self) -> &'static str {
        [
            "major",
            "dorian",
            "phrygian",
            "lydian",
            "mixolydian",
            "minor",
            "locrian",
        ][self as usize]
    }

    /// How many fifths the tonic lies above that of the major key with the same signature.
    fn fifths(self) -> i32 {
        NoteName {
            step: self as u8,
            alter: 0,
        }
        .fifths()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Key {
    pub tonic: NoteName,
    pub mode: Mode,
}

impl Key {
    pub fn major(tonic: NoteName) -> Self {
        Self {
            tonic,
            mode: Mode::Major,
        }
    }

    /// Sharps in the signature; flats are negative.
    pub fn fifths(self) -> i32 {
        self.tonic.fifths() - self.mode.fifths()
    }

    /// What the signature does to each letter, from C.
    pub fn signature(self) -> [i8; 7] {
        let mut alters = [0; 7];
        for name in (-1..=5).map(|fifths| NoteName::of_fifths(self.fifths() + fifths)) {
            alters[usize::from(name.step)] = name.alter;
        }
        alters
    }

    /// The likeliest spelling of a MIDI note in this key.
    pub fn spell(self, midi: i32) -> Pitch {
        Pitch::spelled(midi, self.fifths())
    }

    /// The interval of this many semitones that leads to the key with the fewest signs.
    pub fn interval(self, semitones: i32) -> Interval {
        let fifths = match semitones % 12 {
            0 => self.fifths(),
            _ => (self.fifths() + semitones * 7 + 5).rem_euclid(12) - 5,
        };
        let from = self.tonic.in_octave(4);
        let to = Pitch::named(
            NoteName::of_fifths(fifths + self.mode.fifths()),
            from.midi() + semitones,
        );
        Interval::between(from, to)
    }

    /// The same in sound, with no more than seven signs.
    pub fn simplified(self) -> Self {
        let excess = match self.fifths() {
            -7..=7 => 0,
            fifths => (fifths + 5).div_euclid(12) * 12,
        };
        Self {
            tonic: NoteName::of_fifths(self.tonic.fifths() - excess),
            ..self
        }
    }

    /// With a real sharp or flat.
    pub fn printed(self) -> String {
        self.to_string().replace('#', "♯").replace('b', "♭")
    }

    pub fn transposed(self, interval: Interval) -> Self {
        Self {
            tonic: self.tonic.transposed(interval),
            ..self
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.tonic, self.mode.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(tonic: &str, mode: Mode) -> Key {
        Key {
            tonic: NoteName::read(tonic).unwrap().0,
            mode,
        }
    }

    #[test]
    fn signatures_follow_the_circle_of_fifths() {
        assert_eq!(key("E", Mode::Dorian).signature(), [1, 0, 0, 1, 0, 0, 0]);
        assert_eq!(key("Eb", Mode::Minor).fifths(), -6);
    }

    #[test]
    fn notes_are_spelled_for_their_key() {
        assert_eq!(key("F", Mode::Major).spell(70).to_string(), "Bb4");
        assert_eq!(key("B", Mode::Major).spell(70).to_string(), "A#4");
        assert_eq!(key("Gb", Mode::Major).spell(59).to_string(), "Cb4");
    }

    #[test]
    fn transposing_picks_the_simpler_key() {
        let g = key("G", Mode::Major);
        assert_eq!(g.transposed(g.interval(1)).to_string(), "Ab major");
        assert_eq!(
            g.interval(-12),
            Interval {
                steps: -7,
                semitones: -12
            }
        );
    }
}
