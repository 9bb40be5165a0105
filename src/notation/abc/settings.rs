//! What fields and directives have set for a voice.

use super::values::{KeyValue, Staff};
use crate::score::{Frac, Instrument, Interval, Key, Meter, Pitch};

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub key: Key,
    pub signature: [i8; 7],
    pub meter: Option<Meter>,
    /// Known once the header has ended.
    pub unit: Option<Frac>,
    pub staff: Staff,
    pub midi_transpose: i32,
    pub instrument: Instrument,
    pub channel: Option<u8>,
}

impl Settings {
    pub fn unit(&self) -> Frac {
        self.unit.unwrap_or(Frac::new(1, 2))
    }

    pub fn set_key(&mut self, value: &KeyValue) {
        if let Some(key) = value.key {
            (self.key, self.signature) = (key, key.signature());
        }
        if value.is_explicit {
            self.signature = [0; 7];
        }
        for name in &value.accidentals {
            self.signature[usize::from(name.step)] = name.alter;
        }
        self.staff = value.staff.or(self.staff);
    }

    /// From what is written to what sounds.
    pub fn interval(&self) -> Option<Interval> {
        Some(self.staff.shift() + self.midi_transpose)
            .filter(|&shift| shift != 0)
            .map(|shift| self.key.interval(shift))
    }

    pub fn sounding(&self, written: Pitch) -> Pitch {
        self.interval()
            .map_or(written, |interval| written.transposed(interval))
    }
}
