//! The puzzle without the music: tasks, and which of them one player cannot combine.

use std::collections::BTreeSet;

use crate::ensemble::piece::Interval;
use crate::ensemble::plan::Rules;

/// With more clashes than this, an instrument's intervals are not shared among its copies.
const MOST_CLASHES: usize = 2_000_000;

/// What goes to one player as a whole: an interval, or with one copy all of an instrument's.
#[derive(Clone, Default)]
pub struct Task {
    pub instrument: usize,
    pub load: i64,
    pub clashes: Vec<usize>,
}

/// Which player has each task. The pinned players come first.
pub type Owners = Vec<usize>;

pub struct Graph {
    pub tasks: Vec<Task>,
    /// By interval.
    pub task_of: Vec<usize>,
    /// By instrument.
    pub tasks_on: Vec<Vec<usize>>,
    /// Groups of tasks that all clash with each other, the largest first.
    pub crowds: Vec<Vec<usize>>,
    pub hold: usize,
    pub copies: usize,
    /// As instrument and player.
    pub pins: Vec<(usize, usize)>,
    /// The seats of the pinned players.
    pub seats: Vec<usize>,
}

impl Graph {
    /// Each instrument is one task, as if it had one copy.
    pub fn of_instruments(intervals: &[Interval], rules: &Rules) -> Self {
        let mut graph = Self::without_clashes(intervals, rules, false);
        let mut clashes = vec![0_u128; graph.tasks.len()];
        for crowd in crowds(intervals, rules.gap) {
            let tasks = crowd.iter().map(|&index| graph.task_of[index]);
            let all = tasks.clone().fold(0, |all, task| all | 1 << task);
            tasks.for_each(|task| clashes[task] |= all & !(1 << task));
        }
        for (task, clashes) in graph.tasks.iter_mut().zip(&clashes) {
            task.clashes = members(*clashes).collect();
        }
        let grown = (0..clashes.len()).map(|task| grow_crowd(task, &clashes));
        graph.set_crowds(grown.collect::<BTreeSet<_>>());
        graph
    }

    /// Each interval is one task. `None` when that is too much to search.
    pub fn of_intervals(intervals: &[Interval], rules: &Rules) -> Option<Self> {
        let mut graph = Self::without_clashes(intervals, rules, true);
        let mut pairs = 0;
        for (index, interval) in intervals.iter().enumerate() {
            let near = |&other: &usize| intervals[other].first <= reach(interval, rules.gap);
            for other in (index + 1..intervals.len()).take_while(near) {
                pairs += 1;
                if intervals[other].pitch != interval.pitch {
                    graph.tasks[index].clashes.push(other);
                    graph.tasks[other].clashes.push(index);
                }
            }
            if pairs > MOST_CLASHES {
                return None;
            }
        }
        graph.set_crowds(crowds(intervals, rules.gap));
        Some(graph)
    }

    fn without_clashes(intervals: &[Interval], rules: &Rules, shared: bool) -> Self {
        let pitches = Vec::from_iter(BTreeSet::from_iter(intervals.iter().map(|it| it.pitch)));
        let instrument_of = |pitch| pitches.partition_point(|&it| it < pitch);
        let mut tasks = vec![
            Task::default();
            if shared {
                intervals.len()
            } else {
                pitches.len()
            }
        ];
        let mut task_of = Vec::new();
        for (index, interval) in intervals.iter().enumerate() {
            let instrument = instrument_of(interval.pitch);
            let task = if shared { index } else { instrument };
            tasks[task].instrument = instrument;
            tasks[task].load += interval.beats() as i64;
            task_of.push(task);
        }
        let mut tasks_on = vec![Vec::new(); pitches.len()];
        for (index, task) in tasks.iter().enumerate() {
            tasks_on[task.instrument].push(index);
        }
        let pins = rules.pins.iter().filter(|pin| pitches.contains(&pin.pitch));
        let seats = Vec::from_iter(BTreeSet::from_iter(pins.clone().map(|pin| pin.seat)));
        let pins = pins.map(|pin| {
            (
                instrument_of(pin.pitch),
                seats.partition_point(|&it| it < pin.seat),
            )
        });
        Self {
            tasks,
            task_of,
            tasks_on,
            crowds: Vec::new(),
            hold: rules.hold,
            copies: if shared { rules.copies } else { 1 },
            pins: pins.collect(),
            seats,
        }
    }

    fn set_crowds(&mut self, crowds: impl IntoIterator<Item = Vec<usize>>) {
        self.crowds = crowds.into_iter().collect();
        self.crowds
            .sort_by_key(|crowd| std::cmp::Reverse(crowd.len()));
    }

    /// The fewest players that counting allows.
    pub fn floor(&self) -> usize {
        let crowd = self.crowds.first().map_or(0, Vec::len);
        crowd
            .max(self.tasks_on.len().div_ceil(self.hold))
            .max(self.seats.len())
    }

    /// The most players that there is work for.
    pub fn ceiling(&self) -> usize {
        self.tasks_on
            .iter()
            .map(|tasks| tasks.len().min(self.copies))
            .sum()
    }

    /// How many clashes there are, counted from both sides, and tasks.
    pub fn size(&self) -> usize {
        self.tasks.iter().map(|task| task.clashes.len() + 1).sum()
    }

    /// Numbers the players without holes, and counts them.
    pub fn close_ranks(owners: &mut Owners) -> usize {
        let busy = Vec::from_iter(BTreeSet::from_iter(owners.iter().copied()));
        owners
            .iter_mut()
            .for_each(|owner| *owner = busy.partition_point(|it| it < owner));
        busy.len()
    }
}

/// The last beat in which an interval keeps its player from other instruments.
fn reach(interval: &Interval, gap: u32) -> u64 {
    interval.last + u64::from(gap)
}

/// The intervals, one for each pitch, that are within reach at the moments when most are.
/// The last of each starts at that moment.
pub fn crowds(intervals: &[Interval], gap: u32) -> impl Iterator<Item = Vec<usize>> {
    let mut open = Vec::<usize>::new();
    intervals
        .iter()
        .enumerate()
        .filter_map(move |(index, interval)| {
            let lasts =
                |other: usize, until: &Interval| reach(&intervals[other], gap) >= until.first;
            open.retain(|&other| {
                lasts(other, interval) && intervals[other].pitch != interval.pitch
            });
            open.push(index);
            let grows = |next: &Interval| open.iter().all(|&other| lasts(other, next));
            (!intervals.get(index + 1).is_some_and(grows)).then(|| open.clone())
        })
}

fn members(set: u128) -> impl Iterator<Item = usize> {
    (0..128).filter(move |bit| set >> bit & 1 == 1)
}

/// Keeps adding the task that leaves most others to add.
fn grow_crowd(seed: usize, clashes: &[u128]) -> Vec<usize> {
    let (mut crowd, mut candidates) = (1 << seed, clashes[seed]);
    while let Some(next) =
        members(candidates).max_by_key(|&it| (clashes[it] & candidates).count_ones())
    {
        crowd |= 1 << next;
        candidates &= clashes[next];
    }
    members(crowd).collect()
}
