//! Asks a SAT solver whether so many players are enough.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::graph::{Graph, Owners};
use super::stop::Stop;

/// Of a graph's size times the players. A larger formula takes too long even to build.
const LARGEST: usize = 1_500_000;
/// How many tasks decide the order of the players.
const ORDERED_TASKS: usize = 64;

pub enum Answer {
    Enough(Owners),
    TooFew,
    Unknown,
}

/// Ends the search when the allowance is spent. Counting steps keeps answers the same on every machine.
struct Watch<'a> {
    stop: &'a Stop,
    conflicts_left: u64,
}

impl Callbacks for Watch<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.stop.is_due()
    }
}

pub struct Formula<'a> {
    graph: &'a Graph,
    solver: Solver<Watch<'a>>,
    /// By task, then player.
    plays: Vec<Vec<Lit>>,
}

impl<'a> Formula<'a> {
    /// For up to `players`. All questions to it share an allowance of `effort`.
    pub fn new(graph: &'a Graph, players: usize, effort: u64, stop: &'a Stop) -> Option<Self> {
        let size = graph.size() * players;
        if size > LARGEST || stop.is_due() {
            return None;
        }
        // A conflict takes longer to reach in a larger formula.
        let conflicts_left = effort / (size as u64 + 100_000);
        let solver = Solver::new(
            SolverOpts::default(),
            Watch {
                stop,
                conflicts_left,
            },
        );
        let mut formula = Self {
            graph,
            solver,
            plays: Vec::new(),
        };
        formula.plays = formula.table(graph.tasks.len(), players);
        formula.share_tasks();
        formula.limit_holdings(players);
        formula.order_players(players);
        Some(formula)
    }

    /// `players` must fall from one question to the next.
    pub fn ask(&mut self, players: usize) -> Answer {
        let graph = self.graph;
        for task in 0..graph.tasks.len() {
            for gone in self.plays[task].split_off(players) {
                self.require([!gone]);
            }
        }
        // The solver is slow to see that a crowd as large as the ensemble needs everybody.
        for crowd in graph.crowds.iter().filter(|crowd| crowd.len() == players) {
            (0..players).for_each(|player| self.require(self.column(crowd, player)));
        }
        match self.solver.solve_limited(&[]) {
            answer if answer == lbool::TRUE => {
                let chosen = |&lit: &Lit| self.solver.value_lit(lit) == lbool::TRUE;
                let owners = self.plays.iter().map(|row| row.iter().position(chosen));
                owners
                    .collect::<Option<_>>()
                    .map_or(Answer::Unknown, Answer::Enough)
            }
            answer if answer == lbool::FALSE => Answer::TooFew,
            _ => Answer::Unknown,
        }
    }

    fn share_tasks(&mut self) {
        for (index, task) in self.graph.tasks.iter().enumerate() {
            let row = self.plays[index].clone();
            for &other in task.clashes.iter().filter(|&&other| other < index) {
                for (player, &plays) in row.iter().enumerate() {
                    self.require([!plays, !self.plays[other][player]]);
                }
            }
            self.require(row);
        }
    }

    fn limit_holdings(&mut self, players: usize) {
        let graph = self.graph;
        let holds = self.table(graph.tasks_on.len(), players);
        for (index, task) in graph.tasks.iter().enumerate() {
            for (player, &holds) in holds[task.instrument].iter().enumerate() {
                self.require([!self.plays[index][player], holds]);
            }
        }
        // The solver cannot count, so it is told how few hands are left for second copies.
        let spare_hands = players
            .saturating_mul(graph.hold)
            .saturating_sub(holds.len());
        let mut extra_copies = Vec::new();
        for (tasks, holders) in graph.tasks_on.iter().zip(&holds) {
            let counts = self.at_most(graph.copies.min(spare_hands.saturating_add(1)), holders);
            extra_copies.extend(counts.into_iter().skip(1));
            for (player, &holds) in holders.iter().enumerate() {
                self.require(self.column(tasks, player).into_iter().chain([!holds]));
            }
        }
        self.at_most(spare_hands, &extra_copies);
        for player in 0..players {
            let held: Vec<_> = holds.iter().map(|holders| holders[player]).collect();
            self.at_most(graph.hold, &held);
        }
        for &(instrument, player) in &graph.pins {
            self.require([holds[instrument][player]]);
            // Otherwise two pinned players might both count the same task as theirs.
            for &task in &graph.tasks_on[instrument] {
                for other in (0..players).filter(|&other| other != player) {
                    self.require([!self.plays[task][player], !self.plays[task][other]]);
                }
            }
        }
    }

    /// Players without pins are interchangeable, so each may only start after the one before.
    fn order_players(&mut self, players: usize) {
        let graph = self.graph;
        let mut order = graph.crowds.first().cloned().unwrap_or_default();
        let mut rest: Vec<_> = (0..graph.tasks.len())
            .filter(|it| !order.contains(it))
            .collect();
        rest.sort_by_key(|&task| std::cmp::Reverse(graph.tasks[task].clashes.len()));
        order.extend(rest.into_iter().take(ORDERED_TASKS));
        for (position, &task) in order.iter().enumerate() {
            for player in graph.seats.len() + 1..players {
                let started = self.column(&order[..position], player - 1);
                self.require(started.into_iter().chain([!self.plays[task][player]]));
            }
        }
    }

    /// A sequential counter: `counts[i][n]` holds when more than `n` of `lits[..=i]` do.
    /// Returns its last row, if it was needed.
    fn at_most(&mut self, limit: usize, lits: &[Lit]) -> Vec<Lit> {
        if lits.len() <= limit {
            return Vec::new();
        }
        let mut counts = self.table(lits.len(), limit);
        for (&lit, count) in lits.iter().zip(&counts) {
            self.require([!lit, count[0]]);
        }
        for (&lit, pair) in lits[1..].iter().zip(counts.windows(2)) {
            for (n, &before) in pair[0].iter().enumerate() {
                self.require([!before, pair[1][n]]);
                self.require(
                    [!before, !lit]
                        .into_iter()
                        .chain(pair[1].get(n + 1).copied()),
                );
            }
        }
        counts.pop().unwrap_or_default()
    }

    fn column(&self, tasks: &[usize], player: usize) -> Vec<Lit> {
        tasks.iter().map(|&task| self.plays[task][player]).collect()
    }

    fn table(&mut self, rows: usize, columns: usize) -> Vec<Vec<Lit>> {
        let mut fresh = || Lit::new(self.solver.new_var_default(), true);
        (0..rows)
            .map(|_| (0..columns).map(|_| fresh()).collect())
            .collect()
    }

    fn require(&mut self, any: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut any.into_iter().collect());
    }
}
