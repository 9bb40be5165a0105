//! Converters work tempo changes into the lengths, with ever new denominators. Their sums would outgrow any number.

use crate::score::{Event, Frac, gcd};
use crate::source::limits;

pub struct Rounding {
    /// Every length so far is a whole number of these parts of a quarter note.
    parts: i64,
    /// In quarter notes: what rounding has taken away so far, to be given back.
    owed: f64,
}

impl Default for Rounding {
    fn default() -> Self {
        Self {
            parts: 64 * 3 * 5 * 7,
            owed: 0.0,
        }
    }
}

impl Rounding {
    #[inline]
    pub fn apply(&mut self, event: &mut Event) {
        let length = event.length;
        if length.in_parts(self.parts).is_none() && !length.is_finer_than(limits::DIVISION) {
            self.refine_or_round(event);
        }
    }

    fn refine_or_round(&mut self, event: &mut Event) {
        let exact = event.length;
        let den = exact.den();
        // With room left for broken rhythms and ornaments.
        let finer = self.parts * (den / gcd(self.parts as u64, den as u64) as i64);
        if finer <= limits::DIVISION / 16 {
            self.parts = finer;
            return;
        }
        let wanted = exact.to_f64() + self.owed;
        event.length = Frac::nearest(wanted, self.parts).max(Frac::new(1, self.parts));
        self.owed = wanted - event.length.to_f64();
        let rounded = event.length;
        let alike = event
            .tones_mut()
            .iter_mut()
            .filter(|tone| tone.length == exact);
        alike.for_each(|tone| tone.length = rounded);
    }
}
