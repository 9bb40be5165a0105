//! One sounding sample of a SoundFont.

use std::f32::consts::FRAC_PI_4;

use super::contour::{Envelope, Wobble, gain_of, ratio_of};
use super::low_pass::LowPass;
use super::pool::Sounding;
use super::tape::{FULL_SCALE, Tape};
use crate::playback::font::{Generator, Layer, LoadedFont, Sample};
use crate::playback::frame::Frame;

/// Samples between updates of pitch, cutoff and level.
const CONTROL_PERIOD: usize = 64;
/// Makes a typical font about as loud as the built-in instruments.
const FONT_LEVEL: f32 = 0.93;
const INAUDIBLE: f32 = 1e-4;

pub struct Sampled {
    layer: Layer,
    rate: f32,
    tape: Tape,
    filter: LowPass,
    volume: Envelope,
    sweep: Envelope,
    waver: Wobble,
    vibrato: Wobble,
    /// Points of the sample for each frame, before and after vibrato and the like.
    plain_speed: f32,
    speed: f32,
    plain_level: f32,
    /// The level moves in a straight line through each control period.
    level: f32,
    slope: f32,
    pan: Frame,
    gain: f32,
    periods: u32,
    left_in_period: usize,
    is_over: bool,
}

impl Sampled {
    pub fn new(layer: Layer, sample: &Sample, key: u8, gain: f32, rate: f32) -> Self {
        use Generator::*;
        let root = if layer[RootKey] < 0.0 {
            f32::from(sample.key)
        } else {
            layer[RootKey]
        };
        let cents = (f32::from(key) - root) * layer[CentsPerKey]
            + 100.0 * layer[Semitones]
            + layer[Cents]
            + f32::from(sample.cents);
        let plain_speed = ratio_of(cents.clamp(-24e3, 24e3)) * sample.rate as f32 / rate;
        let resonance = layer[Resonance].clamp(0.0, 960.0) / 10.0;
        let (right, left) = (FRAC_PI_4 * (1.0 + layer[Pan].clamp(-500.0, 500.0) / 500.0)).sin_cos();
        Self {
            rate,
            tape: Tape::new(&layer, sample),
            filter: LowPass::new(resonance),
            volume: Envelope::new(&layer, Volume, key),
            sweep: Envelope::new(&layer, Sweep, key),
            waver: Wobble::new(&layer, Waver),
            vibrato: Wobble::new(&layer, Vibrato),
            plain_speed,
            speed: plain_speed,
            plain_level: FONT_LEVEL
                * gain_of(-layer[Attenuation].max(0.0) / 10.0 - resonance / 2.0),
            level: 0.0,
            slope: 0.0,
            pan: [left / FULL_SCALE, right / FULL_SCALE],
            gain,
            periods: 0,
            left_in_period: 0,
            is_over: false,
            layer,
        }
    }

    /// Whether a new `layer` of the same instrument ends this one, as a closed hi-hat ends an open one.
    pub fn is_choked_by(&self, layer: &Layer) -> bool {
        let class = layer[Generator::ExclusiveClass];
        class != 0.0 && class == self.layer[Generator::ExclusiveClass] && self.periods > 0
    }

    /// Adds the next samples to `out`. A note whose sample is still being read starts when it has come.
    pub fn render(&mut self, font: &LoadedFont, mut out: &mut [Frame]) {
        let Some(points) = font.points(self.layer.sample) else {
            self.is_over = !self.is_held();
            return;
        };
        let mut buffer = [0.0; CONTROL_PERIOD];
        while !out.is_empty() && !self.is_over {
            if self.left_in_period == 0 {
                self.control();
            }
            let (now, later) = out.split_at_mut(self.left_in_period.min(out.len()));
            let samples = &mut buffer[..now.len()];
            self.is_over |= !self.tape.play(points, self.speed, samples);
            self.filter.process(samples);
            self.mix(samples, now);
            self.left_in_period -= now.len();
            out = later;
        }
    }

    fn mix(&mut self, samples: &[f32], out: &mut [Frame]) {
        let (level, slope, [left, right]) = (self.level, self.slope, self.pan);
        for (index, (frame, sample)) in out.iter_mut().zip(samples).enumerate() {
            let sample = sample * (level + slope * (index as i32 + 1) as f32);
            *frame = [frame[0] + sample * left, frame[1] + sample * right];
        }
        self.level += slope * samples.len() as f32;
    }

    /// At the end of the current control period.
    fn age(&self) -> f32 {
        self.periods as f32 * CONTROL_PERIOD as f32 / self.rate
    }

    fn control(&mut self) {
        use Generator::*;
        self.periods = self.periods.saturating_add(1);
        self.left_in_period = CONTROL_PERIOD;
        let (age, layer) = (self.age(), &self.layer);
        let (sweep, waver) = (self.sweep.height(age), self.waver.height(age));
        let bend = sweep * layer[SweepToPitch]
            + waver * layer[WaverToPitch]
            + self.vibrato.height(age) * layer[VibratoToPitch];
        self.speed = self.plain_speed;
        if bend != 0.0 {
            self.speed *= ratio_of(bend.clamp(-12e3, 12e3));
        }
        let cutoff = layer[Cutoff] + sweep * layer[SweepToCutoff] + waver * layer[WaverToCutoff];
        self.filter.tune(cutoff, self.rate);
        let mut level = self.plain_level * self.volume.gain(age);
        self.is_over = level < INAUDIBLE && self.level < INAUDIBLE && !self.volume.is_rising(age);
        if layer[WaverToVolume] != 0.0 {
            level *= gain_of(waver * layer[WaverToVolume].clamp(-960.0, 960.0) / 10.0);
        }
        self.slope = (level * self.gain - self.level) / CONTROL_PERIOD as f32;
    }
}

impl Sounding for Sampled {
    fn release(&mut self) {
        self.fade_out(f32::INFINITY);
    }

    fn fade_out(&mut self, seconds: f32) {
        self.volume.fade(self.age(), seconds);
        self.sweep.release(self.age());
        self.tape.release();
    }

    fn set_gain(&mut self, gain: f32) {
        self.gain = gain;
    }

    fn is_held(&self) -> bool {
        !self.volume.is_released()
    }

    fn loudness(&self) -> f32 {
        if self.volume.is_rising(self.age()) {
            self.plain_level
        } else {
            self.level.abs()
        }
    }

    fn is_over(&self) -> bool {
        self.is_over
    }
}
