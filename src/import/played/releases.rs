//! Where notes end. A program's ends are taken as they are; a player's are taken for what they mean.

use super::bars::Bars;
use super::onsets::{Fit, precedes};
use super::press::{Clock, Note, Press};
use crate::score::Frac;

/// How long a player may hold one key after striking the next, in seconds.
const OVERLAP: f64 = 0.06;
/// How many of the starts on either side of a release are considered as its place.
const NEARBY: usize = 4;

pub fn notes(presses: &[Press], fit: &Fit, beats: &Bars, clock: Clock) -> Vec<Note> {
    let mut starts = fit.starts.clone();
    starts.sort_unstable();
    starts.dedup();
    let ends = Ends {
        starts: &starts,
        beats,
        clock,
    };
    let exact: Vec<_> = (presses.iter().zip(&fit.starts))
        .map(|(press, &start)| ends.exact(start, press.end))
        .collect();
    let is_exact = exact.iter().flatten().count() * 10 >= presses.len() * 9
        && (fit.is_exact || presses.len() > 20);
    let note = |(index, press): (usize, &Press)| {
        let start = fit.starts[index];
        let mut together = (index + 1..presses.len().min(index + 8))
            .take_while(|&later| fit.starts[later] == start);
        let end = if together.any(|later| is_grace(press, &presses[later])) {
            start
        } else {
            (exact[index].filter(|_| is_exact))
                .unwrap_or_else(|| ends.meant(start, press.end - fit.lag))
        };
        Note {
            start,
            end,
            pitch: press.pitch,
            velocity: press.velocity,
        }
    };
    let mut notes: Vec<_> = presses.iter().enumerate().map(note).collect();
    notes.sort_by_key(|note| note.start);
    notes
}

fn is_grace(press: &Press, later: &Press) -> bool {
    press.pitch != later.pitch && precedes(press, later)
}

struct Ends<'a> {
    /// Every time at which a note of the part starts, in order.
    starts: &'a [Frac],
    beats: &'a Bars,
    clock: Clock,
}

impl Ends<'_> {
    /// The points on either side of `time` when its beat is divided, if the grid allows that.
    fn around(&self, time: f64, plain: i64, dotted: i64) -> Option<[Frac; 2]> {
        let beat = self.beats.beat_at(time);
        let parts = if beat.length.num() == 3 {
            dotted
        } else {
            plain
        };
        let step = beat.length / parts;
        let count = ((time - beat.start.to_f64()) / step.to_f64()).floor() as i64;
        let is_allowed = |grid: u16| parts == 1 || step >= Frac::new(4, grid.into());
        (self.clock.grid.is_none_or(is_allowed))
            .then(|| [count, count + 1].map(|count| beat.start + step * count))
    }

    fn starts_near(&self, time: f64) -> &[Frac] {
        let next = self.starts.partition_point(|start| start.to_f64() < time);
        &self.starts[next.saturating_sub(NEARBY)..self.starts.len().min(next + NEARBY)]
    }

    fn exact(&self, start: Frac, end: f64) -> Option<Frac> {
        let slack = (self.clock.tick * 1.5).clamp(0.001, 0.005);
        let points =
            [(8, 12), (6, 9), (1, 1)].map(|(plain, dotted)| self.around(end, plain, dotted));
        let points = points.into_iter().flatten().flatten();
        (self.starts_near(end).iter().copied().chain(points))
            .find(|&point| point > start && (point.to_f64() - end).abs() <= slack)
    }

    /// The likeliest end for a note let go at `end`: one that it was held most of the way to, where another starts.
    fn meant(&self, start: Frac, end: f64) -> Frac {
        let next = self
            .starts
            .get(self.starts.partition_point(|&it| it <= start));
        let held = (end - start.to_f64()).max(0.001);
        let cost = |point: Frac| {
            let length = (point - start).to_f64();
            let (share, over) = (held / length, (held - length) * self.clock.seconds);
            let misfit = if over > 0.0 {
                (over / OVERLAP).min((share - 1.0) / 0.08).powi(2) / 2.0
            } else {
                // Only so much of a long note is given up for a breath.
                ((0.83 - share).max(0.0) / 0.17).powi(2) + (length - held - 1.0).max(0.0) * 3.0
            };
            let beat = self.beats.beat_at(point.to_f64() + 1e-6);
            let oddness = match ((point - beat.start) / beat.length).den() {
                1 if self.beats.bar_at(point).start == point => -0.6,
                1 => 0.0,
                2 | 3 => 1.2,
                _ => 3.5,
            };
            let begins_rest = self.starts.binary_search(&point).is_err();
            // Nobody writes the short rest after a short note.
            let is_brisk = Some(&point) == next && length <= 0.5;
            let misfit = if is_brisk && over < 0.0 { 0.0 } else { misfit };
            // Legato playing overlaps the next note a little, and does not mean to sound on under it.
            let barely_passes =
                |&next: &Frac| point > next && held < (next - start).to_f64() * 1.25;
            let misfit = misfit
                + if next.is_some_and(barely_passes) {
                    2.5
                } else {
                    0.0
                };
            misfit
                + if begins_rest {
                    3.0 + oddness
                } else {
                    oddness / 2.0
                }
        };
        let grids = [(1, 1), (2, 3), (4, 6)].map(|(plain, dotted)| self.around(end, plain, dotted));
        let points = grids.into_iter().flatten().flatten();
        let points = points.chain(self.starts_near(end).iter().chain(next).copied());
        let costs = (points.filter(|&point| point > start)).map(|point| (cost(point), point));
        let beat = self.beats.beat_at(start.to_f64() + 1e-6);
        (costs.min_by(|a, b| a.0.total_cmp(&b.0))).map_or(beat.start + beat.length, |it| it.1)
    }
}
