//! Which staff each note of a part goes on, and which melody of that staff.

use std::cmp::Reverse;

use super::press::Note;
use crate::score::Frac;

/// A staff has room for no more; further notes join the chords of the last, with ties.
const MOST_MELODIES: usize = 4;
const MIDDLE_C: u8 = 60;

/// A key cannot be down twice. Of a unison the longer note stays, and a note struck again ends the one before.
pub fn one_at_a_time(notes: &mut Vec<Note>) {
    let mut latest = [None; 128];
    let mut kept: Vec<Note> = Vec::with_capacity(notes.len());
    for &note in &*notes {
        let latest = &mut latest[usize::from(note.pitch % 128)];
        if note.end > note.start {
            if let Some(earlier) = latest.and_then(|index: usize| kept.get_mut(index)) {
                if earlier.start == note.start {
                    earlier.end = earlier.end.max(note.end);
                    continue;
                }
                earlier.end = earlier.end.min(note.start);
            }
            *latest = Some(kept.len());
        }
        kept.push(note);
    }
    *notes = kept;
}

/// The upper staff and the lower, if the part has several notes at once over more than one staff can show.
pub fn hands(notes: Vec<Note>) -> Vec<Vec<Note>> {
    let share = |test: fn(u8) -> bool| notes.iter().filter(|it| test(it.pitch)).count() * 20;
    let together = notes
        .windows(2)
        .filter(|it| it[0].end > it[1].start)
        .count()
        * 10;
    let (low, high) = (share(|it| it < MIDDLE_C - 5), share(|it| it > MIDDLE_C + 5));
    if low.min(high).min(together) < notes.len() {
        return vec![notes];
    }
    // Where each hand has lately been.
    let mut places = [68.0, 51.0];
    let mut hands = vec![Vec::new(), Vec::new()];
    for chord in notes.chunk_by(|a, b| a.start == b.start) {
        let mut pitches: Vec<_> = chord.iter().map(|note| f64::from(note.pitch)).collect();
        pitches.sort_by(f64::total_cmp);
        let cost = |&split: &usize| {
            let (left, right) = pitches.split_at(split);
            (strain(right, places[0]) + strain(left, places[1])) as i64
        };
        let splits = (0..=pitches.len()).take(32);
        let (left, right) = pitches.split_at(splits.min_by_key(cost).unwrap_or_default());
        for ((place, taken), home) in places.iter_mut().zip([right, left]).zip([68.0, 51.0]) {
            if !taken.is_empty() {
                let middle = taken.iter().sum::<f64>() / taken.len() as f64;
                *place = 0.5 * *place + 0.3 * middle + 0.2 * home;
            }
        }
        for note in chord {
            let is_left = left.last().is_some_and(|&top| f64::from(note.pitch) <= top);
            hands[usize::from(is_left)].push(*note);
        }
    }
    hands
}

/// Of one hand taking these rising pitches from where it is.
fn strain(pitches: &[f64], place: f64) -> f64 {
    let (Some(low), Some(high)) = (pitches.first(), pitches.last()) else {
        return 0.0;
    };
    let reach: f64 = pitches.iter().map(|pitch| (pitch - place).abs()).sum();
    reach + 1.5 * (high - low - 12.0).max(0.0) + 3.0 * (pitches.len() as f64).powi(2)
}

/// Notes that start and end together are a chord. Each chord goes to the first melody that is free, from the top.
pub fn melodies(mut notes: Vec<Note>) -> Vec<Vec<Note>> {
    notes.sort_by_key(|note| (note.start, note.end));
    let mut melodies: Vec<Vec<Note>> = vec![Vec::new()];
    let mut free_from = [None; MOST_MELODIES];
    for together in notes.chunk_by(|a, b| a.start == b.start) {
        let start = together[0].start;
        let (graces, struck) = together.split_at(together.partition_point(|it| it.end == start));
        let mut chords: Vec<_> = struck.chunk_by(|a, b| a.end == b.end).collect();
        chords.sort_by_key(|chord| Reverse(chord.iter().map(|note| note.pitch).max()));
        for (index, chord) in chords.into_iter().enumerate() {
            let is_free = |end: &Option<Frac>| end.is_none_or(|end| end <= start);
            let home = free_from
                .iter()
                .position(is_free)
                .unwrap_or(MOST_MELODIES - 1);
            free_from[home] = free_from[home].max(Some(chord[0].end));
            melodies.resize_with(melodies.len().max(home + 1), Vec::new);
            melodies[home].extend(if index == 0 { graces } else { &[] });
            melodies[home].extend(chord);
        }
    }
    if let [upper, lower, ..] = &mut melodies[..] {
        share_chords(upper, lower);
    }
    melodies
}

/// Where a staff is in two parts throughout, as in a hymn, the lower takes the bottom note of each chord.
fn share_chords(upper: &mut Vec<Note>, lower: &mut Vec<Note>) {
    let chords = || upper.chunk_by(|a, b| (a.start, a.end) == (b.start, b.end));
    let thick = chords().filter(|chord| chord.len() > 2).count();
    if lower.len() * 8 < chords().count() || thick * 4 > chords().count() {
        return;
    }
    let is_free = |note: &Note| {
        let before = &lower[..lower.partition_point(|other| other.start < note.end)];
        before.last().is_none_or(|last| last.end <= note.start)
    };
    let (mut kept, mut given) = (Vec::new(), Vec::new());
    for chord in chords() {
        let bottom = chord.iter().min_by_key(|note| note.pitch);
        let bottom = bottom.filter(|it| chord.len() > 1 && it.end > it.start && is_free(it));
        kept.extend(chord.iter().filter(|&note| Some(note) != bottom));
        given.extend(bottom);
    }
    *upper = kept;
    lower.append(&mut given);
    lower.sort_by_key(|note| (note.start, note.end));
}
