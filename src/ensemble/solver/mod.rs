//! Local search takes players away, a SAT solver takes more or proves that none can go, and
//! annealing evens the load of those who are left.
//!
//! Each stops after a fixed number of steps, so the same question gets the same answer.

mod balance;
mod graph;
mod roster;
mod sat;
mod squeeze;
mod stop;
mod walk;

pub use stop::{Stop, TIME_LIMIT};

use std::collections::BTreeSet;

use super::piece::Interval;
use super::plan::{Obstacle, Part, Plan, Rules};
use graph::{Graph, Owners};
use roster::Roster;
use sat::{Answer, Formula};

/// What it may spend on each try at naming a passage.
const PASSAGE_EFFORT: u64 = 50_000_000;
const SQUEEZE_STEPS_PER_TASK: u64 = 1_000_000;
const MOST_SQUEEZE_STEPS: u64 = 200_000_000;

/// `intervals` are in the order of time.
pub fn solve(intervals: &[Interval], rules: &Rules, stop: &Stop) -> Result<Plan, Obstacle> {
    if intervals.is_empty() {
        return Ok(Plan::default());
    }
    let crowd = largest_crowd(intervals, rules.gap);
    check_counts(intervals, &crowd, rules)?;
    let Fewest {
        graph,
        mut owners,
        lower_bound,
    } = fewest(intervals, crowd.len(), rules, stop)?;
    let found = Graph::close_ranks(&mut owners);
    let players = rules.players.unwrap_or(found);
    if players < lower_bound {
        let (first, last) = passage(intervals, rules, players, stop);
        return Err(Obstacle::Passage {
            first,
            last,
            needed: lower_bound,
        });
    } else if players < found {
        return Err(Obstacle::NotFound { best: found });
    }
    let mut roster = Roster::new(&graph, owners, players.min(graph.ceiling()));
    if let Some(most) = (found..players).find(|&it| it >= graph.ceiling() || !roster.employ(it)) {
        return Err(Obstacle::TooManyPlayers { most });
    }
    let owners = balance::balance(roster, stop);
    Ok(Plan {
        parts: parts(intervals, &graph, &owners, players),
        lower_bound,
        cut_short: stop.fired.get(),
    })
}

fn largest_crowd(intervals: &[Interval], gap: u32) -> Vec<Interval> {
    let largest = graph::crowds(intervals, gap).min_by_key(|crowd| std::cmp::Reverse(crowd.len()));
    largest
        .into_iter()
        .flatten()
        .map(|index| intervals[index])
        .collect()
}

/// Finds the obstacles that take no search.
fn check_counts(intervals: &[Interval], crowd: &[Interval], rules: &Rules) -> Result<(), Obstacle> {
    let pitches = BTreeSet::from_iter(intervals.iter().map(|it| it.pitch));
    let pins = || rules.pins.iter().filter(|pin| pitches.contains(&pin.pitch));
    for pin in pins() {
        if pins().filter(|it| it.seat == pin.seat).count() > rules.hold {
            return Err(Obstacle::PinsOverHold { seat: pin.seat });
        } else if pins().filter(|it| it.pitch == pin.pitch).count() > rules.copies {
            return Err(Obstacle::PinsOverCopies { pitch: pin.pitch });
        }
    }
    let (instruments, needed) = (pitches.len(), pitches.len().div_ceil(rules.hold));
    match (rules.players, crowd.last()) {
        (Some(players), Some(last)) if players < crowd.len() && needed <= crowd.len() => {
            let pitches = BTreeSet::from_iter(crowd.iter().map(|it| it.pitch));
            Err(Obstacle::Crowded {
                beat: last.first,
                pitches: Vec::from_iter(pitches),
            })
        }
        (Some(players), _) if players < needed => Err(Obstacle::TooManyInstruments {
            instruments,
            needed,
        }),
        _ => Ok(()),
    }
}

struct Fewest {
    graph: Graph,
    owners: Owners,
    lower_bound: usize,
}

/// First with one copy of each instrument, which is quick, then from there with more.
fn fewest(
    intervals: &[Interval],
    crowd: usize,
    rules: &Rules,
    stop: &Stop,
) -> Result<Fewest, Obstacle> {
    let whole = Graph::of_instruments(intervals, rules);
    let single = descend(&whole, first_fit(&whole), stop);
    let shared = (rules.copies > 1).then(|| Graph::of_intervals(intervals, rules));
    let ((owners, lower_bound), graph) = match shared {
        None => (single, whole),
        Some(None) => (
            (single.0, crowd.max(whole.tasks.len().div_ceil(rules.hold))),
            whole,
        ),
        Some(Some(shared)) => {
            let start = single
                .0
                .map(|owners| whole.task_of.iter().map(|&task| owners[task]).collect());
            (descend(&shared, start, stop), shared)
        }
    };
    Ok(Fewest {
        graph,
        owners: owners.ok_or(Obstacle::PinsClash)?,
        lower_bound,
    })
}

