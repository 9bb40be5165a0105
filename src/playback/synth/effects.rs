//! The room and the limiter that all sound passes through.

use super::voice::fall;
use crate::playback::frame::{Frame, peak};
use std::array::from_fn;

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

    /// How many samples are left before it wraps round.
    fn run(&self) -> usize {
        self.samples.len() - self.place
    }

    /// The oldest samples, for the caller to read and then replace.
    fn take(&mut self, count: usize) -> &mut [f32] {
        let start = self.place;
        self.place = (start + count) % self.samples.len();
        &mut self.samples[start..][..count]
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
    const RUN: usize = 128;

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

    pub fn process(&mut self, mut frames: &mut [Frame]) {
        while !frames.is_empty() {
            let delays = self.diffusers.iter().chain(&self.lines);
            let run = delays.map(Delay::run).fold(Self::RUN, usize::min);
            let (now, later) = frames.split_at_mut(run.min(frames.len()));
            self.process_run(now);
            frames = later;
        }
    }

    /// No delay wraps round within `frames`, so each stage is a plain loop that can use vectors.
    fn process_run(&mut self, frames: &mut [Frame]) {
        let count = frames.len();
        let inputs = &mut [0.0; Self::RUN][..count];
        for (input, frame) in inputs.iter_mut().zip(&*frames) {
            // The offset keeps a dying echo out of the slow range of floats.
            *input = 0.5 * (frame[0] + frame[1]) + 1e-15;
        }
        for diffuser in &mut self.diffusers {
            for (input, delayed) in inputs.iter_mut().zip(diffuser.take(count)) {
                let fed = *input + 0.6 * *delayed;
                (*input, *delayed) = (*delayed - 0.6 * fed, fed);
            }
        }
        let lines = self.lines.each_mut().map(|line| line.take(count));
        let kept = 1.0 - self.brightness;
        let taken = self.feedback.map(|feedback| feedback * self.brightness);
        let mut echo = self.muffled;
        for (at, (frame, input)) in frames.iter_mut().zip(inputs).enumerate() {
            echo = from_fn(|index| echo[index] * kept + lines[index][at] * taken[index]);
            let pairs: [f32; 4] = from_fn(|index| echo[index] + echo[index + 4]);
            let common = *input - 0.25 * ((pairs[0] + pairs[2]) + (pairs[1] + pairs[3]));
            for index in 0..8 {
                lines[index][at] = common + echo[(index + 3) % 8];
            }
            frame[0] += Self::WET * (pairs[0] - pairs[2]);
            frame[1] += Self::WET * (pairs[1] - pairs[3]);
        }
        self.muffled = echo;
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
        let is_at_rest = self.peak <= Self::THRESHOLD
            && self.gain > 0.9999
            && (self.smooth_volume - self.volume).abs() < 1e-4;
        if is_at_rest && peak(frames) <= Self::THRESHOLD {
            for sample in frames.as_flattened_mut() {
                *sample *= self.smooth_volume;
            }
            return;
        }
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
