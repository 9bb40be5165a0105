//! Clefs, key signatures and time signatures.

use super::note::Accidental;
use crate::score::{self, Interval, Key, Meter, MeterSign, Pitch, Signature};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clef {
    pub sign: ClefSign,
    /// Of the line that the sign names.
    pub position: i8,
    /// 1 for an 8 above the sign, -1 for one below.
    pub octave: i8,
    /// The [`steps`](Pitch::steps) of the note on the middle line.
    pub middle: i8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClefSign {
    G,
    F,
    C,
    Percussion,
    /// Nothing is drawn.
    None,
}

impl Default for Clef {
    fn default() -> Self {
        Self::of(score::Clef::Treble, None)
    }
}

impl Clef {
    pub fn of(clef: score::Clef, middle: Option<i8>) -> Self {
        use score::Clef::*;
        let (sign, position, octave) = match clef {
            Unstated | Treble => (ClefSign::G, -2, 0),
            TrebleOctaveDown => (ClefSign::G, -2, -1),
            TrebleOctaveUp => (ClefSign::G, -2, 1),
            FrenchViolin => (ClefSign::G, -4, 0),
            Soprano => (ClefSign::C, -4, 0),
            MezzoSoprano => (ClefSign::C, -2, 0),
            Alto => (ClefSign::C, 0, 0),
            Tenor => (ClefSign::C, 2, 0),
            Baritone => (ClefSign::F, 0, 0),
            Bass => (ClefSign::F, 2, 0),
            BassOctaveDown => (ClefSign::F, 2, -1),
            BassOctaveUp => (ClefSign::F, 2, 1),
            SubBass => (ClefSign::F, 4, 0),
            Neutral => (ClefSign::Percussion, 0, 0),
            Hidden => (ClefSign::None, 0, 0),
        };
        let named = match sign {
            ClefSign::G => 32,
            ClefSign::F => 24,
            ClefSign::C => 28,
            ClefSign::Percussion | ClefSign::None => 34,
        };
        let middle = middle.unwrap_or(named - position + 7 * octave);
        // A middle note that is not the sign's own in some octave moves the sign.
        let moved = (i32::from(named) - i32::from(middle)).rem_euclid(7) as i8;
        let lines = [position, moved, moved - 7].into_iter();
        let mut fitting =
            lines.filter(|line| line.rem_euclid(7) == moved && line % 2 == 0 && line.abs() <= 4);
        let position = if named == 34 {
            0
        } else {
            fitting.next().unwrap_or(position)
        };
        Self {
            sign,
            position,
            octave,
            middle,
        }
    }

    /// Far outside the staff, positions stop at a limit.
    pub fn position_of(self, pitch: Pitch) -> i8 {
        (pitch.steps() - i32::from(self.middle)).clamp(-60, 60) as i8
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct KeySignature {
    /// As on paper, for a transposing instrument too.
    pub key: Key,
    pub signature: Signature,
}

/// Letters, from C, in the order of the sharps.
const SHARPS: [usize; 7] = [3, 0, 4, 1, 5, 2, 6];

impl KeySignature {
    /// What it does to each letter from C, in quarter tones.
    pub fn alterations(self) -> [i8; 7] {
        match self.signature {
            Signature::OfKey => self.key.signature().map(|alter| alter.saturating_mul(2)),
            Signature::None => [0; 7],
            Signature::Explicit(alterations) => alterations,
            Signature::Pipes { .. } => [2, 0, 0, 2, 0, 0, 0],
        }
    }

    pub fn transposed(self, interval: Interval) -> Self {
        Self {
            key: self.key.transposed(interval),
            signature: self.signature.transposed(interval),
        }
    }

    /// From left to right, each sign with its position.
    pub fn signs(self, clef: Clef) -> Vec<(Accidental, i8)> {
        let signs = self.letters(clef).into_iter();
        signs
            .map(|(letter, sign)| (sign, position(letter, sign, clef)))
            .collect()
    }

    /// As it is announced after another: first the naturals for the signs that go.
    pub fn signs_after(self, before: Self, clef: Clef) -> Vec<(Accidental, i8)> {
        let now = self.alterations();
        let gone = before
            .letters(clef)
            .into_iter()
            .filter(|&(letter, sign)| now[letter] == 0 && sign != Accidental::Natural);
        let naturals =
            gone.map(|(letter, sign)| (Accidental::Natural, position(letter, sign, clef)));
        naturals.chain(self.signs(clef)).collect()
    }

    fn letters(self, clef: Clef) -> Vec<(usize, Accidental)> {
        if clef.sign == ClefSign::Percussion
            || self.signature == (Signature::Pipes { shown: false })
        {
            return Vec::new();
        }
        let alterations = self.alterations();
        let flats = SHARPS
            .into_iter()
            .rev()
            .filter(|&letter| alterations[letter] < 0);
        let sharps = SHARPS.into_iter().filter(|&letter| alterations[letter] > 0);
        let natural_g = matches!(self.signature, Signature::Pipes { .. }).then_some(4);
        let letters = flats.chain(sharps).chain(natural_g);
        letters
            .map(|letter| (letter, Accidental::of(alterations[letter])))
            .collect()
    }
}

/// Sharps and flats each keep to seven neighbouring positions, which depend on where C lies.
fn position(letter: usize, sign: Accidental, clef: Clef) -> i8 {
    const LOWEST_SHARP: [i8; 7] = [-2, -1, -2, -2, -3, -2, -3];
    const LOWEST_FLAT: [i8; 7] = [-4, -3, -2, -1, -3, -2, -5];
    let c = (-i32::from(clef.middle)).rem_euclid(7) as usize;
    let lowest = if sign < Accidental::Natural {
        LOWEST_FLAT[c]
    } else {
        LOWEST_SHARP[c]
    };
    lowest + ((c + letter) as i8 - lowest).rem_euclid(7)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeSignature {
    pub meter: Meter,
    pub sign: MeterSign,
}

impl TimeSignature {
    /// The upper and lower figures of each fraction to draw, such as "2+3" and "8". None for C and cut C.
    pub fn figures(self) -> Vec<(String, String)> {
        let plain = |meter: Meter| (meter.count.to_string(), meter.unit.to_string());
        match self.sign {
            MeterSign::Common | MeterSign::Cut => Vec::new(),
            MeterSign::Numbers => vec![plain(self.meter)],
            MeterSign::Either(first, second) => vec![plain(first), plain(second)],
            MeterSign::Sum(terms) => {
                let terms: Vec<_> = terms
                    .iter()
                    .filter(|&&term| term > 0)
                    .map(u8::to_string)
                    .collect();
                vec![(terms.join("+"), self.meter.unit.to_string())]
            }
        }
    }
}
