//! The room and the limiter that all sound passes through.

use super::voice::fall;
use crate::playback::Frame;

struct Delay {
    samples: Vec<f32>,
    place: usize,
}

impl Delay {
    fn new(seconds: f32, rate: f32) -> Self {
        Self {
            samples: vec![0.0; (seconds * rate) as usize | 1],
            place: 0,
        }
    }

    #[inline]
    fn oldest(&self) -> f32 {
        self.samples[self.place]
    }

    #[inline]
    fn push(&mut self, sample: f32) {
        self.samples[self.place] = sample;
        self.place += 1;
        if self.place == self.samples.len() {
            self.place = 0;
        }
    }
}

/// A small hall: all-pass diffusers into a network of delays that feed each other.
pub struct Reverb {
    diffusers: [Delay; 3],
    lines: [Delay; 8],
    feedback: [f32; 8],
    muffled: [f32; 8],
    brightness: f32,
}

impl Reverb {
    const SECONDS: f32 = 1.4;
    const WET: f32 = 0.075;

    pub fn new(rate: f32) -> Self {
        let lengths = [
            0.0233, 0.0289, 0.0337, 0.0391, 0.0449, 0.0523, 0.0599, 0.0677,
        ];
        Self {
            diffusers: [0.0031, 0.0053, 0.0089].map(|seconds| Delay::new(seconds, rate)),
            lines: lengths.map(|seconds| Delay::new(seconds, rate)),
            feedback: lengths.map(|seconds| fall(Self::SECONDS, 1.0 / seconds)),
            muffled: [0.0; 8],
            brightness: 1.0 - (-std::f32::consts::TAU * 5000.0 / rate).exp(),
        }
    }

    pub fn process(&mut self, frames: &mut [Frame]) {
        for frame in frames {
            // The offset keeps a dying echo out of the slow range of floats.
            let mut input = 0.5 * (frame[0] + frame[1]) + 1e-15;
            for diffuser in &mut self.diffusers {
                let delayed = diffuser.oldest();
                let fed = input + 0.6 * delayed;
                diffuser.push(fed);
                input = delayed - 0.6 * fed;
            }
            let mut total = 0.0;
            for (index, line) in self.lines.iter().enumerate() {
                self.muffled[index] +=
                    (line.oldest() * self.feedback[index] - self.muffled[index]) * self.brightness;
                total += self.muffled[index];
            }
            let echo = self.muffled;
            for (index, line) in self.lines.iter_mut().enumerate() {
                line.push(input + echo[(index + 3) % 8] - 0.25 * total);
            }
            frame[0] += Self::WET * (echo[0] - echo[2] + echo[4] - echo[6]);
            frame[1] += Self::WET * (echo[1] - echo[3] + echo[5] - echo[7]);
        }
    }
}

/// Applies the master volume, and turns loud passages down before they can clip.
pub struct Limiter {
    pub volume: f32,
    smooth_volume: f32,
    peak: f32,
    gain: f32,
    recovery: f32,
    smoothing: f32,
}

impl Limiter {
    const THRESHOLD: f32 = 0.75;
    const CEILING: f32 = 0.98;

    pub fn new(rate: f32) -> Self {
        Self {
            volume: 1.0,
            smooth_volume: 1.0,
            peak: 0.0,
            gain: 1.0,
            recovery: fall(3.0, rate),
            smoothing: 1.0 / (0.001 * rate),
        }
    }

    /// Takes up the volume at once, which cannot click while nothing sounds.
    pub fn settle(&mut self) {
        self.smooth_volume = self.volume;
    }

    pub fn process(&mut self, frames: &mut [Frame]) {
        for frame in frames {
            let peak = frame[0].abs().max(frame[1].abs());
            self.peak = (self.peak * self.recovery).max(peak).max(Self::THRESHOLD);
            self.gain += (Self::THRESHOLD / self.peak - self.gain) * self.smoothing;
            self.smooth_volume += (self.volume + 1e-12 - self.smooth_volume) * 0.1 * self.smoothing;
            for sample in frame {
                *sample = Self::round_off(*sample * self.gain) * self.smooth_volume;
            }
        }
    }

    /// Bends what gets through in the millisecond that the gain needs to react.
    #[inline]
    fn round_off(sample: f32) -> f32 {
        let (excess, room) = (
            sample.abs() - Self::THRESHOLD,
            Self::CEILING - Self::THRESHOLD,
        );
        if excess <= 0.0 {
            sample
        } else {
            (Self::THRESHOLD + room * excess / (room + excess)).copysign(sample)
        }
    }
}
