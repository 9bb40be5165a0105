//! Standard MIDI files. They are written here, since going through midly's events took a tenth of a book's export.

mod conductor;
#[cfg(test)]
mod tests;
mod track;
mod words;

use std::collections::BTreeSet;

use track::{Meta, Track, tick_of};

use crate::score::{Frac, gcd};
use crate::timeline::{Channels, Timeline};
use words::Words;

/// Tracks that play together.
const FORMAT: u16 = 1;
const FINEST_TICKS: i64 = (1 << 15) - 1;
/// For songs that no number of ticks makes exact.
const ROUNDING_TICKS: i64 = 480 * 32;

/// The file, and a sentence for each thing that it could not hold.
pub fn write(timeline: &Timeline) -> (Vec<u8>, Vec<String>) {
    let (ticks, mut losses) = (ticks_per_quarter(timeline), BTreeSet::new());
    let words = Words::of(timeline, &mut losses);
    let mut tracks: Vec<_> = words.names.iter().map(|name| Track::named(name)).collect();
    conductor::fill(&mut tracks[0], timeline, ticks, &mut losses);
    for (voice, time, text) in &words.lyrics {
        tracks[usize::from(*voice) + 1].meta(tick_of(*time, ticks), Meta::Lyric, text);
    }
    add_notes(timeline, ticks, &mut tracks[1..]);

    let mut bytes = Vec::with_capacity(8 * timeline.notes.len() + 512);
    bytes.extend(b"MThd\0\0\0\x06");
    for word in [FORMAT, tracks.len() as u16, ticks as u16] {
        bytes.extend(word.to_be_bytes());
    }
    for track in tracks {
        track.write(tick_of(timeline.end, ticks), &mut bytes);
    }
    (bytes, losses.into_iter().map(String::from).collect())
}

fn ticks_per_quarter(timeline: &Timeline) -> i64 {
    let notes = timeline
        .notes
        .iter()
        .flat_map(|note| [note.start, note.length]);
    let mut times = notes.chain(timeline.tempos.changes().iter().map(|tempo| tempo.start));
    let refine = |ticks: i64, time: Frac| {
        let finer = if (time * ticks).is_whole() {
            ticks
        } else {
            (ticks / gcd(ticks as u64, time.den() as u64) as i64).checked_mul(time.den())?
        };
        Some(finer).filter(|&finer| finer <= FINEST_TICKS)
    };
    times.try_fold(480, refine).unwrap_or(ROUNDING_TICKS)
}

/// A note as the key presses that play it.
struct Press {
    start: i64,
    end: i64,
    channel: u8,
}

fn add_notes(timeline: &Timeline, ticks: i64, tracks: &mut [Track]) {
    let channels = Channels::new(&timeline.tracks);
    let mut programs = [None; 16];
    for (voice, (track, out)) in timeline.tracks.iter().zip(&mut *tracks).enumerate() {
        let channel = channels.of(voice as u16, track.instrument);
        out.program(0, channel, track.instrument);
        programs[usize::from(channel)] = Some(track.instrument.program());
    }
    let presses = presses(timeline, ticks, &channels);
    let mut counts = vec![0; tracks.len()];
    for note in &timeline.notes {
        counts[usize::from(note.voice)] += 1;
    }
    for (track, notes) in tracks.iter_mut().zip(counts) {
        track.reserve(notes);
    }
    for (note, press) in timeline.notes.iter().zip(&presses) {
        let (track, program) = (
            &mut tracks[usize::from(note.voice)],
            note.instrument.program(),
        );
        if programs[usize::from(press.channel)].replace(program) != Some(program) {
            track.program(press.start, press.channel, note.instrument);
        }
        track.note(
            [press.start, press.end],
            press.channel,
            note.pitch,
            note.velocity,
        );
    }
}

/// A channel has one key for each pitch. Where notes overlap on it, the key is struck again and held for both.
fn presses(timeline: &Timeline, ticks: i64, channels: &Channels) -> Vec<Press> {
    let mut presses: Vec<Press> = Vec::with_capacity(timeline.notes.len());
    let mut latest = [const { Vec::new() }; 16];
    let mut unisons = Vec::new();
    for (index, note) in timeline.notes.iter().enumerate() {
        let (start, channel) = (
            tick_of(note.start, ticks),
            channels.of(note.voice, note.instrument),
        );
        let mut end = tick_of(note.end(), ticks).max(start + 1);
        let keys = &mut latest[usize::from(channel)];
        if keys.is_empty() {
            keys.resize(128, None);
        }
        if let Some(earlier) = keys[usize::from(note.pitch)].replace(index) {
            let held: &mut Press = &mut presses[earlier];
            end = end.max(held.end);
            if held.start == start {
                unisons.push((earlier, index));
            } else {
                // At one tick, players go through the tracks in order, so a later track must let go sooner.
                let margin =
                    i64::from(timeline.notes[earlier].voice > note.voice && start > held.start + 1);
                held.end = held.end.min(start - margin);
            }
        }
        presses.push(Press {
            start,
            end,
            channel,
        });
    }
    for (earlier, later) in unisons.into_iter().rev() {
        presses[earlier].end = presses[later].end;
    }
    presses
}
