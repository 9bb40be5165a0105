//! A font's rules for how a note's key and velocity change its sound (SoundFont 2.04, section 8.2).

/// Scales `amount` by two sources, and adds it to the generator numbered `target`.
#[derive(Clone, Copy)]
pub struct Modulator {
    pub source: u16,
    pub target: u16,
    pub amount: i16,
    pub second_source: u16,
    pub transform: u16,
}

const IS_CONTROLLER: u16 = 1 << 7;
const IS_FALLING: u16 = 1 << 8;
const IS_BIPOLAR: u16 = 1 << 9;
const ABSOLUTE_VALUE: u16 = 2;

impl Modulator {
    /// Every instrument starts with this one: soft notes are quieter.
    pub const VELOCITY_TO_LOUDNESS: Self = Self {
        source: 0x0502,
        target: 48,
        amount: 960,
        second_source: 0,
        transform: 0,
    };

    /// Whether one takes the other's place, instead of adding to it.
    pub fn replaces(&self, other: &Self) -> bool {
        let identity = |it: &Self| (it.source, it.target, it.second_source);
        identity(self) == identity(other)
    }

    pub fn value(&self, key: u8, velocity: u8) -> f32 {
        let strength = |source| strength(source, key, velocity);
        let value = f32::from(self.amount) * strength(self.source) * strength(self.second_source);
        if self.transform == ABSOLUTE_VALUE {
            value.abs()
        } else {
            value
        }
    }
}

/// From 0 to 1, or from -1 to 1. Controllers stand where General MIDI leaves them after a reset.
fn strength(source: u16, key: u8, velocity: u8) -> f32 {
    let position = match (source & IS_CONTROLLER != 0, source & 0x7F) {
        (false, 0) => return 1.0,
        (false, 2) => f32::from(velocity) / 127.0,
        (false, 3) => f32::from(key) / 127.0,
        // The pitch wheel, balance, pan and the sound controllers.
        (false, 14) | (true, 8 | 10 | 70..=79) => 0.5,
        // Volume and expression: the mixer's level is applied afterwards.
        (true, 7 | 11) => 1.0,
        _ => 0.0,
    };
    let position = if source & IS_FALLING == 0 {
        position
    } else {
        1.0 - position
    };
    let concave = |x: f32| (-40.0 / 96.0 * (1.0 - x).log10()).clamp(0.0, 1.0);
    let curve = |x: f32| match source >> 10 {
        0 => x,
        1 => concave(x),
        2 => 1.0 - concave(1.0 - x),
        _ => x.round(),
    };
    if source & IS_BIPOLAR == 0 {
        curve(position)
    } else {
        let swing = 2.0 * position - 1.0;
        curve(swing.abs()).copysign(swing)
    }
}
