//! Does with one player fewer by local search, which finds plans sooner than the SAT solver does.
//!
//! Clashes that last grow heavier, until it pays to move them elsewhere.

use fastrand::Rng;

use super::graph::{Graph, Owners};
use super::roster::Roster;
use super::stop::Stop;
use super::walk::Walk;

/// The fewest moves between changes of weight.
const BATCH: usize = 30;

/// Takes the steps that it uses out of `allowance`.
pub fn squeeze(
    graph: &Graph,
    owners: &Owners,
    players: usize,
    allowance: &mut u64,
    stop: &Stop,
) -> Option<Owners> {
    let roster = Roster::new(graph, owners.clone(), players).without_last_player()?;
    let mut walk = Walk {
        roster,
        random: Rng::with_seed(*allowance),
    };
    while walk.roster.clashes > 0 && walk.roster.steps < *allowance && !stop.is_due() {
        let clashing = walk.roster.clashing();
        for _ in 0..BATCH.max(clashing.len()) {
            let task = clashing[walk.below(clashing.len())];
            walk.step(task, |roster| roster.clashes as f64);
            if walk.roster.clashes == 0 {
                break;
            }
        }
        walk.roster.stress(&clashing);
    }
    *allowance = allowance.saturating_sub(walk.roster.steps);
    (walk.roster.clashes == 0).then_some(walk.roster.owners)
}
