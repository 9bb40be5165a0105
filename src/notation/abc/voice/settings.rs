//! What fields and directives have set for a voice.

use crate::notation::abc::values::key::KeyValue;
use crate::notation::abc::values::staff::Staff;
use crate::score::{
    Drum, Frac, Instrument, Interval, Key, Look, Meter, MeterSign, Pitch, Setting, Signature,
};

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub key: Key,
    pub signature: [i8; 7],
    /// Hundredths of a semitone beyond `signature`.
    pub microtones: [i8; 7],
    pub shown_signature: Signature,
    pub meter: Option<Meter>,
    pub meter_sign: MeterSign,
    pub drums: Vec<Drum>,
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
            (self.key, self.signature, self.microtones) = (key, key.signature(), [0; 7]);
            self.shown_signature = value.signature;
        }
        if value.is_explicit {
            (self.signature, self.microtones) = ([0; 7], [0; 7]);
        }
        for &(name, cents) in &value.accidentals {
            let letter = usize::from(name.step);
            (self.signature[letter], self.microtones[letter]) = (name.alter, cents);
        }
        if self.signature != self.key.signature() || self.microtones != [0; 7] {
            let quarter_tones =
                |letter: usize| 2 * self.signature[letter] + self.microtones[letter].signum();
            self.shown_signature = Signature::Explicit(std::array::from_fn(quarter_tones));
        } else if matches!(self.shown_signature, Signature::Explicit(_)) {
            self.shown_signature = Signature::OfKey;
        }
        self.staff = value.staff.or(self.staff);
    }

    pub fn setting(&self) -> Setting {
        let (interval, shown) = (self.interval(), self.staff.octaves_shown());
        let look = Look {
            transposition: interval.unwrap_or_default()
                - Interval {
                    steps: 7 * shown,
                    semitones: 12 * shown,
                },
            signature: self.shown_signature,
            meter_sign: self.meter_sign,
            middle: self.staff.middle(),
            stem: self.staff.stem.flatten(),
            lines: self.staff.lines,
        };
        let key = interval.map_or(self.key, |interval| self.key.transposed(interval));
        Setting {
            key,
            clef: self.staff.clef.unwrap_or_default(),
            meter: self.meter,
            look,
        }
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
