//! From the melodies of each staff to the voices of a score.

use std::collections::BTreeSet;
use std::ops::Range;

use super::losses::Losses;
use crate::score::{
    BarLine, Direction, Event, Frac, Group, GroupKind, Measure, Meter, MeterSign, Print, Score,
    Sound, Voice,
};
use crate::source::{Span, limits};

/// A further melody that sounds in fewer of a staff's bars than one in so many is laid over the first with `&`.
const RARE: usize = 4;

/// Adds an instrument's staves, each with its melodies from the main one on. Gives their places in the score.
pub fn add(score: &mut Score, staves: Vec<Vec<Voice>>, losses: &mut Losses) -> Range<usize> {
    let first = score.paper.staves.len();
    for melodies in staves {
        let voices = with_overlays(melodies);
        let numbers = score.voices.len()..score.voices.len() + voices.len();
        if numbers.end > limits::VOICES {
            losses.past_limit(&format!("{} voices", limits::VOICES));
        } else if !voices.is_empty() {
            score.paper.staves.push(numbers.collect());
            score.voices.extend(voices);
        }
    }
    let staves = first..score.paper.staves.len();
    if staves.len() > 1 {
        let groups = [GroupKind::Brace, GroupKind::BarLines].map(|kind| Group {
            staves: staves.clone(),
            kind,
        });
        score.paper.groups.extend(groups);
    }
    staves
}

/// Closes the last bar, and gives every mark a note or rest to stand before.
pub fn finish(score: &mut Score, losses: &mut Losses) {
    if score.paper.groups.is_empty() && score.paper.staves.len() == score.voices.len() {
        score.paper.staves.clear();
    }
    let refitted = score.voices.iter_mut().map(fit_meters).max();
    for _ in 0..refitted.unwrap_or_default() {
        losses.changed("Bars that are too long or short", "get a meter that fits");
    }
    for voice in &mut score.voices {
        if let Some(last) = voice
            .measures
            .last_mut()
            .filter(|it| it.bar_line == BarLine::Single)
        {
            last.bar_line = BarLine::Final;
        }
        (voice.measures.iter_mut()).for_each(|measure| seat_marks(measure, losses));
    }
}

/// A bar in two halves has a double bar between them. Counts the other bars that would be marked as mistakes.
fn fit_meters(voice: &mut Voice) -> usize {
    let (breaks, mut count) = (voice.section_breaks(), 0);
    let mut is_second_half = false;
    for at in 0..voice.measures.len() {
        let next = voice.measures.get(at + 1).map(|next| next.length);
        let measure = &mut voice.measures[at];
        let is_excused = std::mem::take(&mut is_second_half) || breaks[at] || breaks[at + 1];
        let (shortfall, unit) = (measure.shortfall(), measure.meter.unwrap_or_default().unit);
        if shortfall.is_zero() || (shortfall > Frac::ZERO && is_excused) {
            continue;
        }
        if next == Some(shortfall) {
            (measure.bar_line, is_second_half) = (BarLine::Double, true);
        } else {
            measure.meter = Meter::of_length(measure.length, unit);
            measure.look.meter_sign = MeterSign::Numbers;
            count += 1;
        }
    }
    count
}

