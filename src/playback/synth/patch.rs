//! What each instrument of the built-in synth is made of: decaying sine waves and some noise.

use std::f32::consts::PI;

/// Seconds to die away for a sound that is kept up by bow or breath.
const SUSTAINED: f32 = 900.0;
pub const MIDDLE_C_HZ: f32 = 261.626;

/// One sine wave of a note.
#[derive(Clone, Copy)]
pub struct Partial {
    pub hz: f32,
    pub amplitude: f32,
    /// Seconds to fall by 60 dB.
    pub decay: f32,
}

#[derive(Clone, Copy)]
pub enum Spectrum {
    /// Stiff strings in slightly mistuned pairs, struck near one end.
    Piano,
    /// Harmonic `n` has strength `n^-slope`, times `even` if it is even, raised near `formant` Hz.
    Harmonics { slope: f32, even: f32, formant: f32 },
    /// Frequency ratios with their strengths, for bars, bells, drums and drawbars.
    Modes(&'static [(f32, f32)]),
}

/// A band of noise: a hammer, a breath, a cymbal.
#[derive(Clone, Copy)]
pub struct Noise {
    pub level: f32,
    pub hz: f32,
    pub decay: f32,
}

#[derive(Clone, Copy)]
pub struct Patch {
    pub spectrum: Spectrum,
    pub level: f32,
    pub attack: f32,
    /// Seconds for the fundamental of middle C to fall by 60 dB while held.
    pub decay: f32,
    /// How much faster the upper partials die.
    pub damping: f32,
    /// Seconds to fall by 60 dB once let go.
    pub release: f32,
    /// The frequency ratio, less one, of a second rank that beats against the first.
    pub chorus: f32,
    /// Depth as a share of the frequency.
    pub vibrato: f32,
    /// How far above its pitch the sound starts, as a drum skin does.
    pub swoop: f32,
    /// Strikes a second for as long as the note is held.
    pub shake: f32,
    pub noise: Noise,
    /// The frequency of an unpitched instrument.
    pub fixed_hz: Option<f32>,
}

const fn noise(level: f32, hz: f32, decay: f32) -> Noise {
    Noise { level, hz, decay }
}

const fn harmonics(slope: f32, even: f32, formant: f32) -> Spectrum {
    Spectrum::Harmonics {
        slope,
        even,
        formant,
    }
}

const fn struck(spectrum: Spectrum, decay: f32, release: f32) -> Patch {
    Patch {
        spectrum,
        level: 1.0,
        attack: 0.002,
        decay,
        damping: 0.5,
        release,
        chorus: 0.0,
        vibrato: 0.0,
        swoop: 0.0,
        shake: 0.0,
        noise: noise(0.08, 1800.0, 0.04),
        fixed_hz: None,
    }
}

const fn held(spectrum: Spectrum, attack: f32, vibrato: f32, chorus: f32) -> Patch {
    Patch {
        level: 0.55,
        attack,
        damping: 0.0,
        chorus,
        vibrato,
        noise: noise(0.02, 2500.0, 0.4),
        ..struck(spectrum, SUSTAINED, 0.15 + 3.0 * attack)
    }
}

const PIANO: Patch = Patch {
    level: 0.8,
    noise: noise(0.3, 320.0, 0.07),
    ..struck(Spectrum::Piano, 11.0, 0.35)
};

/// Bamboo tubes an octave apart, each with the odd overtone of a stopped pipe.
pub const ANGKLUNG: Patch = Patch {
    level: 1.3,
    shake: 12.0,
    damping: 0.0,
    noise: noise(0.4, 2100.0, 0.03),
    ..struck(
        Spectrum::Modes(&[
            (1.0, 1.0),
            (2.0, 0.6),
            (3.02, 0.14),
            (4.0, 0.1),
            (6.05, 0.06),
        ]),
        SUSTAINED,
        0.3,
    )
};

/// The sound for a General MIDI program, counted from 0.
pub fn melodic(program: u8) -> Patch {
    use Spectrum::Modes;
    const TINE: Spectrum = Modes(&[
        (1.0, 1.0),
        (2.0, 0.3),
        (3.0, 0.1),
        (4.0, 0.05),
        (7.0, 0.06),
        (14.0, 0.03),
    ]);
    const METAL_BAR: Spectrum = Modes(&[(1.0, 1.0), (2.76, 0.25), (5.4, 0.12), (8.93, 0.05)]);
    const TUNED_BAR: Spectrum = Modes(&[(1.0, 1.0), (4.0, 0.3), (9.9, 0.08)]);
    const BELL: Spectrum = Modes(&[
        (0.5, 0.2),
        (1.0, 1.0),
        (1.2, 0.3),
        (2.0, 0.6),
        (3.0, 0.35),
        (4.2, 0.2),
    ]);
    const SKIN: Spectrum = Modes(&[(1.0, 1.0), (1.5, 0.5), (1.98, 0.3), (2.44, 0.15)]);
    const DRAWBARS: Spectrum = Modes(&[
        (1.0, 1.0),
        (2.0, 0.7),
        (3.0, 0.5),
        (4.0, 0.35),
        (6.0, 0.15),
        (8.0, 0.15),
    ]);
    match program {
        0..=3 => PIANO,
        4 | 5 => struck(TINE, 5.0, 0.25),
        6 | 7 => Patch {
            damping: 0.12,
            ..struck(harmonics(0.7, 0.8, 2500.0), 4.0, 0.2)
        },
        8..=10 | 112 => struck(METAL_BAR, 3.5, 1.5),
        11 => struck(TUNED_BAR, 5.0, 0.8),
        12 | 13 | 108 | 115 => Patch {
            level: 1.3,
            ..struck(TUNED_BAR, 1.1, 0.6)
        },
        14 => struck(BELL, 7.0, 3.0),
        16..=19 => held(DRAWBARS, 0.012, 0.0, 0.001),
        20..=23 => held(harmonics(0.9, 0.6, 1600.0), 0.025, 0.0, 0.003),
        24 | 26 | 28 | 45 => struck(harmonics(1.6, 0.9, 220.0), 3.5, 0.25),
        15 | 25 | 27 | 31 => Patch {
            damping: 0.3,
            ..struck(harmonics(1.15, 0.9, 2400.0), 4.5, 0.3)
        },
        29 | 30 => Patch {
            decay: 9.0,
            ..held(harmonics(0.8, 0.5, 2000.0), 0.004, 0.0, 0.002)
        },
        32..=39 => Patch {
            level: 1.3,
            attack: 0.005,
            ..struck(harmonics(1.6, 1.0, 600.0), 2.2, 0.15)
        },
        40..=43 | 110 => held(harmonics(1.15, 0.9, 2600.0), 0.045, 0.005, 0.0),
        46 => struck(harmonics(2.0, 0.8, 400.0), 4.0, 1.8),
        47 | 113 | 114 | 116..=118 => Patch {
            swoop: 0.03,
            ..struck(SKIN, 1.4, 1.0)
        },
        44 | 48..=51 | 55 => held(harmonics(1.2, 0.9, 1800.0), 0.09, 0.003, 0.003),
        52..=54 => held(harmonics(1.9, 1.0, 800.0), 0.07, 0.005, 0.002),
        58 | 60 => held(harmonics(1.9, 1.0, 450.0), 0.04, 0.0, 0.0),
        56..=63 => Patch {
            swoop: -0.02,
            ..held(harmonics(1.0, 1.0, 1200.0), 0.03, 0.001, 0.0)
        },
        64..=67 => held(harmonics(1.15, 0.7, 900.0), 0.025, 0.004, 0.0),
        68..=70 | 109 | 111 => held(harmonics(1.1, 1.0, 1300.0), 0.02, 0.002, 0.0),
        71 => held(harmonics(1.15, 0.06, 1500.0), 0.025, 0.0, 0.0),
        72..=79 => Patch {
            noise: noise(0.05, 2200.0, 8.0),
            ..held(harmonics(2.6, 0.9, 900.0), 0.035, 0.004, 0.0)
        },
        80 => held(harmonics(1.0, 0.0, 0.0), 0.004, 0.0, 0.0),
        81..=87 => held(harmonics(1.0, 1.0, 0.0), 0.004, 0.0, 0.002),
        88..=95 => held(harmonics(1.7, 0.8, 600.0), 0.25, 0.002, 0.004),
        96..=103 => Patch {
            chorus: 0.004,
            attack: 0.04,
            ..struck(TINE, 9.0, 2.0)
        },
        104..=107 => Patch {
            damping: 0.2,
            ..struck(harmonics(0.85, 1.0, 1400.0), 1.8, 0.3)
        },
        _ => Patch {
            level: 0.3,
            noise: noise(2.0, 1200.0, 6.0),
            ..held(TUNED_BAR, 0.15, 0.02, 0.0)
        },
    }
}

/// The sound for a key of the General MIDI drum kit.
pub fn drum(key: u8) -> Patch {
    const SKIN: Spectrum = Spectrum::Modes(&[(1.0, 1.0), (1.59, 0.3), (2.14, 0.12)]);
    const WOOD: Spectrum = Spectrum::Modes(&[(1.0, 1.0), (2.6, 0.25)]);
    const METAL: Spectrum = Spectrum::Modes(&[
        (1.0, 1.0),
        (1.48, 0.9),
        (2.23, 0.8),
        (2.91, 0.7),
        (3.77, 0.6),
    ]);
    let step = f32::from(key);
    let (spectrum, hz, level, decay, swoop, noise) = match key {
        35 | 36 => (SKIN, 52.0, 1.9, 0.35, 1.8, noise(0.1, 2000.0, 0.02)),
        38 | 40 => (SKIN, 185.0, 1.3, 0.16, 0.3, noise(1.6, 3800.0, 0.25)),
        37 | 75 => (WOOD, 1700.0, 0.6, 0.07, 0.0, noise(0.6, 2500.0, 0.03)),
        39 => (WOOD, 900.0, 0.2, 0.03, 0.0, noise(9.0, 1400.0, 0.18)),
        41 | 43 | 45 | 47 | 48 | 50 => (
            SKIN,
            80.0 + 12.0 * (step - 41.0),
            1.3,
            0.55,
            0.4,
            noise(0.2, 1200.0, 0.06),
        ),
        42 | 44 => (METAL, 3100.0, 0.13, 0.07, 0.0, noise(7.0, 8500.0, 0.08)),
        46 => (METAL, 3100.0, 0.13, 0.5, 0.0, noise(6.0, 8000.0, 0.55)),
        49 | 52 | 55 | 57 => (METAL, 1300.0, 0.12, 1.8, 0.0, noise(6.0, 6000.0, 2.0)),
        51 | 53 | 59 => (METAL, 2300.0, 0.16, 1.5, 0.0, noise(1.8, 7500.0, 1.1)),
        56 | 67 | 68 => (METAL, 560.0, 0.6, 0.3, 0.0, noise(0.2, 2000.0, 0.02)),
        60..=66 => (
            SKIN,
            400.0 - 35.0 * (step - 60.0),
            1.0,
            0.22,
            0.1,
            noise(0.3, 1800.0, 0.03),
        ),
        76 => (WOOD, 1250.0, 1.5, 0.09, 0.0, noise(0.2, 2500.0, 0.015)),
        77 => (WOOD, 880.0, 1.5, 0.09, 0.0, noise(0.2, 2000.0, 0.015)),
        80 | 81 => (METAL, 3900.0, 0.3, 1.2, 0.0, noise(0.1, 6000.0, 0.02)),
        _ => (METAL, 4200.0, 0.08, 0.15, 0.0, noise(9.0, 6500.0, 0.14)),
    };
    Patch {
        level,
        swoop,
        noise,
        attack: 0.0005,
        fixed_hz: Some(hz),
        ..struck(spectrum, decay, SUSTAINED)
    }
}

impl Patch {
    /// Hands over the partials of a note played with `force` from 0 to 1, the most important first.
    pub fn partials(&self, hz: f32, force: f32, mut add: impl FnMut(Partial)) {
        let ring = if self.fixed_hz.is_some() || self.decay >= SUSTAINED {
            self.decay
        } else {
            self.decay * (MIDDLE_C_HZ / hz).powf(0.6).min(2.2)
        };
        let mut mode = |ratio: f32, amplitude: f32| {
            let decay = ring / (1.0 + self.damping * (ratio - 1.0).max(0.0));
            add(Partial {
                hz: hz * ratio,
                amplitude,
                decay,
            });
            if self.chorus > 0.0 {
                add(Partial {
                    hz: hz * ratio * (1.0 + self.chorus),
                    amplitude: 0.4 * amplitude,
                    decay,
                });
            }
        };
        match self.spectrum {
            Spectrum::Piano => piano_partials(hz, force, ring, add),
            Spectrum::Modes(modes) => modes
                .iter()
                .for_each(|&(ratio, strength)| mode(ratio, strength)),
            Spectrum::Harmonics {
                slope,
                even,
                formant,
            } => {
                for number in 1..=20u8 {
                    let ratio = f32::from(number);
                    let octaves_off = (hz * ratio / formant.max(1.0)).log2();
                    let body = 1.0 + 1.6 * (-3.0 * octaves_off * octaves_off).exp();
                    let air = 1.0 + (hz * ratio / 5500.0).powi(2);
                    let parity = if number % 2 == 0 { even } else { 1.0 };
                    mode(
                        ratio,
                        ratio.powf(0.5 * (force - 0.7) - slope) * parity * body / air,
                    );
                }
            }
        }
    }
}

fn piano_partials(hz: f32, force: f32, ring: f32, mut add: impl FnMut(Partial)) {
    const HAMMER_PLACE: f32 = 0.122;
    const PAIRED_PARTIALS: u8 = 8;
    let stiffness = (0.00032 * (hz / MIDDLE_C_HZ).powf(1.2)).max(0.00009);
    // Felt hardens as it hits harder, so loud notes are brighter.
    let felt_hz = 520.0 + 2300.0 * force * force + 0.9 * hz;
    for number in 1..=24u8 {
        let n = f32::from(number);
        let partial_hz = hz * n * ((1.0 + stiffness * n * n) / (1.0 + stiffness)).sqrt();
        let hammer = 0.08 + (PI * n * HAMMER_PLACE).sin().abs();
        let felt = 1.0 + (partial_hz / felt_hz).powf(2.4);
        let soundboard = 1.0 + (85.0 / partial_hz).powi(2);
        let amplitude = hammer * n.powf(-1.3) / (felt * soundboard);
        let decay = ring / (1.0 + 0.09 * (n - 1.0) + (partial_hz / 2600.0).powi(2));
        if number <= PAIRED_PARTIALS {
            // A prompt sound that soon gives way to a long, gently beating one.
            let mistuning = 0.0004 + 0.0002 * (n * 2.4 + hz).sin();
            add(Partial {
                hz: partial_hz * (1.0 + mistuning),
                amplitude: 0.65 * amplitude,
                decay: 0.2 * decay,
            });
            add(Partial {
                hz: partial_hz,
                amplitude: 0.35 * amplitude,
                decay,
            });
        } else {
            add(Partial {
                hz: partial_hz,
                amplitude,
                decay: 0.5 * decay,
            });
        }
    }
}
