//! Lengths as tied note values, in tuplets and under beams.

use super::room::Room;
use crate::score::{Decoration, Event, Frac, Measure, Meter, Shown, Sound, Tuplet, Voice, gcd};
use crate::written::value::NoteValue;

pub fn spell(voice: &mut Voice, room: &mut Room) {
    let mut events = voice.measures.iter().flat_map(|measure| &measure.events);
    let has_own_beams = events.any(|event| event.beamed);
    let places = voice.places();
    for (measure, place) in voice.measures.iter_mut().zip(places) {
        let pulse = Pulse {
            meter: measure.meter.unwrap_or_default(),
            lead: place.lead,
        };
        let mut spelled = Vec::new();
        for layer in measure.events.chunk_by(|a, b| a.layer == b.layer) {
            let first = spelled.len();
            if is_bar_rest(&layer[0], measure) {
                spelled.push(layer[0].clone());
                spelled[first].tuplet = None;
            } else {
                for event in in_tuplets(layer) {
                    pulse.split(&event, &mut spelled, room);
                }
            }
            pulse.beam(&mut spelled[first..], has_own_beams);
        }
        measure.events = spelled;
    }
}

/// The events of a measure that is otherwise printed as written, if some have a length that no head shows.
pub fn in_single_values(measure: &Measure, lead: Frac, room: &mut Room) -> Option<Vec<Event>> {
    let is_single = |event: &Event| {
        NoteValue::of_event(event).is_some()
            || event.length.is_zero()
            || is_bar_rest(event, measure)
    };
    if measure.events.iter().all(is_single) {
        return None;
    }
    let pulse = Pulse {
        meter: measure.meter.unwrap_or_default(),
        lead,
    };
    let mut spelled = Vec::new();
    for event in measure
        .events
        .chunk_by(|a, b| a.layer == b.layer)
        .flat_map(in_tuplets)
    {
        if is_single(&event) {
            spelled.push(event);
        } else {
            pulse.split(&event, &mut spelled, room);
        }
    }
    Some(spelled)
}

/// Printed alike in every meter.
pub fn is_bar_rest(event: &Event, measure: &Measure) -> bool {
    let is_full = measure.meter.is_some() && measure.shortfall().is_zero();
    event.sound == Sound::Rest && event.length == measure.length && is_full
}

/// A stretch of an event. Words and most marks go with its start, the rest with its end.
pub fn part_of(event: &Event, length: Frac, opens: bool, closes: bool) -> Event {
    let mut part = Event::new(event.offset, length, event.sound.clone(), event.span);
    part.layer = event.layer;
    part.tuplet = event.tuplet.map(|tuplet| Tuplet {
        first: tuplet.first && opens,
        last: tuplet.last && closes,
        ..tuplet
    });
    for tone in part.tones_mut() {
        (tone.length, tone.tied) = (length, tone.tied || !closes);
        if !opens {
            tone.accidental = Shown::IfNeeded;
        }
    }
    if opens {
        (part.beamed, part.slurs_opened) = (event.beamed, event.slurs_opened);
        if *event.marks() != Default::default() {
            *part.marks_mut() = event.marks().clone();
            part.marks_mut().decorations.clear();
        }
    }
    if closes {
        part.slurs_closed = event.slurs_closed;
    }
    for &decoration in &event.marks().decorations {
        let at_end = matches!(
            decoration,
            Decoration::Fermata | Decoration::Breath | Decoration::Staccato
        );
        if if at_end { closes } else { opens } {
            part.marks_mut().decorations.push(decoration);
        }
    }
    part
}

fn parts(event: &Event, lengths: &[Frac]) -> Vec<Event> {
    let mut offset = event.offset;
    let part = |(index, &length): (usize, &Frac)| {
        let mut part = part_of(event, length, index == 0, index + 1 == lengths.len());
        part.offset = offset;
        offset += length;
        part
    };
    lengths
        .iter()
        .enumerate()
        .filter(|(_, length)| !length.is_zero())
        .map(part)
        .collect()
}

fn is_binary(length: Frac) -> bool {
    length.den().count_ones() == 1
}

/// The song's own tuplets where they are whole, and new ones wherever else a length needs one.
fn in_tuplets(layer: &[Event]) -> Vec<Event> {
    let mut events = without_long_tuplet_notes(layer);
    let mut rest = &mut events[..];
    while !rest.is_empty() {
        let (count, ratio) = own_tuplet(rest).unwrap_or_else(|| needed_tuplet(rest));
        let (group, after) = rest.split_at_mut(count);
        for (index, event) in group.iter_mut().enumerate() {
            let (first, last) = (index == 0, index + 1 == count);
            event.tuplet = ratio.map(|(notes, time)| Tuplet {
                notes,
                time,
                first,
                last,
            });
        }
        rest = after;
    }
    events
}

