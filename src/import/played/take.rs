//! What was played on a keyboard against the metronome, as bars that fit into a song.

use super::bars::Bars;
use super::press::{Clock, Press};
use super::{measures, melodies, quantise};
use crate::import::limits::MOST_NOTES;
use crate::score::{Frac, Key, Measure, Meter};

/// Where in a song a take goes. Its times count from the bar line before that place.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub meter: Meter,
    pub key: Key,
    /// How much of the bar is filled already.
    pub lead: Frac,
    /// No music stands before it, so it may start with a pickup, even during the count-in.
    pub opens_voice: bool,
}

/// The first measure starts at the slot, or is a pickup; the last is filled up with rests. Whole bars of waiting
/// are left out. `seconds` is how long a quarter note lasted.
pub fn measures(mut presses: Vec<Press>, slot: Slot, seconds: f64) -> Vec<Measure> {
    presses.sort_by(|a, b| a.start.total_cmp(&b.start));
    let beats = Bars::steady(slot.meter, Frac::ZERO);
    let clock = Clock {
        tick: 0.0,
        seconds,
        grid: Some(32),
    };
    let mut notes = quantise(&presses, &beats, clock).notes;
    notes.retain(|note| slot.opens_voice || note.start >= slot.lead);
    melodies::one_at_a_time(&mut notes);
    let (Some(first), Some(end)) = (notes.first(), notes.iter().map(|note| note.end).max()) else {
        return Vec::new();
    };
    let bar = beats.bar_at(first.start);
    let start = match bar.start + slot.lead {
        _ if slot.opens_voice => bar.opening(first.start),
        start if start <= first.start => start,
        start => start - slot.meter.bar_length(),
    };
    let bars: Vec<_> = beats
        .between(start, end)
        .map(|bar| (bar, slot.key))
        .collect();
    let mut measures = measures::of(&notes, &bars, &mut { MOST_NOTES });
    measures
        .iter_mut()
        .for_each(crate::import::staves::fill_with_rests);
    measures
}
