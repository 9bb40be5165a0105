//! One sounding note of the built-in synth.

use std::f32::consts::{FRAC_PI_4, PI, TAU};

use super::patch::{MIDDLE_C_HZ, Partial, Patch};
use super::pool::Sounding;
use crate::playback::frame::Frame;

const MAX_PARTIALS: usize = 32;
/// Partials are computed in groups of this many, which the compiler turns into vector code.
const LANES: usize = 4;
/// Samples between updates of vibrato, shaking and the like.
const CONTROL_PERIOD: u32 = 64;
const INAUDIBLE: f32 = 2e-5;
const NOTE_LEVEL: f32 = 0.3;
const VIBRATO_HZ: f32 = 5.4;

type Lanes = [f32; LANES];

/// Sine waves as points that turn about the origin and spiral in as they decay.
#[derive(Clone, Copy, Default)]
struct Group {
    x: Lanes,
    y: Lanes,
    /// Radians a sample.
    angle: Lanes,
    plain_turn: [Lanes; 2],
    turn: [Lanes; 2],
}

impl Group {
    #[inline(always)]
    fn step(&mut self, sum: &mut Lanes) {
        let [cos, sin] = self.turn;
        for lane in 0..LANES {
            let (x, y) = (self.x[lane], self.y[lane]);
            self.x[lane] = x * cos[lane] - y * sin[lane];
            self.y[lane] = x * sin[lane] + y * cos[lane];
            sum[lane] += self.y[lane];
        }
    }

    /// Raises every frequency by the given share of itself.
    fn bend(&mut self, share: f32) {
        let [cos, sin] = self.plain_turn;
        for lane in 0..LANES {
            let extra = self.angle[lane] * share;
            let along = (1.0 - extra * extra).max(0.0).sqrt();
            self.turn[0][lane] = cos[lane] * along - sin[lane] * extra;
            self.turn[1][lane] = sin[lane] * along + cos[lane] * extra;
        }
    }

    /// Zeroes what has died away, since tiny floats are slow, and returns the amplitude left.
    fn prune(&mut self) -> f32 {
        let mut left = 0.0;
        for (x, y) in self.x.iter_mut().zip(&mut self.y) {
            let amplitude = x.abs() + y.abs();
            if amplitude < INAUDIBLE {
                (*x, *y) = (0.0, 0.0);
            } else {
                left += amplitude;
            }
        }
        left
    }
}

/// The factor for each sample that makes a level fall by 60 dB in `seconds`.
pub fn fall(seconds: f32, rate: f32) -> f32 {
    (-6.908 / (seconds * rate)).exp()
}

/// White noise through a band-pass filter.
struct Hiss {
    random: fastrand::Rng,
    level: f32,
    fall: f32,
    tuning: f32,
    state: [f32; 2],
}

impl Hiss {
    fn next(&mut self) -> f32 {
        let input = (self.random.f32() * 2.0 - 1.0) * self.level;
        self.level *= self.fall;
        let [band_state, low_state] = self.state;
        let band = (band_state + self.tuning * (input - low_state))
            / (1.0 + self.tuning * (self.tuning + 1.0));
        self.state = [
            2.0 * band - band_state,
            low_state + 2.0 * self.tuning * band,
        ];
        band
    }
}

pub struct Voice {
    patch: Patch,
    rate: f32,
    groups: [Group; MAX_PARTIALS / LANES],
    live_groups: usize,
    hiss: Hiss,
    age: u32,
    next_shake: u32,
    /// Rises from 0 to 1 over the attack.
    onset: f32,
    envelope: f32,
    envelope_fall: f32,
    /// The mixer's level, and the product of it and the envelope with its corners rounded.
    gain: f32,
    smooth_level: f32,
    pan: Frame,
    held: bool,
    amplitude: f32,
}

impl Voice {
    pub fn new(patch: Patch, pitch: u8, velocity: u8, gain: f32, rate: f32) -> Self {
        let hz = patch
            .fixed_hz
            .unwrap_or_else(|| 440.0 * ((f32::from(pitch) - 69.0) / 12.0).exp2());
        let force = f32::from(velocity) / 127.0;
        let level = NOTE_LEVEL * patch.level * force.powf(1.6);
        let spread = if patch.fixed_hz.is_some() {
            0.0
        } else {
            0.12 * (hz / MIDDLE_C_HZ).log2()
        };
        let (right, left) = (FRAC_PI_4 * (1.0 + spread.clamp(-0.4, 0.4))).sin_cos();
        let mut voice = Self {
            patch,
            rate,
            groups: Default::default(),
            live_groups: 0,
            hiss: Hiss {
                random: fastrand::Rng::with_seed(u64::from(pitch)),
                level: patch.noise.level,
                fall: fall(patch.noise.decay, rate),
                tuning: (PI * (patch.noise.hz / rate).min(0.45)).tan(),
                state: [0.0; 2],
            },
            age: 0,
            next_shake: 0,
            onset: 0.0,
            envelope: 1.0,
            envelope_fall: if patch.shake > 0.0 {
                fall(0.33, rate)
            } else {
                1.0
            },
            gain,
            smooth_level: gain,
            pan: [left * level, right * level],
            held: true,
            amplitude: 1.0,
        };
        voice.tune(hz, force);
        voice
    }

