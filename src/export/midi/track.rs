//! The events of one track, and their bytes.

use std::collections::VecDeque;

use smallvec::{SmallVec, smallvec};

use crate::playback::{NOTE_OFF, NOTE_ON, PROGRAM};
use crate::score::{Frac, Instrument};

const LONGEST_DELTA: i64 = (1 << 28) - 1;
const META: u8 = 0xFF;
const RELEASE_VELOCITY: u8 = 64;

#[inline]
pub fn tick_of(time: Frac, ticks: i64) -> i64 {
    time.in_parts(ticks)
        .unwrap_or_else(|| (time * ticks).round())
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

type Bytes = SmallVec<[u8; 16]>;

impl Meta {
    fn with(self, data: &[u8]) -> Bytes {
        let mut event: Bytes = smallvec![META, self as u8];
        with_number(data.len() as u32, |it| event.extend_from_slice(it));
        event.extend_from_slice(data);
        event
    }
}

/// A note as the key that plays it.
pub struct Press {
    pub start: i64,
    pub end: i64,
    pub voice: u16,
    pub channel: u8,
    pub key: u8,
    pub velocity: u8,
}

/// All events of a track but its notes, in any order.
pub struct Setup(Vec<(i64, Bytes)>);

impl Setup {
    pub fn named(name: &[u8]) -> Self {
        Self(vec![(0, Meta::TrackName.with(name))])
    }

    pub fn meta(&mut self, tick: i64, kind: Meta, data: &[u8]) {
        self.0.push((tick, kind.with(data)));
    }

    pub fn program(&mut self, tick: i64, channel: u8, instrument: Instrument) {
        let event = smallvec![PROGRAM | channel, instrument.program()];
        self.0.push((tick, event));
    }
}

/// Writes events as their time comes. At one tick the setup goes first, then keys are let go, and then pressed.
pub struct Track {
    bytes: Vec<u8>,
    now: i64,
    /// Of the last event. A channel's message need not repeat it.
    status: u8,
    /// The next is last.
    setup: Vec<(i64, Bytes)>,
    /// The tick, channel and key of each that is down. The next is first.
    releases: VecDeque<(i64, u8, u8)>,
}

impl Track {
    pub fn new(Setup(mut setup): Setup, room: usize) -> Self {
        setup.sort_by_key(|&(tick, _)| tick);
        setup.reverse();
        Self {
            bytes: Vec::with_capacity(room),
            now: 0,
            status: META,
            setup,
            releases: VecDeque::new(),
        }
    }

    /// Keys must come in the order of their starts.
    #[inline]
    pub fn play(&mut self, press: &Press) {
        let Press { channel, key, .. } = *press;
        self.catch_up(press.start);
        self.event(press.start, &[NOTE_ON | channel, key, press.velocity]);
        let is_sooner = |&(tick, ..): &(i64, _, _)| tick <= press.end;
        if self.releases.back().is_none_or(is_sooner) {
            self.releases.push_back((press.end, channel, key));
        } else {
            let place = self.releases.partition_point(is_sooner);
            self.releases.insert(place, (press.end, channel, key));
        }
    }

    /// Adds the track's chunk to `file`. It lasts until `end` at least.
    pub fn finish(mut self, end: i64, file: &mut Vec<u8>) {
        self.catch_up(i64::MAX);
        self.event(end.max(self.now), &Meta::EndOfTrack.with(&[]));
        file.extend(b"MTrk");
        file.extend((self.bytes.len() as u32).to_be_bytes());
        file.extend(&self.bytes);
    }

    #[inline(always)]
    fn catch_up(&mut self, until: i64) {
        while let Some((tick, event)) = self.setup.pop_if(|(tick, _)| *tick <= until) {
            self.release(tick - 1);
            self.event(tick, &event);
        }
        self.release(until);
    }

    #[inline(always)]
    fn release(&mut self, until: i64) {
        while let Some((tick, channel, key)) = self.releases.pop_front_if(|it| it.0 <= until) {
            self.event(tick, &[NOTE_OFF | channel, key, RELEASE_VELOCITY]);
        }
    }

    #[inline(always)]
    fn event(&mut self, tick: i64, event: &[u8]) {
        if tick - self.now > LONGEST_DELTA {
            self.bridge_to(tick);
        }
        with_number((tick - self.now) as u32, |it| {
            self.bytes.extend_from_slice(it)
        });
        if event[0] != self.status || event[0] == META {
            self.bytes.extend_from_slice(event);
        } else {
            self.bytes.extend_from_slice(&event[1..]);
        }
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
#[inline(always)]
fn with_number(number: u32, mut write: impl FnMut(&[u8])) {
    let high = |shift: u32| (number >> shift) as u8 | 0x80;
    let low = number as u8 & 0x7F;
    match number {
        ..0x80 => write(&[low]),
        0x80..0x4000 => write(&[high(7), low]),
        0x4000..0x20_0000 => write(&[high(14), high(7), low]),
        _ => write(&[high(21), high(14), high(7), low]),
    }
}
