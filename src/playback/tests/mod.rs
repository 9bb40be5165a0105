//! Playback under a hand-driven clock.

pub mod allocations;
pub mod sequencing;
mod sound;

use std::f64::consts::TAU;
use std::sync::Arc;

use super::{Frame, Player};
use crate::score::{Frac, Instrument, Key, Meter};
use crate::source::Span;
use crate::timeline::{Bar, Note, TempoMap, Timeline, Track};

const RATE: f64 = Player::TEST_RATE as f64;
pub const PIANO: Instrument = Instrument::Gm(0);
const ORGAN: Instrument = Instrument::Gm(16);

pub fn note(start: f64, length: f64, pitch: u8, instrument: Instrument) -> Note {
    let (start, length) = (Frac::nearest(start, 960), Frac::nearest(length, 960));
    Note {
        start,
        length,
        span: Span::default(),
        lyric: None,
        voice: 0,
        instrument,
        pitch,
        velocity: 80,
        added: false,
    }
}

/// At sixty quarters a minute, so that a quarter is a second.
pub fn song(notes: impl IntoIterator<Item = Note>) -> Arc<Timeline> {
    let mut notes: Vec<_> = notes.into_iter().collect();
    notes.sort_by_key(|note| note.start);
    let end = notes.iter().map(Note::end).max().unwrap_or(Frac::ZERO);
    let bars = vec![bar(0, 4, 0, Meter::default())];
    let track = Track {
        name: String::new(),
        instrument: PIANO,
        channel: None,
        added: false,
    };
    let voices = notes
        .iter()
        .map(|note| usize::from(note.voice) + 1)
        .max()
        .unwrap_or(0);
    Arc::new(Timeline {
        tracks: vec![track; voices],
        notes,
        end,
        bars,
        tempos: TempoMap::new(60.0, []),
        ..Timeline::default()
    })
}

fn bar(start: i64, length: i64, lead: i64, meter: Meter) -> Bar {
    let [start, length, lead] = [start, length, lead].map(Frac::whole);
    Bar {
        start,
        length,
        lead,
        number: 1,
        meter: Some(meter),
        key: Key::default(),
    }
}

fn hertz(pitch: u8) -> f64 {
    440.0 * ((f64::from(pitch) - 69.0) / 12.0).exp2()
}

/// The amplitude of one frequency.
fn strength(frames: &[Frame], hz: f64) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (index, frame) in frames.iter().enumerate() {
        let window = 1.0 - (TAU * index as f64 / frames.len() as f64).cos();
        let (sin, cos) = (TAU * hz * index as f64 / RATE).sin_cos();
        real += f64::from(frame[0]) * window * cos;
        imaginary += f64::from(frame[0]) * window * sin;
    }
    2.0 * real.hypot(imaginary) / frames.len() as f64
}

fn peak(frames: &[Frame]) -> f32 {
    assert!(
        frames
            .as_flattened()
            .iter()
            .all(|sample| sample.is_finite())
    );
    frames
        .as_flattened()
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}
