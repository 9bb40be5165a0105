//! A font's presets and instruments, which say what samples a note plays and how.

use std::ops::{Index, RangeInclusive};

use super::modulator::Modulator;
use crate::score::Instrument;

pub const GENERATORS: usize = 59;
const DRUM_BANK: u16 = 128;
/// The most samples that one note sounds at once.
const MOST_LAYERS: usize = 8;
/// Fonts are made for hardware that applies only this share of a zone's attenuation.
const ATTENUATION_SHARE: f32 = 0.4;

/// The settings of a zone, by their numbers in SoundFont 2.04, section 8.1.2.
#[derive(Clone, Copy)]
pub enum Generator {
    StartOffset = 0,
    EndOffset = 1,
    LoopStartOffset = 2,
    LoopEndOffset = 3,
    CoarseStartOffset = 4,
    WaverToPitch = 5,
    VibratoToPitch = 6,
    SweepToPitch = 7,
    Cutoff = 8,
    Resonance = 9,
    WaverToCutoff = 10,
    SweepToCutoff = 11,
    CoarseEndOffset = 12,
    WaverToVolume = 13,
    Pan = 17,
    /// The modulation oscillator: its delay, then its frequency.
    Waver = 21,
    /// Likewise.
    Vibrato = 23,
    /// The modulation envelope: delay, attack, hold, decay, sustain, release, key to hold, and key to decay.
    Sweep = 25,
    /// The volume envelope, likewise.
    Volume = 33,
    CoarseLoopStartOffset = 45,
    Attenuation = 48,
    CoarseLoopEndOffset = 50,
    Semitones = 51,
    Cents = 52,
    LoopMode = 54,
    CentsPerKey = 56,
    ExclusiveClass = 57,
    RootKey = 58,
}

/// A range of keys and velocities, and what it plays.
#[derive(Clone)]
pub struct Zone {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    pub generators: [i16; GENERATORS],
    pub modulators: Vec<Modulator>,
    /// The number of an instrument for a preset's zone, and of a sample for an instrument's.
    pub plays: usize,
}

pub struct Preset {
    pub bank: u16,
    pub program: u16,
    pub zones: Vec<Zone>,
}

pub struct Bank {
    /// In order of bank and program.
    pub presets: Vec<Preset>,
    pub instruments: Vec<Vec<Zone>>,
}

/// One sample of a note, with every setting worked out.
pub struct Layer {
    pub sample: usize,
    values: [f32; GENERATORS],
}

impl Zone {
    /// What a preset's zones start from. Their settings are added to an instrument's.
    pub fn of_preset() -> Self {
        Self {
            keys: 0..=127,
            velocities: 0..=127,
            generators: [0; GENERATORS],
            modulators: Vec::new(),
            plays: 0,
        }
    }

    /// What an instrument's zones start from.
    pub fn of_instrument() -> Self {
        const INSTANT: i16 = -12_000;
        let mut zone = Self::of_preset();
        for envelope in [Generator::Sweep, Generator::Volume] {
            let times = [INSTANT, INSTANT, INSTANT, INSTANT, 0, INSTANT];
            zone.generators[envelope as usize..][..6].copy_from_slice(&times);
        }
        for (generator, value) in [
            (Generator::Cutoff, 13_500),
            (Generator::Waver, INSTANT),
            (Generator::Vibrato, INSTANT),
            (Generator::CentsPerKey, 100),
            (Generator::RootKey, -1),
        ] {
            zone.generators[generator as usize] = value;
        }
        zone.modulators.push(Modulator::VELOCITY_TO_LOUDNESS);
        zone
    }

    fn holds(&self, key: u8, velocity: u8) -> bool {
        self.keys.contains(&key) && self.velocities.contains(&velocity)
    }
}

impl Bank {
    /// `None` where the built-in instruments must stand in: for the angklung, which General MIDI lacks, and for
    /// missing drums. A font of one instrument plays every melody on it.
    pub fn preset_for(&self, instrument: Instrument) -> Option<&Preset> {
        let numbered = |number| {
            self.presets
                .iter()
                .find(|it| (it.bank, it.program) == number)
        };
        match instrument {
            Instrument::Gm(program) => numbered((0, program.into()))
                .or_else(|| self.presets.iter().find(|it| it.bank != DRUM_BANK)),
            Instrument::Drums => numbered((DRUM_BANK, 0)),
            Instrument::Angklung => None,
        }
    }

    pub fn layers<'a>(
        &'a self,
        preset: &'a Preset,
        key: u8,
        velocity: u8,
    ) -> impl Iterator<Item = Layer> + 'a {
        let holding =
            move |zones: &'a [Zone]| zones.iter().filter(move |it| it.holds(key, velocity));
        holding(&preset.zones)
            .flat_map(move |outer| {
                holding(&self.instruments[outer.plays])
                    .map(move |inner| Layer::new(outer, inner, key, velocity))
            })
            .take(MOST_LAYERS)
    }
}

impl Layer {
    fn new(of_preset: &Zone, of_instrument: &Zone, key: u8, velocity: u8) -> Self {
        let mut values = of_instrument.generators.map(f32::from);
        for (value, added) in values.iter_mut().zip(of_preset.generators) {
            *value += f32::from(added);
        }
        values[Generator::Attenuation as usize] *= ATTENUATION_SHARE;
        for modulator in of_instrument.modulators.iter().chain(&of_preset.modulators) {
            if let Some(value) = values.get_mut(usize::from(modulator.target)) {
                *value += modulator.value(key, velocity);
            }
        }
        Self {
            sample: of_instrument.plays,
            values,
        }
    }

    /// The settings of an envelope or an oscillator, which stand together.
    pub fn group<const N: usize>(&self, first: Generator) -> [f32; N] {
        std::array::from_fn(|index| self.values[first as usize + index])
    }
}

impl Index<Generator> for Layer {
    type Output = f32;

    fn index(&self, generator: Generator) -> &f32 {
        &self.values[generator as usize]
    }
}