/// Gives each instrument to the first player who can take it. Fails only on pins.
fn first_fit(whole: &Graph) -> Option<Owners> {
    let mut owners = vec![usize::MAX; whole.tasks.len()];
    let fits = |owners: &Owners, task: usize, player: usize| {
        owners.iter().filter(|&&it| it == player).count() < whole.hold
            && whole.tasks[task]
                .clashes
                .iter()
                .all(|&other| owners[other] != player)
    };
    for &(task, player) in &whole.pins {
        owners[task] =
            (owners[task] == usize::MAX && fits(&owners, task, player)).then_some(player)?;
    }
    let mut free: Vec<_> = (0..owners.len())
        .filter(|&task| owners[task] == usize::MAX)
        .collect();
    free.sort_by_key(|&task| std::cmp::Reverse(whole.tasks[task].clashes.len()));
    for task in free {
        owners[task] = (0..).find(|&player| fits(&owners, task, player))?;
    }
    Some(owners)
}

/// Does with one player fewer for as long as it can. Returns the best, and a lower bound.
fn descend(graph: &Graph, mut best: Option<Owners>, stop: &Stop) -> (Option<Owners>, usize) {
    let floor = graph.floor();
    let always_enough = graph.seats.len() + graph.tasks_on.len();
    let mut players = best.as_mut().map_or(always_enough + 1, Graph::close_ranks);
    let mut allowance = (SQUEEZE_STEPS_PER_TASK * graph.tasks.len() as u64).min(MOST_SQUEEZE_STEPS);
    while players > floor
        && let Some(owners) = &best
        && let Some(owners) = squeeze::squeeze(graph, owners, players, &mut allowance, stop)
    {
        players = Graph::close_ranks(best.insert(owners));
    }
    let formula = (players > floor).then(|| Formula::new(graph, players - 1, stop.effort, stop));
    if let Some(mut formula) = formula.flatten() {
        while players > floor {
            match formula.ask(players - 1) {
                Answer::Enough(owners) => players = Graph::close_ranks(best.insert(owners)),
                Answer::TooFew => return (best, players),
                Answer::Unknown => break,
            }
        }
    }
    (best, floor)
}

/// The first and last beat of a short stretch that is too much for `players` by itself.
fn passage(intervals: &[Interval], rules: &Rules, players: usize, stop: &Stop) -> (u64, u64) {
    // A pin speaks of the whole song, so it proves nothing about a part of it.
    let rules = Rules {
        pins: BTreeSet::new(),
        ..rules.clone()
    };
    let too_much = |stretch: &[Interval]| {
        let graph = match rules.copies {
            1 => Some(Graph::of_instruments(stretch, &rules)),
            _ => Graph::of_intervals(stretch, &rules),
        };
        graph.is_some_and(|graph| {
            let formula = || Formula::new(&graph, players, PASSAGE_EFFORT, stop);
            graph.floor() > players
                || formula().is_some_and(|mut it| matches!(it.ask(players), Answer::TooFew))
        })
    };
    let end = bisect(intervals.len(), 0, |end| too_much(&intervals[..end]));
    let start = bisect(0, end, |start| too_much(&intervals[start..end]));
    (intervals[start].first, intervals[end - 1].first)
}

/// Moves `proven` towards `failed` for as long as `test` holds.
fn bisect(mut proven: usize, mut failed: usize, test: impl Fn(usize) -> bool) -> usize {
    while proven.abs_diff(failed) > 1 {
        let middle = proven.midpoint(failed);
        *if test(middle) {
            &mut proven
        } else {
            &mut failed
        } = middle;
    }
    proven
}

/// Players without pins take the free seats from the lowest instrument up.
fn parts(intervals: &[Interval], graph: &Graph, owners: &Owners, players: usize) -> Vec<Part> {
    let mut parts = vec![
        Part {
            seat: 0,
            pitches: BTreeSet::new(),
            intervals: Vec::new()
        };
        players
    ];
    for (interval, &task) in intervals.iter().zip(&graph.task_of) {
        parts[owners[task]].pitches.insert(interval.pitch);
        parts[owners[task]].intervals.push(*interval);
    }
    parts[graph.seats.len()..].sort_by(|a, b| a.pitches.cmp(&b.pitches));
    let free = (0..).filter(|seat| !graph.seats.contains(seat));
    for (part, seat) in parts
        .iter_mut()
        .zip(graph.seats.iter().copied().chain(free))
    {
        part.seat = seat;
    }
    parts.sort_by_key(|part| part.seat);
    parts
}
