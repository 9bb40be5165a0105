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
    /// The weight of all pairs of clashing tasks with one owner.
    pub clashes: i64,
    /// The sum of the squares of the loads, which is least when they are even.
    pub squares: i64,
    /// Tasks and clashes looked at so far: a clock that runs alike on every machine.
    pub steps: u64,
    /// Tasks by instrument, then player.
    counts: Vec<Vec<usize>>,
    /// The tasks moved since the last `keep`, with their owners before.
    journal: Vec<(usize, usize)>,
    /// By task. A clash weighs as much as its two tasks.
    weights: Vec<i64>,
    /// By player, then task.
    pressure: Vec<Vec<i64>>,
}

impl<'a> Roster<'a> {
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
            weights: vec![1; graph.tasks.len()],
            pressure: vec![vec![0; graph.tasks.len()]; players],
        };
        (0..graph.tasks.len()).for_each(|task| roster.book(task, roster.owners[task]));
        roster
    }

    fn book(&mut self, task: usize, player: usize) {
        let instrument = self.graph.tasks[task].instrument;
        self.owners[task] = player;
        self.press(task, 1);
        self.add_load(player, self.graph.tasks[task].load);
        self.counts[instrument][player] += 1;
        if self.counts[instrument][player] == 1 {
            self.held[player].push(instrument);
            self.holders[instrument].push(player);
        }
    }

    fn release(&mut self, task: usize) {
        let (instrument, player) = (self.graph.tasks[task].instrument, self.owners[task]);
        self.press(task, -1);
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

    /// The weight of the clashes that `task` has, or would have, with `player`.
    pub fn clashes_with(&self, task: usize, player: usize) -> i64 {
        self.pressure[player][task]
    }

    pub fn is_clashing(&self, task: usize) -> bool {
        self.clashes_with(task, self.owners[task]) > 0
    }

    pub fn clashing(&mut self) -> Vec<usize> {
        self.steps += self.owners.len() as u64;
        (0..self.owners.len())
            .filter(|&task| self.is_clashing(task))
            .collect()
    }

    /// Makes those of `tasks` that still clash weigh more.
    pub fn stress(&mut self, tasks: &[usize]) {
        for &task in tasks {
            if self.is_clashing(task) {
                let owner = self.owners[task];
                self.release(task);
                self.weights[task] += 1;
                for &other in &self.graph.tasks[task].clashes {
                    self.pressure[self.owners[other]][task] += 1;
                }
                self.book(task, owner);
            }
        }
    }

    pub fn give(&mut self, task: usize, player: usize) {
        let before = self.owners[task];
        if before != player {
            self.journal.push((task, before));
            self.release(task);
            self.book(task, player);
        }
    }

    /// Adds the clashes of a task to its owner's, or with a `sign` of -1 takes them away.
    fn press(&mut self, task: usize, sign: i64) {
        const BOOKKEEPING: u64 = 12;
        let (pressure, clashes) = (
            &mut self.pressure[self.owners[task]],
            &self.graph.tasks[task].clashes,
        );
        self.steps += BOOKKEEPING + clashes.len() as u64;
        self.clashes += sign * pressure[task];
        for &other in clashes {
            pressure[other] += sign * (self.weights[task] + self.weights[other]);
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
    }

    pub fn undo(&mut self) {
        while let Some((task, before)) = self.journal.pop() {
            self.release(task);
            self.book(task, before);
        }
    }

    /// Less is more even: first the distance from the busiest player to the idlest.
    pub fn unevenness(&self) -> (i64, i64) {
        let (least, most) = self.extremes();
        (most - least, self.squares)
    }

    /// The smallest load and the largest.
    pub fn extremes(&self) -> (i64, i64) {
        self.loads
            .iter()
            .fold((i64::MAX, 0), |(least, most), &load| {
                (least.min(load), most.max(load))
            })
    }

    /// Shares the last player's work among the others, whatever clashes that brings.
    pub fn without_last_player(mut self) -> Option<Self> {
        let (graph, last) = (self.graph, self.loads.len() - 1);
        while let Some(&instrument) = self.held[last].first() {
            let has_room = |&player: &usize| self.held[player].len() < graph.hold;
            let taker = self
                .other_holder(instrument, last)
                .or_else(|| (0..last).find(has_room));
            let taker = taker.or_else(|| self.make_room())?;
            self.hand_over(instrument, last, taker);
        }
        Some(Self::new(graph, self.owners, last))
    }

    /// Takes away a second copy of some instrument, and says from whom.
    fn make_room(&mut self) -> Option<usize> {
        let last = self.loads.len() - 1;
        let held =
            (0..last).flat_map(|player| self.held[player].iter().map(move |&it| (it, player)));
        let (instrument, from, to) =
            held.filter(|it| !self.graph.pins.contains(it))
                .find_map(|(instrument, from)| {
                    Some((instrument, from, self.other_holder(instrument, from)?))
                })?;
        self.hand_over(instrument, from, to);
        Some(from)
    }

    fn other_holder(&self, instrument: usize, player: usize) -> Option<usize> {
        self.holders[instrument]
            .iter()
            .copied()
            .find(|&it| it != player)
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
