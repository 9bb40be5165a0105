//! Where notes start. Each beat takes the division that explains its notes at the least cost, which is their
//! distance from its points plus its own rarity. How loose the playing is decides what a distance costs, and is
//! itself the value that explains the whole part at the least cost.

use std::collections::HashMap;

use super::bars::{Bars, Beat};
use super::press::{Clock, Press};
use crate::score::Frac;

/// The divisions of a plain beat and of a dotted one, each with its cost.
const PLAIN: &[(u8, f64)] = &[
    (1, 0.0),
    (2, 0.3),
    (4, 1.6),
    (3, 2.6),
    (6, 5.0),
    (8, 4.6),
    (5, 9.0),
    (12, 8.5),
    (16, 8.5),
    (7, 11.0),
    (9, 12.0),
    (10, 12.0),
    (24, 13.0),
    (32, 13.0),
    (20, 16.0),
    (48, 17.0),
];
const DOTTED: &[(u8, f64)] = &[
    (1, 0.0),
    (3, 0.3),
    (6, 2.0),
    (2, 3.5),
    (12, 5.0),
    (4, 6.0),
    (9, 6.5),
    (18, 9.0),
    (5, 10.0),
    (24, 9.0),
    (8, 10.0),
    (7, 12.0),
    (15, 13.0),
    (36, 14.0),
    (48, 14.0),
];

/// How far players stray from the beat, in seconds.
const LOOSENESS: [f64; 7] = [0.004, 0.008, 0.012, 0.017, 0.024, 0.034, 0.048];
/// The cost of writing two notes that were played one after the other at the same time.
const COLLISION: f64 = 7.0;
/// These are enough to tell how loose the playing is.
const SAMPLE: usize = 1500;

pub struct Fit {
    /// One for each press.
    pub starts: Vec<Frac>,
    /// How far behind the beat the playing is, in quarter notes.
    pub lag: f64,
    pub is_exact: bool,
    cost: f64,
    /// How often each rhythm fills a beat.
    rhythms: HashMap<Rhythm, u32>,
}

/// A division, and a bit for each of its inner points at which a note starts.
type Rhythm = (u8, u64);

#[derive(Clone, Copy)]
struct Player<'a> {
    beats: &'a Bars,
    clock: Clock,
    /// In quarter notes.
    looseness: f64,
    lag: f64,
    /// A rhythm that the piece has used is likelier than one that it has not.
    habits: &'a HashMap<Rhythm, u32>,
}

pub fn fit(presses: &[Press], beats: &Bars, clock: Clock) -> Fit {
    let sample = &presses[..presses.len().min(SAMPLE)];
    let tight = (clock.tick * 0.4).clamp(0.0005, 0.004);
    let loose = LOOSENESS.map(|seconds| (seconds / clock.seconds).clamp(tight * 2.0, 0.12));
    let habits = HashMap::new();
    let trial = |looseness| {
        let mut player = Player {
            beats,
            clock,
            looseness,
            lag: 0.0,
            habits: &habits,
        };
        let first = player.fit(sample);
        player.lag = first.lag;
        let fit = if first.lag.abs() > looseness / 4.0 {
            player.fit(sample)
        } else {
            first
        };
        (player, fit)
    };
    let (mut player, mut best) = trial(tight);
    if !best.is_exact {
        for (other, fit) in loose.map(trial) {
            if fit.cost < best.cost {
                (player, best) = (other, fit);
            }
        }
    }
    if best.is_exact && sample.len() == presses.len() {
        return best;
    }
    player.habits = &best.rhythms;
    player.fit(presses)
}

