//! The sets of instruments: their names and their range.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

const NOTE_NAMES: [&str; 12] = [
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
];
/// The pitch of angklung 1; the bass set is the octave below.
const FIRST_ANGKLUNG: u8 = 55;
const MOST_OFFERS: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(not(fuzzing), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Set {
    #[default]
    Angklung,
    Handbells,
}

impl Set {
    pub fn label(self) -> &'static str {
        match self {
            Self::Angklung => "Angklung",
            Self::Handbells => "Handbells",
        }
    }

    fn range(self) -> RangeInclusive<u8> {
        match self {
            Self::Angklung => FIRST_ANGKLUNG - 12..=FIRST_ANGKLUNG + 30,
            Self::Handbells => 36..=120,
        }
    }

    pub fn name(self, pitch: u8) -> String {
        let note = NOTE_NAMES[usize::from(pitch % 12)];
        if self == Self::Handbells || !self.range().contains(&pitch) {
            format!("{note}{}", i32::from(pitch / 12) - 1)
        } else if pitch < FIRST_ANGKLUNG {
            note.into()
        } else {
            (pitch - FIRST_ANGKLUNG + 1).to_string()
        }
    }

    pub fn names(self, pitches: impl IntoIterator<Item = u8>) -> String {
        let names: Vec<_> = pitches.into_iter().map(|it| self.name(it)).collect();
        names.join(", ")
    }

    /// `None` when the set has all of `pitches`.
    pub fn misfit(self, pitches: &BTreeSet<u8>) -> Option<Misfit> {
        let range = self.range();
        let outside: Vec<_> = pitches
            .iter()
            .copied()
            .filter(|it| !range.contains(it))
            .collect();
        outside.first()?;
        let shift = |to: &u8, from: &u8| i32::from(*to) - i32::from(*from);
        let fitting = shift(range.start(), pitches.first()?)..=shift(range.end(), pitches.last()?);
        let mut shifts: Vec<_> = fitting.collect();
        shifts.sort_by_key(|shift| shift.abs());
        // A whole octave keeps the key, so it is worth offering even when it is not near.
        let octave = shifts.iter().copied().find(|shift| shift % 12 == 0);
        shifts.truncate(MOST_OFFERS - 1);
        shifts.extend(octave.filter(|octave| !shifts.contains(octave)));
        let mut message = format!("The set has no {}.", self.names(outside));
        if shifts.is_empty() {
            message += " The song is wider than the set, so no transposition fits.";
        }
        Some(Misfit { message, shifts })
    }
}

/// A song that leaves the range of a set.
#[derive(Debug, PartialEq, Eq)]
pub struct Misfit {
    pub message: String,
    /// Semitones that bring it inside, the smallest first.
    pub shifts: Vec<i32>,
}

/// "+2", "-3", "0".
pub fn signed(semitones: i32) -> String {
    if semitones == 0 {
        "0".into()
    } else {
        format!("{semitones:+}")
    }
}
