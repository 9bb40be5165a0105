//! Strings and frets for a tune, chosen for all of it at once: the hand stays low, and seldom moves.

use super::{Frets, Fretted, fingers, stopped};
use std::collections::HashMap;

/// The first finger lies at one of so many frets, from the first.
const POSITIONS: usize = 16;
/// What things cost: moving the hand at all, and a finger for each fret that it lies outside the hand.
const SHIFT: u32 = 40;
const STRETCH: u32 = 30;
/// An open string among stopped ones high on the neck, and a tune on the ukulele's high G string.
const ODD_STRING: u32 = 12;

/// How some notes that start together are played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grip {
    pub frets: Frets,
    /// For each note its string. `None` if it is out of range, or of the hand's reach.
    pub strings: Vec<Option<usize>>,
}

impl Fretted {
    /// A grip for each moment, whose pitches are given from the highest.
    pub fn tablature(self, moments: &[Vec<i32>]) -> Vec<Grip> {
        let mut known = HashMap::new();
        let mut totals = [0; POSITIONS];
        let mut ways = Vec::with_capacity(moments.len());
        for pitches in moments {
            let grips = known
                .entry(pitches)
                .or_insert_with(|| self.easiest(pitches));
            let arrivals: [(u64, usize); POSITIONS] = std::array::from_fn(|to| {
                let by = |from: usize| {
                    let shift = u64::from(SHIFT) * u64::from(from != to) + from.abs_diff(to) as u64;
                    (totals[from] + shift, from)
                };
                (0..POSITIONS).map(by).min().unwrap_or_default()
            });
            totals = std::array::from_fn(|at| arrivals[at].0 + u64::from(grips[at].0));
            ways.push(arrivals.map(|(_, from)| from as u8));
        }
        let mut position = (0..POSITIONS).min_by_key(|&at| totals[at]).unwrap_or(0);
        let backwards = moments.iter().zip(ways).rev().map(|(pitches, way)| {
            let grip = known[pitches][position].1.clone();
            position = way[position].into();
            grip
        });
        let mut grips: Vec<_> = backwards.collect();
        grips.reverse();
        grips
    }

    /// For each position of the hand, with its cost.
    fn easiest(self, pitches: &[i32]) -> [(u32, Grip); POSITIONS] {
        let grips = self.grips(pitches);
        std::array::from_fn(|position| {
            let costs = grips.iter().map(|it| self.cost(it, position as u8 + 1));
            let (cost, index) = costs.zip(0..).min().unwrap_or_default();
            (cost, grips[index].clone())
        })
    }

    /// At least one. A chord that cannot be held keeps its tune first, then its bass, then the notes between.
    fn grips(self, pitches: &[i32]) -> Vec<Grip> {
        let mut grips = vec![Grip {
            frets: self.tuning().iter().map(|_| None).collect(),
            strings: vec![None; pitches.len()],
        }];
        let mut order: Vec<_> = (0..pitches.len()).collect();
        if let Some(lower) = order.get_mut(1..).filter(|it| !it.is_empty()) {
            lower.rotate_right(1);
        }
        for note in order {
            let mut fuller = Vec::new();
            for (string, open) in self.tuning().iter().enumerate() {
                let fret = u8::try_from(pitches[note] - open).ok();
                let Some(fret) = fret.filter(|&it| it <= self.last_fret()) else {
                    continue;
                };
                for grip in grips.iter().filter(|it| it.frets[string].is_none()) {
                    let mut grip = grip.clone();
                    (grip.frets[string], grip.strings[note]) = (Some(fret), Some(string));
                    let (low, high) = stopped(&grip.frets).unwrap_or_default();
                    if high - low <= self.reach() + 1 {
                        fuller.push(grip);
                    }
                }
            }
            if !fuller.is_empty() {
                grips = fuller;
            }
        }
        grips
    }

    fn cost(self, grip: &Grip, position: u8) -> u32 {
        let of_fret = |&fret: &u8| match fret {
            0 => ODD_STRING * u32::from(position > 2),
            _ => {
                let outside = fret.abs_diff(fret.clamp(position, position + self.reach()));
                u32::from(fret) + STRETCH * u32::from(outside).pow(2)
            }
        };
        let on_high_g = self == Self::Ukulele && grip.strings.first() == Some(&Some(0));
        let lacking = fingers(&grip.frets).saturating_sub(4) as u32;
        grip.frets.iter().flatten().map(of_fret).sum::<u32>()
            + ODD_STRING * u32::from(on_high_g)
            + SHIFT * lacking
            + u32::from(position)
    }
}
