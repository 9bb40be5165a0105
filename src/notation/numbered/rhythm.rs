//! How long each note of a bar lasts.

use std::collections::BTreeMap;

use super::lines::beams::groups;
use super::lines::habits::Habits;
use super::lines::row::Note;
use super::lines::system::System;
use super::lines::tone;
use super::tokens::Kind;
use crate::score::{Frac, Meter};

const MOST_HALVINGS: u32 = 8;

/// In quarter notes, one for each note.
pub fn lengths(bar: &[Note], meter: Meter, habits: &Habits) -> Vec<Frac> {
    let mut lengths = Vec::with_capacity(bar.len());
    let is_compound = meter.beat() == Frac::new(3, 2);
    // What a dotted tone has left of its second beat.
    let mut left = None;
    for group in groups(bar) {
        let has_underlines = || {
            group
                .iter()
                .any(|note| tone::underlines(note.token.text) > 0)
        };
        let room = left
            .take()
            .filter(|_| group[0].token.kind != Kind::Hold)
            .unwrap_or(Frac::ONE);
        match group {
            _ if habits.has_underlines && (group.len() == 1 || has_underlines()) => {
                lengths.extend(group.iter().map(value))
            }
            [note] if note.dots > 0 && is_compound => lengths.push(value(note)),
            [note] if note.dots > 0 => {
                lengths.push(meter.beat() * dotted(note));
                left = Some(Frac::whole(2) - dotted(note));
            }
            _ => {
                let weights = weights(group);
                let share = meter.beat() * room / weights.iter().copied().sum::<Frac>();
                lengths.extend(weights.into_iter().map(|weight| weight * share));
            }
        }
    }
    lengths
}

fn dotted(note: &Note) -> Frac {
    Frac::whole(2) - Frac::new(1, 1 << u32::from(note.dots).min(MOST_HALVINGS))
}

fn value(note: &Note) -> Frac {
    dotted(note) / (1_i64 << tone::underlines(note.token.text).min(MOST_HALVINGS))
}

/// Without beams to say so, what a dot adds is taken from the next note, or else from the one before.
fn weights(group: &[Note]) -> Vec<Frac> {
    let weight = |note: &Note| {
        let halvings = ['-', '=', '#'].iter().position(|&beam| beam == note.beam);
        dotted(note) / halvings.map_or(1_i64, |halvings| 2 << halvings)
    };
    let mut weights: Vec<_> = group.iter().map(weight).collect();
    if group.iter().all(|note| note.beam == ' ') {
        for (index, note) in group.iter().enumerate().filter(|(_, note)| note.dots > 0) {
            let neighbour = if index + 1 < group.len() {
                index + 1
            } else {
                index.saturating_sub(1)
            };
            if group[neighbour].dots == 0 {
                weights[neighbour] = Frac::whole(2) - dotted(note);
            }
        }
    }
    weights
}

/// The first and last bars may be short, so they do not count. Of two lengths that are as common the longer wins.
pub fn commonest_meter(systems: &[System], habits: &Habits) -> Option<Meter> {
    let rows = systems.iter().flat_map(|system| system.rows.first());
    let bars = rows.flat_map(|row| row.bars.iter().map(|bar| &row.notes[bar.clone()]));
    let lengths = bars.map(|bar| lengths(bar, Meter::default(), habits).into_iter().sum());
    let mut counts = BTreeMap::<Frac, usize>::new();
    let lengths: Vec<Frac> = lengths.collect();
    let whole = match &lengths[..] {
        [_, inner @ .., _] if !inner.is_empty() => inner,
        all => all,
    };
    whole
        .iter()
        .for_each(|&length| *counts.entry(length).or_default() += 1);
    let (length, _) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    let unit = if length.is_whole() { 4 } else { 8 };
    // In eighths a plain digit would be another length, unless underlines say what it is.
    let count = length * unit / 4;
    Meter::new(count.num(), unit)
        .filter(|_| count.is_whole() && (unit == 4 || habits.has_underlines))
}
