//! The one time signature that a song in numbers has, and its bars in whole beats.

use super::repeats::Signs;
use crate::score::{Frac, Meter, NoteName};
use crate::source::limits;
use crate::timeline::{self, Timeline};
use std::collections::BTreeMap;
use std::ops::Range;

pub struct Grid {
    pub meter: Meter,
    /// The rest that fills a pickup out to whole beats, in quarter notes.
    lead: Frac,
    pub bars: Vec<Bar>,
    /// By time in beats.
    signs: BTreeMap<Frac, Signs>,
}

pub struct Bar {
    pub beats: Range<i64>,
    /// The note that 1 is. A tune in another mode takes that of the major key with its signature.
    pub tonic: NoteName,
}

impl Grid {
    pub fn of(
        timeline: &Timeline,
        signs: &BTreeMap<Frac, Signs>,
        losses: &mut Vec<String>,
    ) -> Self {
        let meter = usual_meter(&timeline.bars);
        let bars = joined(&timeline.bars, signs);
        let lead = match &bars[..] {
            [pickup, _, ..] => meter.beat() * (pickup.length / meter.beat()).ceil() - pickup.length,
            _ => Frac::ZERO,
        };
        let mut grid = Self {
            meter,
            lead,
            bars: Vec::new(),
            signs: BTreeMap::new(),
        };
        grid.signs = signs
            .iter()
            .map(|(time, signs)| (grid.beats_at(*time), signs.clone()))
            .collect();
        for (bar, next) in bars.iter().zip(bars.iter().skip(1)) {
            grid.extend_to(grid.beats_at(next.start).round(), bar);
        }
        if let Some(last) = bars.last() {
            grid.extend_to(grid.beats_at(timeline.end).ceil(), last);
        }
        if bars.iter().any(|bar| bar.meter != Some(meter)) {
            let Meter { count, unit } = meter;
            losses.push(format!(
                "The whole song has one time signature, {count}/{unit}."
            ));
        }
        if (bars.iter().skip(1)).any(|bar| !grid.beats_at(bar.start).is_whole()) {
            losses.push("Bar lines that fell inside a beat are moved to the nearest one.".into());
        }
        grid
    }

    pub fn beats_at(&self, quarters: Frac) -> Frac {
        (quarters + self.lead) / self.meter.beat()
    }

    pub fn signs_at(&self, beat: i64) -> Signs {
        self.signs.get(&beat.into()).cloned().unwrap_or_default()
    }

    pub fn first_do(&self) -> NoteName {
        self.bars.first().map(|bar| bar.tonic).unwrap_or_default()
    }

    /// Keeps the bars within so many beats, and says whether there were more.
    pub fn shorten(&mut self, beats: usize) -> bool {
        let count = self.bars.len();
        self.bars.retain(|bar| bar.beats.end <= beats as i64);
        self.bars.len() < count
    }

    /// Adds a bar, or several for music that has no bar lines.
    fn extend_to(&mut self, end: i64, like: &timeline::Bar) {
        let full = (like.meter.unwrap_or(self.meter).bar_length() / self.meter.beat()).ceil();
        let fifths = like.key.fifths();
        let tonic = NoteName::of_fifths(match fifths {
            -7..=7 => fifths,
            _ => (fifths + 6).rem_euclid(12) - 6,
        });
        let mut start = self.bars.last().map_or(0, |bar| bar.beats.end);
        while start < end.min(limits::WRITTEN_SIGNS as i64) {
            let next = if end - start < 2 * full {
                end
            } else {
                start + full
            };
            self.bars.push(Bar {
                beats: start..next,
                tonic,
            });
            start = next;
        }
    }
}

fn usual_meter(bars: &[timeline::Bar]) -> Meter {
    let mut meters: Vec<_> = bars.iter().filter_map(|bar| bar.meter).collect();
    meters.sort_by_key(|meter| (meter.unit, meter.count));
    let commonest = meters.chunk_by(PartialEq::eq).max_by_key(|run| run.len());
    commonest.map(|run| run[0]).unwrap_or_default()
}

/// With the bars that a repeat sign split made whole again, unless the sign is written.
fn joined(bars: &[timeline::Bar], signs: &BTreeMap<Frac, Signs>) -> Vec<timeline::Bar> {
    let mut whole: Vec<timeline::Bar> = Vec::new();
    for bar in bars {
        let fits = |last: &timeline::Bar| {
            (last.meter).is_some_and(|meter| last.length + bar.length <= meter.bar_length())
        };
        match whole.last_mut() {
            Some(last) if fits(last) && !signs.contains_key(&bar.start) => {
                last.length += bar.length
            }
            _ => whole.push(*bar),
        }
    }
    whole
}