/// A note that is held into or out of a tuplet keeps its whole beats outside it.
fn without_long_tuplet_notes(layer: &[Event]) -> Vec<Event> {
    let cut = |(index, event): (usize, &Event)| {
        let end = event.offset + event.length;
        let neighbours = &layer[index.saturating_sub(1)..layer.len().min(index + 2)];
        let is_even = neighbours
            .iter()
            .filter(|other| other.length == event.length)
            .count()
            > 1;
        if is_binary(event.length) || event.length <= Frac::ONE || is_even || event.tuplet.is_some()
        {
            return vec![event.clone()];
        }
        let inner = |edge: Frac, beat: i64| if is_binary(edge) { edge } else { beat.into() };
        let (from, to) = (
            inner(event.offset, event.offset.ceil()),
            inner(end, end.floor()),
        );
        let mut lengths = vec![from - event.offset, to - from, end - to];
        lengths.retain(|length| !length.is_zero());
        parts(event, &lengths)
    };
    layer.iter().enumerate().flat_map(cut).collect()
}

/// How many events, and so many notes in the time of so many.
type Group = (usize, Option<(u8, u8)>);

fn own_tuplet(events: &[Event]) -> Option<Group> {
    let Tuplet { notes, time, .. } = events[0].tuplet.filter(|tuplet| tuplet.first)?;
    let mut length = Frac::ZERO;
    for (index, event) in events.iter().enumerate() {
        let tuplet = event.tuplet.filter(|tuplet| {
            (tuplet.notes, tuplet.time, tuplet.first) == (notes, time, index == 0)
        })?;
        NoteValue::of_event(event)?;
        length += event.length;
        if tuplet.last {
            return is_binary(length).then_some((index + 1, Some((notes, time))));
        }
    }
    None
}

/// Runs until the lengths add up to a plain one.
fn needed_tuplet(events: &[Event]) -> Group {
    let (mut count, mut length, mut notes) = (0, Frac::ZERO, 1u64);
    for event in events {
        let den = event.length.den().unsigned_abs();
        let odd = den >> den.trailing_zeros();
        notes = notes.saturating_mul(odd / gcd(notes, odd));
        (count, length) = (count + 1, length + event.length);
        if is_binary(length) {
            break;
        }
    }
    let notes = u8::try_from(notes).ok().filter(|&notes| notes > 1);
    (count, notes.map(|notes| (notes, 1 << notes.ilog2())))
}

/// Where a measure's beats fall.
struct Pulse {
    meter: Meter,
    lead: Frac,
}

impl Pulse {
    fn split(&self, event: &Event, into: &mut Vec<Event>, room: &mut Room) {
        let scale = event.tuplet.map_or(Frac::ONE, |tuplet| {
            Frac::new(tuplet.notes.into(), tuplet.time.into())
        });
        let (mut at, mut left) = (self.lead + event.offset, event.length * scale);
        let mut lengths = Vec::new();
        while left > Frac::ZERO {
            let suits = |value: &NoteValue| {
                value.length() <= left
                    && (value.dots < 2 || (value.length() == left && !event.tones().is_empty()))
                    && (event.tuplet.is_some() || self.shows_beats(at, value.length(), left, event))
            };
            let value = NoteValue::all().find(suits).filter(|_| is_binary(left));
            let fits = |length: &Frac| *length == left || room.take(event.tones().len().max(1));
            let Some(length) = value.map(NoteValue::length).filter(fits) else {
                return into.push(event.clone());
            };
            lengths.push(length / scale);
            (at, left) = (at + length, left - length);
        }
        into.extend(parts(event, &lengths));
    }

    /// Whether a reader still sees the beats with one head for `length` of the `left` that there is to write.
    fn shows_beats(&self, at: Frac, length: Frac, left: Frac, event: &Event) -> bool {
        let beat = self.meter.beat();
        let (from, to) = (at / beat, (at + length) / beat);
        let is_simple_note = beat.num() % 3 != 0 && !event.tones().is_empty();
        let is_syncopation = length == left && (from.is_whole() || to.is_whole() || length <= beat);
        let hides_middle = event.tones().is_empty() && self.meter.count == 4 && from == Frac::ONE;
        to.ceil() - from.floor() == 1
            || (from.is_whole() && to.is_whole() && !hides_middle)
            || (is_simple_note && is_syncopation)
            || !is_binary(at)
            || !is_binary(beat)
    }

    fn beam(&self, layer: &mut [Event], has_own_beams: bool) {
        let has_flags = |event: &Event| {
            !event.tones().is_empty()
                && NoteValue::of_event(event).is_some_and(|value| value.flags() > 0)
        };
        layer[0].beamed = false;
        for index in 1..layer.len() {
            let (before, event) = (&layer[index - 1], &layer[index]);
            let by_meter = match (before.tuplet, event.tuplet) {
                (None, None) => self.beam_group(before.offset) == self.beam_group(event.offset),
                (_, tuplet) => tuplet.is_some_and(|tuplet| !tuplet.first),
            };
            let joins = if has_own_beams {
                event.beamed
            } else {
                by_meter
            };
            layer[index].beamed = joins && has_flags(before) && has_flags(event);
        }
    }

    fn beam_group(&self, offset: Frac) -> i64 {
        let Meter { count, unit } = self.meter;
        let units = ((self.lead + offset) * i64::from(unit) / 4).floor();
        match (count % 3, unit) {
            (_, ..8) => units,
            (0, _) => units / 3,
            // In twos, with an odd one out joining the last.
            _ => (units / 2).min(i64::from(count) / 2 - 1),
        }
    }
}
