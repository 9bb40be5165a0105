//! The first track: tempos, and the signatures from which a reader counts its bars.

use std::collections::BTreeSet;

use super::track::{Meta, Setup, tick_of};
use crate::score::{Frac, Meter, Mode};
use crate::timeline::{Bar, Timeline};

/// In microseconds: a tempo has 24 bits.
const LONGEST_QUARTER: f64 = 0xff_ffff as f64;

pub fn fill(track: &mut Setup, timeline: &Timeline, ticks: i64, losses: &mut BTreeSet<&str>) {
    for tempo in timeline.tempos.changes() {
        let microseconds = (60e6 / tempo.qpm).round();
        if microseconds > LONGEST_QUARTER {
            losses.insert("MIDI has no tempo below 3.58 quarter notes a minute, so slower ones are raised to that.");
        }
        let [_, quarter @ ..] = (microseconds.min(LONGEST_QUARTER) as u32).to_be_bytes();
        track.meta(tick_of(tempo.start, ticks), Meta::Tempo, &quarter);
    }
    time_signatures(track, &timeline.bars, ticks, losses);
    for bars in timeline.bars.chunk_by(|a, b| a.key == b.key) {
        let (key, fifths) = (bars[0].key, bars[0].key.fifths());
        let within_seven = if fifths.abs() > 7 {
            (fifths + 6).rem_euclid(12) - 6
        } else {
            fifths
        };
        let signature = [within_seven as u8, u8::from(key.mode == Mode::Minor)];
        track.meta(
            tick_of(bars[0].start, ticks),
            Meta::KeySignature,
            &signature,
        );
    }
}

/// A MIDI file has no bar lines, so a pickup, or any other bar that is not full, needs a signature of its own.
fn time_signatures(track: &mut Setup, mut bars: &[Bar], ticks: i64, losses: &mut BTreeSet<&str>) {
    let (mut stated, has_meter) = (None, bars.iter().any(|bar| bar.meter.is_some()));
    let mut previous = None;
    while let [bar, later @ ..] = bars {
        let full = bar.meter.map(Meter::bar_length);
        // A bar that a repeat sign splits is one bar, and the last may stop short.
        let length;
        (length, bars) = match later {
            [next, rest @ ..]
                if Some(bar.length + next.length) == full && bar.start > Frac::ZERO =>
            {
                (bar.length + next.length, rest)
            }
            [] => (full.unwrap_or(bar.length), later),
            _ => (bar.length, later),
        };
        if length.is_zero() || previous.replace((length, bar.meter)) == Some((length, bar.meter)) {
            continue;
        }
        if bar.meter.is_none() && has_meter {
            losses.insert("MIDI has no free meter, so each bar has a time signature that fits it.");
        }
        // Music typed without bar lines is counted in its meter.
        let is_unbarred = full.is_some_and(|full| length >= full * 2);
        let own = bar.meter.filter(|_| is_unbarred).map(Meter::bar_length);
        let meter = Meter::of_length(own.unwrap_or(length), bar.meter.unwrap_or_default().unit);
        let Some(meter) = meter.filter(|meter| meter.count < 256) else {
            losses.insert("MIDI has no time signature for some bars, so bar lines after them may be misplaced.");
            continue;
        };
        if stated.replace(meter) != Some(meter) {
            let clocks_per_beat = (meter.beat() * 24).round().max(1) as u8;
            let (count, halvings) = (meter.count as u8, meter.unit.ilog2() as u8);
            let signature = [count, halvings, clocks_per_beat, 8];
            track.meta(tick_of(bar.start, ticks), Meta::TimeSignature, &signature);
        }
    }
}