    fn tune(&mut self, fundamental: f32, force: f32) {
        let (mut count, mut power) = (0, 0.0);
        let highest = (0.45 * self.rate).min(16_000.0);
        self.patch.partials(
            fundamental,
            force,
            |Partial {
                 hz,
                 amplitude,
                 decay,
             }| {
                if count == MAX_PARTIALS || hz > highest || amplitude < 1e-4 {
                    return;
                }
                let (group, lane) = (&mut self.groups[count / LANES], count % LANES);
                let (angle, radius) = (TAU * hz / self.rate, fall(decay, self.rate));
                // Scattered phases keep the partials from adding up to a buzzing spike.
                let phase = 0.9 * ((hz / fundamental).round() - 1.0).powi(2);
                group.x[lane] = amplitude * phase.cos();
                group.y[lane] = amplitude * phase.sin();
                group.angle[lane] = angle;
                group.plain_turn[0][lane] = radius * angle.cos();
                group.plain_turn[1][lane] = radius * angle.sin();
                power += amplitude * amplitude;
                count += 1;
            },
        );
        self.live_groups = count.div_ceil(LANES);
        for group in &mut self.groups[..self.live_groups] {
            group.turn = group.plain_turn;
            group.x = group.x.map(|x| x / power.sqrt());
            group.y = group.y.map(|y| y / power.sqrt());
        }
    }

    /// Adds the next samples to `out`.
    pub fn render(&mut self, out: &mut [Frame]) {
        let onset_step = 1.0 / (self.patch.attack * self.rate);
        let smoothing = 1.0 / (0.0015 * self.rate);
        for frame in out {
            if self.age.is_multiple_of(CONTROL_PERIOD) {
                self.control();
            }
            self.age = self.age.wrapping_add(1);
            let mut sum = [0.0; LANES];
            for group in &mut self.groups[..self.live_groups] {
                group.step(&mut sum);
            }
            let mut sample = (sum[0] + sum[2]) + (sum[1] + sum[3]);
            if self.hiss.level > INAUDIBLE {
                sample += self.hiss.next();
            }
            self.onset = (self.onset + onset_step).min(1.0);
            self.envelope *= self.envelope_fall;
            // The offset keeps the level of a silenced voice out of the slow range of floats.
            self.smooth_level +=
                (self.envelope * self.gain + 1e-12 - self.smooth_level) * smoothing;
            sample *= self.smooth_level * self.onset * (2.0 - self.onset);
            frame[0] += sample * self.pan[0];
            frame[1] += sample * self.pan[1];
        }
    }

    fn control(&mut self) {
        let Patch {
            vibrato,
            swoop,
            shake,
            noise,
            ..
        } = self.patch;
        let seconds = self.age as f32 / self.rate;
        if shake > 0.0 && self.held && self.age >= self.next_shake {
            // No hand shakes quite evenly.
            let gap = (0.88 + 0.24 * self.hiss.random.f32()) / shake;
            self.next_shake = self.age.saturating_add((gap * self.rate) as u32);
            self.envelope = 0.75 + 0.25 * self.hiss.random.f32();
            self.hiss.level = noise.level;
        }
        let groups = &mut self.groups[..self.live_groups];
        if vibrato != 0.0 || swoop != 0.0 {
            let wobble = vibrato * (2.5 * seconds).min(1.0) * (TAU * VIBRATO_HZ * seconds).sin();
            let share = wobble + swoop * (-45.0 * seconds.min(0.5)).exp();
            groups.iter_mut().for_each(|group| group.bend(share));
        }
        self.amplitude = self.hiss.level;
        self.live_groups = 0;
        for (index, group) in groups.iter_mut().enumerate() {
            let left = group.prune();
            if left > 0.0 {
                self.amplitude += left;
                self.live_groups = index + 1;
            }
        }
    }
}

impl Sounding for Voice {
    fn release(&mut self) {
        self.fade_out(self.patch.release);
    }

    fn fade_out(&mut self, seconds: f32) {
        self.held = false;
        self.envelope_fall = self.envelope_fall.min(fall(seconds, self.rate));
    }

    fn set_gain(&mut self, gain: f32) {
        self.gain = gain;
    }

    fn is_held(&self) -> bool {
        self.held
    }

    fn loudness(&self) -> f32 {
        self.amplitude * self.envelope * self.pan[0]
    }

    fn is_over(&self) -> bool {
        self.loudness() < INAUDIBLE && (!self.held || self.amplitude < INAUDIBLE)
    }
}
