//! An assignment that is being changed, with its running totals.

use super::graph::{Graph, Owners};

#[derive(Clone)]
pub struct Roster<'a> {
    pub graph: &'a Graph,
    pub owners: Owners,
    /// By player.
    pub loads: Vec<i64>,
    /// The instruments of each player, and the players of each instrument.
    pub held: Vec<Vec<usize>>,
    pub holders: Vec<Vec<usize>>,
    /// Pairs of clashing tasks with one owner.
    pub clashes: i64,
    /// The sum of the squares of the loads, which is least when they are even.
    pub squares: i64,
    /// Tasks and clashes looked at so far: a clock that runs alike on every machine.
    pub steps: u64,
    /// Tasks by instrument, then player.
    counts: Vec<Vec<usize>>,
    /// The tasks moved since the last `keep`, with their owners before.
    journal: Vec<(usize, usize)>,
    kept_clashes: i64,
}

impl<'a> Roster<'a> {
    /// `owners` has no clashes.
    pub fn new(graph: &'a Graph, owners: Owners, players: usize) -> Self {
        let mut roster = Self {
            graph,
            owners,
            loads: vec![0; players],
            held: vec![Vec::new(); players],
            holders: vec![Vec::new(); graph.tasks_on.len()],
            clashes: 0,
            squares: 0,
            steps: 0,
            counts: vec![vec![0; players]; graph.tasks_on.len()],
            journal: Vec::new(),
            kept_clashes: 0,
        };
        (0..graph.tasks.len()).for_each(|task| roster.book(task, roster.owners[task]));
        roster
    }

    fn book(&mut self, task: usize, player: usize) {
        let instrument = self.graph.tasks[task].instrument;
        self.owners[task] = player;
        self.add_load(player, self.graph.tasks[task].load);
        self.counts[instrument][player] += 1;
        if self.counts[instrument][player] == 1 {
            self.held[player].push(instrument);
            self.holders[instrument].push(player);
        }
    }

    fn release(&mut self, task: usize) {
        let (instrument, player) = (self.graph.tasks[task].instrument, self.owners[task]);
        self.add_load(player, -self.graph.tasks[task].load);
        self.counts[instrument][player] -= 1;
        if self.counts[instrument][player] == 0 {
            self.held[player].retain(|&it| it != instrument);
            self.holders[instrument].retain(|&it| it != player);
        }
    }

    fn add_load(&mut self, player: usize, change: i64) {
        self.squares += change * (2 * self.loads[player] + change);
        self.loads[player] += change;
    }

    /// How many tasks of `player` clash with `task`.
    pub fn clashes_with(&mut self, task: usize, player: usize) -> i64 {
        let clashes = &self.graph.tasks[task].clashes;
        self.steps += clashes.len() as u64;
        clashes
            .iter()
            .filter(|&&other| self.owners[other] == player)
            .count() as i64
    }

    pub fn give(&mut self, task: usize, player: usize) {
        const BOOKKEEPING: u64 = 40;
        let before = self.owners[task];
        if before != player {
            self.steps += BOOKKEEPING;
            self.clashes += self.clashes_with(task, player) - self.clashes_with(task, before);
            self.journal.push((task, before));
            self.release(task);
            self.book(task, player);
        }
    }

    /// Gives `to` all that `from` plays on an instrument.
    pub fn hand_over(&mut self, instrument: usize, from: usize, to: usize) {
        self.steps += self.graph.tasks_on[instrument].len() as u64;
        for &task in &self.graph.tasks_on[instrument] {
            if self.owners[task] == from {
                self.give(task, to);
            }
        }
    }

    /// Whether the changes since the last `keep` respect every rule but that of clashes.
    pub fn is_lawful(&self) -> bool {
        let graph = self.graph;
        let lawful = |&(task, before): &(usize, usize)| {
            !self.held[before].is_empty()
                && self.held[self.owners[task]].len() <= graph.hold
                && self.holders[graph.tasks[task].instrument].len() <= graph.copies
        };
        self.journal.iter().all(lawful)
            && graph
                .pins
                .iter()
                .all(|&(instrument, player)| self.counts[instrument][player] > 0)
    }

    pub fn keep(&mut self) {
        self.journal.clear();
        self.kept_clashes = self.clashes;
    }

    pub fn undo(&mut self) {
        while let Some((task, before)) = self.journal.pop() {
            self.release(task);
            self.book(task, before);
        }
        self.clashes = self.kept_clashes;
    }

    /// Less is more even: first the distance from the busiest player to the idlest.
    pub fn unevenness(&self) -> (i64, i64) {
        let spread = self.loads.iter().max().zip(self.loads.iter().min());
        (spread.map_or(0, |(most, least)| most - least), self.squares)
    }

    /// Finds work for a player who has none: a whole instrument, or else one task.
    pub fn employ(&mut self, player: usize) -> bool {
        for whole in [true, false] {
            for (index, task) in self.graph.tasks.iter().enumerate() {
                match whole {
                    true => self.hand_over(task.instrument, self.owners[index], player),
                    false => self.give(index, player),
                }
                if self.is_lawful() {
                    self.keep();
                    return true;
                }
                self.undo();
            }
        }
        false
    }
}
