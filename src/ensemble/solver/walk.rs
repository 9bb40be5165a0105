//! The random changes that the local searches try.

use fastrand::Rng;
use smallvec::SmallVec;

use super::roster::Roster;

/// How far the tasks that one change pushes aside may push others.
const DEPTH: u32 = 2;
/// The rise in cost that is put up with on average; a clash costs 2 at first.
const TEMPERATURE: f64 = 0.5;

pub struct Walk<'a> {
    pub roster: Roster<'a>,
    pub random: Rng,
}

impl Walk<'_> {
    pub fn below(&mut self, limit: usize) -> usize {
        // Not `usize`, whose numbers differ between 32 and 64 bits.
        self.random.u32(..limit as u32) as usize
    }

    /// Tries a change around `task`, and keeps it unless `cost` rises by much.
    pub fn step(&mut self, task: usize, cost: impl Fn(&Roster) -> f64) {
        const OVERHEAD: u64 = 60;
        self.roster.steps += OVERHEAD;
        let before = cost(&self.roster);
        let graph = self.roster.graph;
        // A change of who holds what moves many tasks, so it is tried that much less often.
        match self.below(
            graph.tasks_on[graph.tasks[task].instrument]
                .len()
                .div_ceil(2)
                + 1,
        ) {
            _ if graph.copies == 1 => self.regroup(task, true),
            0 => self.regroup(task, true),
            1 => self.regroup(task, false),
            _ => self.pass_on(task),
        }
        let tolerance = -TEMPERATURE * self.random.f64().ln();
        if self.roster.is_lawful() && cost(&self.roster) - before <= tolerance {
            self.roster.keep()
        } else {
            self.roster.undo()
        }
    }

    /// Gives a task to another holder of its instrument.
    fn pass_on(&mut self, task: usize) {
        let instrument = self.roster.graph.tasks[task].instrument;
        let choice = self.below(self.roster.holders[instrument].len());
        self.push(task, self.roster.holders[instrument][choice], DEPTH);
    }

    /// Gives a task to `player`, whose tasks in its way go to other holders in turn.
    fn push(&mut self, task: usize, player: usize, depth: u32) {
        self.roster.give(task, player);
        for &other in &self.roster.graph.tasks[task].clashes {
            if depth == 0 || !self.roster.is_clashing(task) {
                break;
            }
            if self.roster.owners[other] == player
                && let Some(holder) = self.refuge(other)
            {
                self.push(other, holder, depth - 1);
            }
        }
    }

    /// Gives any player a copy of the task's instrument: its owner's, or another one.
    /// They may give one away in turn.
    fn regroup(&mut self, task: usize, owners_copy: bool) {
        let graph = self.roster.graph;
        let (instrument, from) = (graph.tasks[task].instrument, self.roster.owners[task]);
        let to = self.below(self.roster.loads.len());
        if self.roster.held[to].contains(&instrument) {
            return self.push(task, to, DEPTH);
        }
        let held = self.roster.held[to].len();
        let choice = self.below(held + usize::from(held < graph.hold));
        let returned = self.roster.held[to].get(choice).copied();
        let whole = owners_copy || self.roster.holders[instrument].len() == graph.copies;
        if let Some(returned) = returned {
            let Some(taker) = self.taker(returned, to, whole.then_some(from)) else {
                return;
            };
            self.roster.hand_over(returned, to, taker);
        }
        match whole {
            true => self.roster.hand_over(instrument, from, to),
            false => self.roster.give(task, to),
        }
        if graph.copies > 1 && self.roster.is_lawful() {
            for moved in returned.into_iter().chain([instrument]) {
                graph.tasks_on[moved]
                    .iter()
                    .for_each(|&task| self.settle(task));
            }
        }
    }

    /// Somebody who can take over an instrument from `giver`. `relieved` is about to have a hand free.
    fn taker(&mut self, instrument: usize, giver: usize, relieved: Option<usize>) -> Option<usize> {
        let roster = &self.roster;
        let has_room =
            (0..roster.loads.len()).filter(|&it| roster.held[it].len() < roster.graph.hold);
        let holders = roster.holders[instrument].iter().copied();
        let takers: SmallVec<[usize; 32]> = holders
            .chain(relieved)
            .chain(has_room)
            .filter(|&it| it != giver)
            .collect();
        let choice = self.below(takers.len().max(1));
        takers.get(choice).copied()
    }

    /// Lets a task that clashes, and those that it clashes with, go where they clash less.
    fn settle(&mut self, task: usize) {
        self.roster.steps += 2;
        for &mover in [task].iter().chain(&self.roster.graph.tasks[task].clashes) {
            if !self.roster.is_clashing(task) {
                break;
            }
            self.roster.steps += 2;
            let owner = self.roster.owners[mover];
            if owner == self.roster.owners[task]
                && let Some(holder) = self.refuge(mover)
                && self.roster.clashes_with(mover, holder) < self.roster.clashes_with(mover, owner)
            {
                self.roster.give(mover, holder);
            }
        }
    }

    /// The other holder with whom a task would clash least.
    fn refuge(&self, task: usize) -> Option<usize> {
        let roster = &self.roster;
        let holders = roster.holders[roster.graph.tasks[task].instrument]
            .iter()
            .copied();
        holders
            .filter(|&it| it != roster.owners[task])
            .min_by_key(|&it| roster.clashes_with(task, it))
    }
}
