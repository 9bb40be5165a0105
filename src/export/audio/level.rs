//! Brings every track to one loudness, with room to spare above its peaks.

use super::encoder::RATE;
use crate::playback::{Frame, peak};
use ebur128::{EbuR128, Mode};
use std::io;

/// In LUFS, as EBU R 128 measures it: the usual level of music for phones.
pub const LOUDNESS: f64 = -16.0;
/// 2 dB below full scale, since peaks grow between samples and in an MP3's decoding.
pub const CEILING: f32 = 0.79;
/// A track stays quieter rather than have its highest peak turned down by more than this factor.
const MOST_SQUEEZE: f32 = 2.5;
/// The gain moves in straight lines of this many frames.
const STEP: usize = 128;
/// The share of the way back to full gain that each step goes.
const RECOVERY: f32 = 0.03;

pub struct Meter {
    loudness: EbuR128,
    peak: f32,
}

impl Meter {
    pub fn new() -> io::Result<Self> {
        // A histogram takes the same memory for any length.
        let loudness = EbuR128::new(2, RATE, Mode::I | Mode::HISTOGRAM);
        Ok(Self {
            loudness: loudness.map_err(io::Error::other)?,
            peak: 0.0,
        })
    }

    pub fn add(&mut self, frames: &[Frame]) -> io::Result<()> {
        self.peak = self.peak.max(peak(frames));
        (self.loudness.add_frames_f32(frames.as_flattened())).map_err(io::Error::other)
    }

    /// `None` for what is too faint or too short to measure.
    pub fn lufs(&self) -> Option<f64> {
        (self.loudness.loudness_global().ok()).filter(|it| it.is_finite())
    }

    pub fn gain(&self) -> f32 {
        self.lufs().map_or(1.0, |lufs| {
            let wanted = 10_f64.powf((LOUDNESS - lufs) / 20.0) as f32;
            wanted.min(MOST_SQUEEZE * CEILING / self.peak)
        })
    }
}

/// Applies a gain, and dips it just before each peak that would pass the ceiling.
pub struct Leveller {
    full: f32,
    gain: f32,
}

impl Leveller {
    pub fn new(full: f32, opening: &[Frame]) -> Self {
        let gain = full.min(room_at_start(opening));
        Self { full, gain }
    }

    /// `following` are the frames that the next call will bring.
    pub fn apply(&mut self, mut frames: &mut [Frame], following: &[Frame]) {
        let mut room = room_at_start(frames);
        while !frames.is_empty() {
            let (step, rest) = frames.split_at_mut(STEP.min(frames.len()));
            let next_room = room_at_start(if rest.is_empty() { following } else { rest });
            let recovered = self.gain + (self.full - self.gain) * RECOVERY;
            let goal = recovered.min(room).min(next_room);
            let slope = (goal - self.gain) / step.len() as f32;
            for (frame, place) in step.iter_mut().zip(0_i32..) {
                let gain = self.gain + slope * place as f32;
                *frame = frame.map(|sample| sample * gain);
            }
            (self.gain, room, frames) = (goal, next_room, rest);
        }
    }
}

/// The most gain that the first step can take.
fn room_at_start(frames: &[Frame]) -> f32 {
    CEILING / peak(&frames[..STEP.min(frames.len())])
}
