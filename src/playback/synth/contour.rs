//! The envelopes and slow oscillators that shape a sampled note, as functions of its age in seconds.

use crate::playback::font::{Generator, Layer};

/// A volume envelope runs down this many decibels in a straight line.
const VOLUME_RANGE: f32 = 96.0;

pub fn gain_of(decibels: f32) -> f32 {
    (decibels * (std::f32::consts::LOG2_10 / 20.0)).exp2()
}

/// Fonts give times, frequencies and pitches in 1,200ths of a doubling.
pub fn ratio_of(cents: f32) -> f32 {
    (cents / 1200.0).exp2()
}

/// Cents above MIDI's lowest C.
pub fn hertz_of(cents: f32) -> f32 {
    8.176 * ratio_of(cents)
}

/// Rises from 0 to 1, falls to its sustain, and falls to 0 once it is released.
pub struct Envelope {
    delay: f32,
    attack: f32,
    decay_start: f32,
    /// The seconds that a whole fall from 1 to 0 would take.
    decay: f32,
    release: f32,
    sustain: f32,
    /// When, and from what height.
    released: Option<(f32, f32)>,
}

impl Envelope {
    pub fn new(layer: &Layer, which: Generator, key: u8) -> Self {
        let [
            delay,
            attack,
            hold,
            decay,
            sustain,
            release,
            hold_by_key,
            decay_by_key,
        ] = layer.group(which);
        let seconds = |cents: f32| ratio_of(cents.clamp(-12_000.0, 8000.0));
        let keys_below_middle = 60.0 - f32::from(key);
        let hold = seconds(hold + hold_by_key * keys_below_middle);
        // The shortest delay stands for none.
        let delay = if delay > -12_000.0 {
            seconds(delay)
        } else {
            0.0
        };
        Self {
            delay,
            attack: seconds(attack),
            decay_start: delay + seconds(attack) + hold,
            decay: seconds(decay + decay_by_key * keys_below_middle),
            // A quicker release would click.
            release: seconds(release).max(0.015),
            sustain: (1.0 - sustain / 1000.0).clamp(0.0, 1.0),
            released: None,
        }
    }

    pub fn is_rising(&self, age: f32) -> bool {
        self.released.is_none() && age < self.delay + self.attack
    }

    pub fn is_released(&self) -> bool {
        self.released.is_some()
    }

    pub fn height(&self, age: f32) -> f32 {
        match self.released {
            Some((since, from)) => (from - (age - since) / self.release).max(0.0),
            None if self.is_rising(age) => ((age - self.delay) / self.attack).max(0.0),
            None => (1.0 - (age - self.decay_start) / self.decay).clamp(self.sustain, 1.0),
        }
    }

    /// As a volume: it rises evenly in amplitude, and falls evenly in decibels.
    pub fn gain(&self, age: f32) -> f32 {
        let height = self.height(age);
        if self.is_rising(age) {
            height
        } else {
            gain_of((height - 1.0) * VOLUME_RANGE)
        }
    }

    pub fn release(&mut self, age: f32) {
        self.released = Some((age, self.height(age)));
    }

    /// Releases a volume from the gain that it has, to be silent within `seconds`.
    pub fn fade(&mut self, age: f32, seconds: f32) {
        self.released = Some((age, 1.0 + 20.0 * self.gain(age).log10() / VOLUME_RANGE));
        self.release = self.release.min(seconds);
    }
}

/// A triangle wave between -1 and 1.
pub struct Wobble {
    delay: f32,
    hertz: f32,
}

impl Wobble {
    pub fn new(layer: &Layer, which: Generator) -> Self {
        let [delay, frequency] = layer.group(which);
        Self {
            delay: ratio_of(delay.min(5000.0)),
            hertz: hertz_of(frequency.min(4500.0)),
        }
    }

    pub fn height(&self, age: f32) -> f32 {
        let turns = (age - self.delay).max(0.0) * self.hertz + 0.25;
        // `fract` is a call into the maths library on most processors.
        1.0 - 4.0 * (turns - turns as i32 as f32 - 0.5).abs()
    }
}
