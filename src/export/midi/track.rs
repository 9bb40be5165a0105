//! The events of one track, and their bytes.

use crate::playback::{NOTE_OFF, NOTE_ON, PROGRAM};
use crate::score::{Frac, Instrument};

const LONGEST_DELTA: i64 = (1 << 28) - 1;
const META: u8 = 0xFF;
const RELEASE_VELOCITY: u8 = 64;

#[inline]
pub fn tick_of(time: Frac, ticks: i64) -> i64 {
    (time * ticks).round()
}

#[derive(Clone, Copy)]
pub enum Meta {
    Text = 0x01,
    TrackName = 0x03,
    Lyric = 0x05,
    EndOfTrack = 0x2F,
    Tempo = 0x51,
    TimeSignature = 0x58,
    KeySignature = 0x59,
}

impl Meta {
    fn with(self, data: &[u8]) -> Vec<u8> {
        let mut event = vec![META, self as u8];
        push_number(&mut event, data.len() as u32);
        event.extend(data);
        event
    }
}

/// At one tick, the lists are played in this order. Kept apart, each is nearly sorted as it is made.
#[derive(Default)]
pub struct Track {
    setup: Vec<(i64, Vec<u8>)>,
    releases: Vec<(i64, [u8; 3])>,
    presses: Vec<(i64, [u8; 3])>,
}

impl Track {
    pub fn named(name: &[u8]) -> Self {
        let mut track = Self::default();
        track.meta(0, Meta::TrackName, name);
        track
    }

    pub fn reserve(&mut self, notes: usize) {
        self.releases.reserve(notes);
        self.presses.reserve(notes);
    }

    pub fn meta(&mut self, tick: i64, kind: Meta, data: &[u8]) {
        self.setup.push((tick, kind.with(data)));
    }

    pub fn program(&mut self, tick: i64, channel: u8, instrument: Instrument) {
        let event = vec![PROGRAM | channel, instrument.program()];
        self.setup.push((tick, event));
    }

    /// Notes must come in the order of their starts.
    pub fn note(&mut self, [start, end]: [i64; 2], channel: u8, key: u8, velocity: u8) {
        let (key, velocity) = (key.min(127), velocity.clamp(1, 127));
        (self.presses).push((start, [NOTE_ON | channel, key, velocity]));
        (self.releases).push((end, [NOTE_OFF | channel, key, RELEASE_VELOCITY]));
    }

    /// Adds the track's chunk to `file`. It lasts until `end` at least.
    pub fn write(mut self, end: i64, file: &mut Vec<u8>) {
        self.setup.sort_by_key(|&(tick, _)| tick);
        self.releases.sort_by_key(|&(tick, _)| tick);
        file.extend(b"MTrk\0\0\0\0");
        let start = file.len();
        let mut stream = Stream {
            file,
            now: 0,
            status: META,
        };
        let mut notes = (&self.releases[..], &self.presses[..]);
        for (tick, event) in &self.setup {
            stream.notes_before(*tick, &mut notes);
            stream.event(*tick, event);
        }
        stream.notes_before(i64::MAX, &mut notes);
        stream.event(end.max(stream.now), &Meta::EndOfTrack.with(&[]));
        let size = (file.len() - start) as u32;
        file[start - 4..start].copy_from_slice(&size.to_be_bytes());
    }
}

type Keys<'a> = &'a [(i64, [u8; 3])];

struct Stream<'a> {
    file: &'a mut Vec<u8>,
    now: i64,
    /// Of the last event. A channel's message need not repeat it.
    status: u8,
}

impl Stream<'_> {
    fn notes_before<'k>(&mut self, limit: i64, (releases, presses): &mut (Keys<'k>, Keys<'k>)) {
        let next = |keys: Keys| keys.first().map_or(i64::MAX, |&(tick, _)| tick);
        loop {
            let keys = if next(releases) <= next(presses) {
                &mut *releases
            } else {
                &mut *presses
            };
            let Some(((tick, event), later)) = keys.split_first().filter(|it| it.0.0 < limit)
            else {
                return;
            };
            *keys = later;
            self.event(*tick, event);
        }
    }

    #[inline(always)]
    fn event(&mut self, tick: i64, event: &[u8]) {
        if tick - self.now > LONGEST_DELTA {
            self.bridge_to(tick);
        }
        push_number(self.file, (tick - self.now) as u32);
        if event[0] != self.status || event[0] == META {
            self.file.push(event[0]);
        }
        self.file.extend_from_slice(&event[1..]);
        (self.now, self.status) = (tick, event[0]);
    }

    /// Breaks a wait that one number cannot hold with empty texts.
    #[cold]
    fn bridge_to(&mut self, tick: i64) {
        while tick - self.now > LONGEST_DELTA {
            self.event(self.now + LONGEST_DELTA, &Meta::Text.with(&[]));
        }
    }
}

/// Seven bits to a byte, with the top bit set on all but the last.
#[inline]
fn push_number(bytes: &mut Vec<u8>, number: u32) {
    if number >= 1 << 7 {
        for shift in [21, 14, 7] {
            if number >> shift != 0 {
                bytes.push((number >> shift) as u8 | 0x80);
            }
        }
    }
    bytes.push(number as u8 & 0x7F);
}
