//! Standard MIDI files. They are written here, since going through midly's events took a tenth of a book's export.

mod conductor;
#[cfg(test)]
mod tests;
mod track;
mod words;

use std::collections::BTreeSet;

use track::{Meta, Press, Setup, Track, tick_of};

use crate::score::{Frac, gcd};
use crate::timeline::{Channels, Note, Timeline};
use words::Words;

/// Tracks that play together.
const FORMAT: u16 = 1;
const FINEST_TICKS: i64 = (1 << 15) - 1;
/// For songs that no number of ticks makes exact.
const ROUNDING_TICKS: i64 = 480 * 32;
const BYTES_A_NOTE: usize = 10;

/// The file, and a sentence for each thing that it could not hold.
pub fn write(timeline: &Timeline) -> (Vec<u8>, Vec<String>) {
    let (ticks, mut losses) = (ticks_per_quarter(timeline), BTreeSet::new());
    let words = Words::of(timeline, &mut losses);
    let mut setups: Vec<_> = words.names.iter().map(|name| Setup::named(name)).collect();
    conductor::fill(&mut setups[0], timeline, ticks, &mut losses);
    for (voice, time, text) in &words.lyrics {
        setups[usize::from(*voice) + 1].meta(tick_of(*time, ticks), Meta::Lyric, text);
    }
    let presses = presses(timeline, ticks, &mut setups[1..]);
    let room = BYTES_A_NOTE * presses.len() / timeline.tracks.len().max(1);
    let mut tracks: Vec<_> = setups.into_iter().map(|it| Track::new(it, room)).collect();
    for press in &presses {
        tracks[usize::from(press.voice) + 1].play(press);
    }

    let mut bytes = Vec::with_capacity(BYTES_A_NOTE * presses.len() + 512);
    bytes.extend(b"MThd\0\0\0\x06");
    for word in [FORMAT, tracks.len() as u16, ticks as u16] {
        bytes.extend(word.to_be_bytes());
    }
    for track in tracks {
        track.finish(tick_of(timeline.end, ticks), &mut bytes);
    }
    (bytes, losses.into_iter().map(String::from).collect())
}

fn ticks_per_quarter(timeline: &Timeline) -> i64 {
    let mut starts = timeline.tempos.changes().iter().map(|tempo| tempo.start);
    let for_notes = (timeline.notes.iter()).try_fold(480, |ticks, note| {
        refined(refined(ticks, note.start)?, note.length)
    });
    for_notes
        .and_then(|ticks| starts.try_fold(ticks, refined))
        .unwrap_or(ROUNDING_TICKS)
}

/// The least multiple of `ticks` that makes `time` exact, if a file can have so many.
#[inline]
fn refined(ticks: i64, time: Frac) -> Option<i64> {
    if time.in_parts(ticks).is_some() {
        return Some(ticks);
    }
    let finer = (ticks / gcd(ticks as u64, time.den() as u64) as i64).checked_mul(time.den())?;
    (finer <= FINEST_TICKS).then_some(finer)
}

/// The keys that play the notes. Each change of instrument goes to the setup of its voice.
fn presses(timeline: &Timeline, ticks: i64, setups: &mut [Setup]) -> Vec<Press> {
    let channels = Channels::new(&timeline.tracks);
    let mut programs = [None; 16];
    for ((voice, track), setup) in (0..).zip(&timeline.tracks).zip(&mut *setups) {
        let channel = channels.of(voice, track.instrument);
        setup.program(0, channel, track.instrument);
        programs[usize::from(channel)] = Some(track.instrument.program());
    }
    let press = |note: &Note| {
        let start = tick_of(note.start, ticks);
        let channel = channels.of(note.voice, note.instrument);
        let program = note.instrument.program();
        if programs[usize::from(channel)].replace(program) != Some(program) {
            setups[usize::from(note.voice)].program(start, channel, note.instrument);
        }
        Press {
            start,
            end: tick_of(note.end(), ticks).max(start + 1),
            voice: note.voice,
            channel,
            key: note.pitch.min(127),
            velocity: note.velocity.clamp(1, 127),
        }
    };
    let mut presses: Vec<_> = timeline.notes.iter().map(press).collect();
    share_keys(&mut presses);
    presses
}

/// A channel has one key for each pitch. Where notes overlap on it, the key is struck again and held for both.
fn share_keys(presses: &mut [Press]) {
    const UNTOUCHED: u32 = u32::MAX;
    let mut latest = [[UNTOUCHED; 128]; 16];
    let mut unisons = Vec::new();
    for index in 0..presses.len() {
        let (before, after) = presses.split_at_mut(index);
        let press = &mut after[0];
        let key = &mut latest[usize::from(press.channel)][usize::from(press.key)];
        let earlier = std::mem::replace(key, index as u32) as usize;
        let Some(held) = before.get_mut(earlier).filter(|it| it.end >= press.start) else {
            continue;
        };
        press.end = press.end.max(held.end);
        if held.start == press.start {
            unisons.push((earlier, index));
        } else {
            // At one tick, players go through the tracks in order, so a later track must let go sooner.
            let margin = held.voice > press.voice && press.start > held.start + 1;
            held.end = press.start - i64::from(margin);
        }
    }
    for (earlier, later) in unisons.into_iter().rev() {
        presses[earlier].end = presses[later].end;
    }
}