/// Chord symbols that fall inside a note keep their time, on an overlay of invisible rests.
fn seat_marks(measure: &mut Measure, losses: &mut Losses) {
    if measure.directions.is_empty() {
        return;
    }
    let mut starts: BTreeSet<_> = measure.events.iter().map(|event| event.offset).collect();
    starts.insert(measure.length);
    let timed = (measure.directions.iter())
        .filter(|it| matches!(it.what, Direction::Chord(_)) && (it.offset * 8).is_whole());
    let mut cuts: Vec<_> = timed
        .map(|it| it.offset)
        .filter(|it| !starts.contains(it))
        .collect();
    if !cuts.is_empty() {
        cuts.insert(0, Frac::ZERO);
        cuts.push(measure.length);
        cuts.dedup();
        let layer = next_layer(measure);
        for pair in cuts.windows(2) {
            let space = Event::new(pair[0], pair[1] - pair[0], Sound::Space, Span::default());
            measure.events.push_mut(space).layer = layer;
        }
        starts.extend(cuts);
    }
    for placed in measure
        .directions
        .iter_mut()
        .filter(|it| !starts.contains(&it.offset))
    {
        // An end or a change must not come too soon; all else is better early than late.
        let is_end = matches!(
            placed.what,
            Direction::HairpinEnd | Direction::Print(Print::Stop(_) | Print::Change(_))
        );
        let (before, after) = (
            starts.range(..placed.offset).next_back(),
            starts.range(placed.offset..).next(),
        );
        let seats = [after, before.filter(|_| !is_end)].into_iter().flatten();
        let distance = |&&seat: &&Frac| (seat - placed.offset).max(placed.offset - seat);
        placed.offset = seats
            .min_by_key(distance)
            .copied()
            .unwrap_or(measure.length);
        losses.changed("Marks in the middle of a note", "move to its start or end");
    }
    measure.directions.sort_by_key(|placed| placed.offset);
}

fn next_layer(measure: &Measure) -> u8 {
    (measure.events.last()).map_or(0, |last| last.layer.saturating_add(1))
}

fn sounds(measure: &Measure) -> bool {
    measure.events.iter().any(|event| !event.tones().is_empty())
}

fn with_overlays(mut melodies: Vec<Voice>) -> Vec<Voice> {
    if melodies.is_empty() {
        return melodies;
    }
    let mut main = melodies.remove(0);
    for (at, measure) in main.measures.iter_mut().enumerate() {
        let is_silent = |melody: &Voice| !sounds(&melody.measures[at]);
        let silence = if measure.events.is_empty() && melodies.iter().all(is_silent) {
            Sound::Rest
        } else {
            Sound::Space
        };
        fill_gaps(measure, &silence);
    }
    let mut others = Vec::new();
    for mut melody in melodies {
        let bars = melody.measures.iter().filter(|it| sounds(it)).count();
        if bars * RARE < main.measures.len() && can_be_overlay(&melody) {
            lay_over(&mut main, melody);
        } else if bars > 0 {
            for measure in &mut melody.measures {
                fill_gaps(measure, &Sound::Space);
            }
            others.push(melody);
        }
    }
    [main].into_iter().chain(others).collect()
}

/// An overlay has no words of its own, and programs differ on a tie or slur that leaves its bar.
fn can_be_overlay(melody: &Voice) -> bool {
    melody.measures.iter().all(|measure| {
        let events = || measure.events.iter();
        let is_tied = |event: &Event| event.tones().iter().any(|tone| tone.tied);
        let slurs = events().map(|it| i32::from(it.slurs_opened) - i32::from(it.slurs_closed));
        events().all(|event| event.marks().verses.is_empty())
            && !measure.events.last().is_some_and(is_tied)
            && slurs.sum::<i32>() == 0
    })
}

fn lay_over(main: &mut Voice, melody: Voice) {
    for (under, mut over) in main.measures.iter_mut().zip(melody.measures) {
        if sounds(&over) {
            fill_gaps(&mut over, &Sound::Space);
            let layer = next_layer(under);
            over.events.iter_mut().for_each(|event| event.layer = layer);
            under.events.append(&mut over.events);
        }
    }
}

pub fn fill_with_rests(measure: &mut Measure) {
    fill_gaps(measure, &Sound::Rest);
}

fn fill_gaps(measure: &mut Measure, silence: &Sound) {
    let gap = |from: Frac, to: Frac| {
        (from < to).then(|| Event::new(from, to - from, silence.clone(), Span::default()))
    };
    let mut now = Frac::ZERO;
    for event in std::mem::take(&mut measure.events) {
        measure.events.extend(gap(now, event.offset));
        now = event.offset + event.length;
        measure.events.push(event);
    }
    measure.events.extend(gap(now, measure.length));
}
