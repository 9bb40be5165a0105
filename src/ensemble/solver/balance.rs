//! Evens the load by simulated annealing.
//!
//! Good assignments are often far apart, with only clashing ones between them. So a clash is
//! allowed at a price, which rises while there are any and falls while there are none.

use fastrand::Rng;

use super::Stop;
use super::graph::Owners;
use super::roster::Roster;

/// Each starts again from the best so far.
const ROUNDS: u32 = 12;
const STEPS_PER_TASK: u64 = 1_000_000;
const MOST_STEPS: u64 = 150_000_000;
/// Moves between changes of temperature and price.
const BATCH: u32 = 32;
const PRICE_CHANGE: f64 = 1.03;

pub fn balance(mut best: Roster, stop: &Stop) -> Owners {
    let steps = (STEPS_PER_TASK * best.owners.len() as u64).min(MOST_STEPS) / u64::from(ROUNDS);
    let mean = best.loads.iter().sum::<i64>() as f64 / best.loads.len() as f64;
    let mut random = Rng::with_seed(0);
    for round in 0..ROUNDS {
        // Hot rounds rebuild who holds what; cool ones only move single intervals.
        let heat = (mean * mean / 4.0_f64.powi(round as i32 % 4 + 1)).max(2.0);
        let mut walk = Walk {
            roster: best.clone(),
            random: random.fork(),
            price: heat,
        };
        walk.roster.steps = 0;
        while walk.roster.steps < steps && best.unevenness().0 > 1 && !stop.is_due() {
            let temperature = heat.powf(1.0 - walk.roster.steps as f64 / steps as f64);
            for _ in 0..BATCH {
                if walk.step(temperature)
                    && walk.roster.clashes == 0
                    && walk.roster.unevenness() < best.unevenness()
                {
                    best.clone_from(&walk.roster);
                }
            }
            let change = if walk.roster.clashes > 0 {
                PRICE_CHANGE
            } else {
                PRICE_CHANGE.recip()
            };
            walk.price = (walk.price * change).clamp(temperature, 4.0 * mean * mean + heat);
        }
    }
    best.owners
}

struct Walk<'a> {
    roster: Roster<'a>,
    random: Rng,
    price: f64,
}

impl Walk<'_> {
    fn cost(&self) -> f64 {
        self.roster.squares as f64 + self.price * self.roster.clashes as f64
    }

    /// Tries one move, and says whether it was kept.
    fn step(&mut self, temperature: f64) -> bool {
        const OVERHEAD: u64 = 40;
        self.roster.steps += OVERHEAD;
        let before = self.cost();
        let task = self.below(self.roster.owners.len());
        let instrument = self.roster.graph.tasks[task].instrument;
        // Trades move many tasks, so they are tried that much less often.
        if self.below(self.roster.graph.tasks_on[instrument].len()) == 0 {
            self.trade(instrument, self.roster.owners[task]);
        } else {
            self.pass_on(task, instrument);
        }
        let tolerance = -temperature * self.random.f64().ln();
        let kept = self.roster.is_lawful() && self.cost() - before <= tolerance;
        if kept {
            self.roster.keep()
        } else {
            self.roster.undo()
        }
        kept
    }

    /// Gives a task to another holder of its instrument, or to a new one.
    fn pass_on(&mut self, task: usize, instrument: usize) {
        let holders = self.roster.holders[instrument].len();
        let spare = holders < self.roster.graph.copies;
        let choice = self.below(holders + usize::from(spare));
        let anybody = self.below(self.roster.loads.len());
        let to = self.roster.holders[instrument]
            .get(choice)
            .copied()
            .unwrap_or(anybody);
        self.roster.give(task, to);
        for &other in &self.roster.graph.tasks[task].clashes {
            if self.roster.owners[other] == to {
                self.dodge(other);
            }
        }
    }

    /// Gives an instrument to another player, who may give one away in turn.
    fn trade(&mut self, instrument: usize, from: usize) {
        let to = self.below(self.roster.loads.len());
        let held = self.roster.held[to].len();
        let choice = self.below(held + usize::from(held < self.roster.graph.hold));
        let returned = self.roster.held[to].get(choice).copied();
        self.roster.hand_over(instrument, from, to);
        if let Some(returned) = returned {
            let taker = if self.random.bool() {
                from
            } else {
                self.below(self.roster.loads.len())
            };
            self.roster.hand_over(returned, to, taker);
        }
        if self.roster.graph.copies > 1 && self.roster.is_lawful() {
            for moved in [instrument].into_iter().chain(returned) {
                self.roster.graph.tasks_on[moved]
                    .iter()
                    .for_each(|&task| self.dodge(task));
            }
        }
    }

    /// Moves a task that clashes to the holder with whom it clashes least.
    fn dodge(&mut self, task: usize) {
        let (instrument, owner) = (
            self.roster.graph.tasks[task].instrument,
            self.roster.owners[task],
        );
        let mut best = (self.roster.clashes_with(task, owner), owner);
        for index in 0..self.roster.holders[instrument].len() {
            let holder = self.roster.holders[instrument][index];
            if best.0 > 0 && holder != owner {
                let clashes = self.roster.clashes_with(task, holder);
                best = if clashes < best.0 {
                    (clashes, holder)
                } else {
                    best
                };
            }
        }
        self.roster.give(task, best.1);
    }

    fn below(&mut self, limit: usize) -> usize {
        // Not `usize`, whose numbers differ between 32 and 64 bits.
        self.random.u32(..limit as u32) as usize
    }
}
