//! Where bar lines and beats fall in music that has only times.

use super::press::Note;
use crate::score::{Frac, Meter};

/// A meter that holds from `start` on, with a bar line at `downbeat`.
#[derive(Clone, Copy, Debug)]
struct Section {
    start: Frac,
    downbeat: Frac,
    meter: Meter,
}

#[derive(Clone, Debug)]
pub struct Bars(Vec<Section>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bar {
    pub start: Frac,
    pub end: Frac,
    pub meter: Meter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Beat {
    pub start: Frac,
    pub length: Frac,
}

impl Bars {
    pub fn steady(meter: Meter, downbeat: Frac) -> Self {
        Self(vec![Section {
            start: Frac::ZERO,
            downbeat,
            meter,
        }])
    }

    /// From time signatures in the order of time. A single short bar at the start is a pickup.
    pub fn of(signatures: &[(Frac, Meter)]) -> Self {
        let mut sections = Self::steady(Meter::default(), Frac::ZERO).0;
        for &(start, meter) in signatures {
            sections.pop_if(|last| last.start == start);
            let restates = |last: &Section| last.meter == meter && last.phase(start).is_zero();
            if !sections.last().is_some_and(restates) {
                sections.push(Section {
                    start,
                    downbeat: start,
                    meter,
                });
            }
        }
        if let [first, second, ..] = &mut sections[..] {
            let is_one_bar = second.start <= first.meter.bar_length();
            if is_one_bar && second.start < second.meter.bar_length() {
                first.meter = second.meter;
            }
            // What does not make up a whole bar stands at the start.
            first.downbeat = second.start;
        }
        Self(sections)
    }

    /// Moves the bar lines to where the music has its accents, unless time signatures have settled them.
    pub fn find_pickup(&mut self, notes: &[&Note]) {
        let ([section], Some(first)) = (&mut self.0[..], notes.iter().map(|it| it.start).min())
        else {
            return;
        };
        let (bar, step) = (section.meter.bar_length(), Frac::new(1, 4));
        if !(bar / step).is_whole() || bar > Frac::whole(16) {
            return;
        }
        let accents = accents(notes, bar, step);
        let (count, beat) = (accents.len(), section.beat());
        let strength = |phase: usize| {
            let weight = |after: usize| match step * after as i64 {
                Frac::ZERO => 1.0,
                time if time * 2 == bar && (time / beat).is_whole() => 0.7,
                time if (time / beat).is_whole() => 0.45,
                time if (time * 2).is_whole() => 0.1,
                _ => 0.0,
            };
            let weighed = (0..count).map(|after| weight(after) * accents[(phase + after) % count]);
            weighed.sum::<f64>()
        };
        // A file that starts with a rest was most likely made with its bar lines in mind.
        let trust = if first.is_zero() { 1.03 } else { 1.2 };
        let best = (1..count).max_by(|&a, &b| strength(a).total_cmp(&strength(b)));
        if let Some(phase) = best.filter(|&phase| strength(phase) > trust * strength(0)) {
            section.downbeat = step * phase as i64;
        }
    }

    fn section(&self, is_begun: impl Fn(Frac) -> bool) -> (Section, Option<Frac>) {
        let next = self.0.partition_point(|it| is_begun(it.start)).max(1);
        (self.0[next - 1], self.0.get(next).map(|it| it.start))
    }

    pub fn beat_at(&self, time: f64) -> Beat {
        let (section, _) = self.section(|start| start.to_f64() <= time);
        let length = section.beat();
        let count = ((time - section.downbeat.to_f64()) / length.to_f64()).floor();
        Beat {
            start: section.downbeat + length * count as i64,
            length,
        }
    }

    pub fn bar_at(&self, time: Frac) -> Bar {
        let (section, next) = self.section(|start| start <= time);
        let start = time - section.phase(time);
        let end = start + section.meter.bar_length();
        Bar {
            start,
            end: next.map_or(end, |next| next.min(end)),
            meter: section.meter,
        }
    }

    /// The bars from `start`, where the first may be a pickup, until one holds `end`.
    pub fn between(&self, start: Frac, end: Frac) -> impl Iterator<Item = Bar> {
        let first = Bar {
            start,
            ..self.bar_at(start)
        };
        std::iter::successors(Some(first), move |bar| {
            (bar.end < end).then(|| self.bar_at(bar.end))
        })
    }
}

impl Bar {
    /// Where music starts whose first note in this bar is at `first`. A short rest on the first beat is no pickup.
    pub fn opening(&self, first: Frac) -> Frac {
        let is_pickup =
            (first - self.start) * 3 >= self.end - self.start || self.start < Frac::ZERO;
        if is_pickup {
            Frac::new((first * 4).floor(), 4).max(self.start)
        } else {
            self.start
        }
    }
}

impl Section {
    fn phase(&self, time: Frac) -> Frac {
        let (since, bar) = (time - self.downbeat, self.meter.bar_length());
        since - bar * (since / bar).floor()
    }

    /// What the quantiser divides: never more than a quarter note, unless it is three eighths.
    fn beat(&self) -> Frac {
        let Meter { count, unit } = self.meter;
        match unit {
            8 | 16 if count % 3 == 0 => Frac::new(12, unit.into()),
            _ if self.meter.bar_length().is_whole() => Frac::ONE,
            _ => Frac::new(4, unit.into()),
        }
    }
}

/// How much weight falls on each step of the bar. Long, loud and last notes have most.
fn accents(notes: &[&Note], bar: Frac, step: Frac) -> Vec<f64> {
    let mut accents = vec![0.0; (bar / step).floor() as usize];
    let count = notes.len() as f64;
    let usual = notes.iter().map(|it| f64::from(it.velocity)).sum::<f64>() / count;
    let last = notes.iter().map(|it| it.start).max();
    for note in notes.iter().filter(|note| (note.start / step).is_whole()) {
        let length = (note.end - note.start).min(bar).to_f64();
        let loudness = (f64::from(note.velocity) / usual).powi(3);
        let closes = if Some(note.start) == last { 3.0 } else { 1.0 };
        let at = (note.start / step).floor().rem_euclid(accents.len() as i64);
        accents[at as usize] += length * length.sqrt() * loudness * closes;
    }
    accents
}
