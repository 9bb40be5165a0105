//! The resonant filter of a sampled note.

use std::f32::consts::TAU;

use super::contour::{gain_of, hertz_of};

/// In cents. A filter at the highest cutoff, with no resonance, lets everything through.
const CUTOFFS: (f32, f32) = (1500.0, 13_500.0);
/// A smaller change of cutoff is not worth tuning the filter again.
const SLIGHT_CENTS: f32 = 8.0;

#[derive(Default)]
pub struct LowPass {
    sharpness: f32,
    is_resonant: bool,
    /// `None` until it has had something to do.
    cutoff: Option<f32>,
    input_share: f32,
    feedback: [f32; 2],
    /// The latest first.
    inputs: [f32; 2],
    outputs: [f32; 2],
}

impl LowPass {
    /// `resonance` is in decibels.
    pub fn new(resonance: f32) -> Self {
        Self {
            sharpness: gain_of(resonance - 3.01),
            is_resonant: resonance > 0.0,
            ..Self::default()
        }
    }

    pub fn tune(&mut self, cents: f32, rate: f32) {
        let cents = cents.clamp(CUTOFFS.0, CUTOFFS.1);
        let is_close = match self.cutoff {
            Some(cutoff) => (cents - cutoff).abs() < SLIGHT_CENTS,
            None => cents == CUTOFFS.1 && !self.is_resonant,
        };
        if !is_close {
            let (sin, cos) = (TAU * (hertz_of(cents) / rate).min(0.45)).sin_cos();
            let damping = sin / (2.0 * self.sharpness);
            self.cutoff = Some(cents);
            self.input_share = 0.5 * (1.0 - cos) / (1.0 + damping);
            self.feedback = [2.0 * cos, damping - 1.0].map(|it| it / (1.0 + damping));
        }
    }

    pub fn process(&mut self, samples: &mut [f32]) {
        if self.cutoff.is_none() {
            if let [.., earlier, latest] = *samples {
                (self.inputs, self.outputs) = ([latest, earlier], [latest, earlier]);
            }
            return;
        }
        let ([mut x1, mut x2], [mut y1, mut y2]) = (self.inputs, self.outputs);
        let [a1, a2] = self.feedback;
        let mut fed = |x: f32| {
            // The offset keeps a dying ring out of the slow range of floats.
            let sum = (x + x1 + x1 + x2 + 1e-6) * self.input_share;
            (x1, x2) = (x, x1);
            sum
        };
        // Both of a pair are worked out from the pair before, so that the processor need not wait for the first.
        let (b1, b2) = (a1 * a1 + a2, a1 * a2);
        let (pairs, rest) = samples.as_chunks_mut();
        for [first, second] in pairs {
            let (u, v) = (fed(*first), fed(*second));
            (y2, y1) = (u + a2 * y2 + a1 * y1, v + a1 * u + b2 * y2 + b1 * y1);
            (*first, *second) = (y2, y1);
        }
        for sample in rest {
            (y2, y1) = (y1, fed(*sample) + a2 * y2 + a1 * y1);
            *sample = y1;
        }
        (self.inputs, self.outputs) = ([x1, x2], [y1, y2]);
    }
}
