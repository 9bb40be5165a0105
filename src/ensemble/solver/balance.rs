//! Evens the load by local search.
//!
//! Each round asks for loads in a slightly narrower range than the best so far. Good assignments are
//! often far apart, so clashes are allowed on the way. Whatever stays wrong, a clash or a load out
//! of range, grows heavier until it pays to mend it.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::graph::Owners;
use super::roster::Roster;
use super::stop::Stop;
use super::walk::Walk;

/// Each starts again from the best so far.
const ROUNDS: u64 = 6;
const STEPS_PER_TASK: u64 = 1_500_000;
const MOST_STEPS: u64 = 360_000_000;
/// The fewest moves between changes of weight.
const BATCH: usize = 60;
/// Beside a clash, what an average task's load out of range weighs at first.
const STRAY_WEIGHT: f64 = 0.2;
/// How hard all loads are drawn to their mean.
const PULL: f64 = 1.5;

pub fn balance(mut best: Roster, stop: &Stop) -> Owners {
    let steps = (STEPS_PER_TASK * best.owners.len() as u64).min(MOST_STEPS) / ROUNDS;
    for round in 0..ROUNDS {
        narrow(&mut best, round, steps, stop);
    }
    best.owners
}

fn narrow(best: &mut Roster, round: u64, steps: u64, stop: &Stop) {
    let (tasks, players) = (best.owners.len(), best.loads.len());
    let total = best.loads.iter().sum::<i64>() as f64;
    let (task_load, player_load) = (total / tasks as f64, total / players as f64);
    let roster = Roster::new(best.graph, best.owners.clone(), players);
    let mut walk = Walk {
        roster,
        random: Rng::with_seed(round),
    };
    let mut weights = vec![STRAY_WEIGHT; players];
    while walk.roster.steps < steps && best.unevenness().0 > 1 && !stop.is_due() {
        let target = target(best, player_load, round.is_multiple_of(2));
        let stray = |load: i64| (target.start() - load).max(load - target.end()).max(0) as f64;
        let cost = |roster: &Roster| {
            let strays = roster
                .loads
                .iter()
                .zip(&weights)
                .map(|(&load, weight)| stray(load) * weight);
            let pull = PULL * roster.squares as f64 / player_load;
            roster.clashes as f64 + (strays.sum::<f64>() + pull) / task_load
        };
        let clashing = walk.roster.clashing();
        for _ in 0..BATCH.max(tasks / 8) {
            let task = match !clashing.is_empty() && walk.random.bool() {
                true => clashing[walk.below(clashing.len())],
                false => walk.below(tasks),
            };
            walk.step(task, cost);
            if walk.roster.clashes == 0 && walk.roster.unevenness() < best.unevenness() {
                best.clone_from(&walk.roster);
            }
        }
        walk.roster.stress(&clashing);
        for (weight, &load) in weights.iter_mut().zip(&walk.roster.loads) {
            *weight += STRAY_WEIGHT * stray(load).min(1.0);
        }
    }
}

/// The range of loads of `best`, one beat narrower at the end that is asked for if that can give.
fn target(best: &Roster, mean: f64, from_below: bool) -> RangeInclusive<i64> {
    let (least, most) = best.extremes();
    let (can_rise, can_fall) = ((least + 1) as f64 <= mean, (most - 1) as f64 >= mean);
    if from_below && can_rise || !can_fall {
        least + 1..=most
    } else {
        least..=most - 1
    }
}