impl Player<'_> {
    fn fit(&self, presses: &[Press]) -> Fit {
        let mut fit = Fit {
            starts: Vec::with_capacity(presses.len()),
            lag: 0.0,
            is_exact: false,
            cost: presses.len() as f64 * self.looseness.ln(),
            rhythms: HashMap::new(),
        };
        // A note a little early belongs to the beat that it is meant for.
        let early = (self.looseness * 2.0).min(0.1) - self.lag;
        let mut rest = presses;
        while let [first, ..] = rest {
            let beat = self.beats.beat_at(first.start + early);
            let end = (beat.start + beat.length).to_f64();
            let inside;
            (inside, rest) =
                rest.split_at(rest.partition_point(|it| it.start + early < end).max(1));
            let (cost, rhythm) = self.divide(beat, inside);
            fit.cost += cost;
            *fit.rhythms.entry(rhythm).or_default() += 1;
            let step = beat.length / i64::from(rhythm.0);
            let points = self.points(beat, rhythm.0, inside);
            fit.starts
                .extend(points.map(|(point, _)| beat.start + step * point));
        }
        let lag = |(press, start): (&Press, &Frac)| press.start - start.to_f64();
        let mut lags: Vec<_> = presses.iter().zip(&fit.starts).map(lag).collect();
        lags.sort_by(f64::total_cmp);
        fit.lag = lags.get(lags.len() / 2).copied().unwrap_or_default();
        let slack = (self.clock.tick * 1.01).clamp(0.001, 0.005);
        fit.is_exact = lags.iter().all(|lag| (lag - fit.lag).abs() <= slack)
            && fit.cost < presses.len() as f64 * (self.looseness.ln() + 4.0) + 12.0;
        fit
    }

    /// For each press, the nearest point of the division, and how far off that is in quarter notes.
    fn points(&self, beat: Beat, parts: u8, presses: &[Press]) -> impl Iterator<Item = (i64, f64)> {
        let start = beat.start.to_f64() + self.lag;
        let step = beat.length.to_f64() / f64::from(parts);
        presses.iter().map(move |press| {
            let point = ((press.start - start) / step).round().max(0.0);
            (point as i64, press.start - start - point * step)
        })
    }

    fn divide(&self, beat: Beat, presses: &[Press]) -> (f64, Rhythm) {
        let divisions = if beat.length.num() == 3 {
            DOTTED
        } else {
            PLAIN
        };
        let mut best = (f64::INFINITY, (1, 0));
        for &(parts, rarity) in divisions {
            if rarity / 3.0 < best.0 && (parts == 1 || self.allows(beat, parts)) {
                let other = self.cost(beat, parts, rarity, presses);
                best = if other.0 < best.0 { other } else { best };
            }
        }
        best
    }

    /// The grid's own value may come in triplets only if those are no shorter than it.
    fn allows(&self, beat: Beat, parts: u8) -> bool {
        let step = beat.length / i64::from(parts);
        (self.clock.grid).is_none_or(|grid| step >= Frac::new(4, grid.into()))
    }

    fn cost(&self, beat: Beat, parts: u8, rarity: f64, presses: &[Press]) -> (f64, Rhythm) {
        let (mut cost, mut used) = (0.0, 0u64);
        let mut before: Option<(i64, &Press)> = None;
        for ((point, miss), press) in self.points(beat, parts, presses).zip(presses) {
            // Now and then a note is far out, which must not cost as much as a bell curve would have it.
            cost += 6.0 * ((miss / self.looseness).powi(2) / 11.0).ln_1p();
            if (1..i64::from(parts)).contains(&point) {
                used |= 1 << point;
            }
            if before.is_some_and(|(at, earlier)| at == point && precedes(earlier, press)) {
                cost += COLLISION;
            }
            before = Some((point, press));
        }
        let rarity = rarity + 0.25 * f64::from(used.count_ones()) * f64::from(parts).ln();
        let habit = self.habits.get(&(parts, used)).copied().unwrap_or_default();
        let familiarity = f64::from(habit.saturating_sub(1)).ln_1p();
        (cost + rarity - familiarity.min(rarity * 0.6), (parts, used))
    }
}

/// Whether one note is over, or nearly, when the other starts.
pub fn precedes(earlier: &Press, later: &Press) -> bool {
    let gap = later.start - earlier.start;
    gap > 0.0 && (earlier.pitch == later.pitch || earlier.end - later.start < gap * 0.6)
}
