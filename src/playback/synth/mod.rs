//! The internal synth: built-in instruments or a SoundFont, in a room, behind a limiter.

mod effects;
mod font;
mod patch;
mod voice;

use effects::{Limiter, Reverb};
pub use font::{FontSynth, LoadedFont, SoundFont};
use voice::Voice;

use super::Frame;
use super::sequencer::Sequencer;
use super::sink::{Sink, Tone};
use crate::score::Instrument;

const POLYPHONY: usize = 64;
/// Room for voices that were stolen and are fading out.
const SPARE_VOICES: usize = 32;
const STEAL_SECONDS: f32 = 0.02;
const BLOCK: usize = 256;
const SILENCE: f32 = 3e-5;
/// The synth sleeps after this long without sound.
const SLEEP_AFTER_SECONDS: f32 = 0.2;

pub struct Synth {
    rate: u32,
    voices: Vec<(Tone, Voice)>,
    font: Option<Box<FontSynth>>,
    font_tones: usize,
    reverb: Reverb,
    limiter: Limiter,
    frames_until_sleep: usize,
}

impl Synth {
    pub fn new(rate: u32, font: Option<&LoadedFont>) -> Self {
        Self {
            rate,
            voices: Vec::with_capacity(POLYPHONY + SPARE_VOICES),
            font: font.and_then(|font| font.synth(rate)),
            font_tones: 0,
            reverb: Reverb::new(rate as f32),
            limiter: Limiter::new(rate as f32),
            frames_until_sleep: 0,
        }
    }

    /// Exchanges fonts, so that the caller can free the old one elsewhere. No tone may be held.
    pub fn swap_font(&mut self, font: &mut Option<Box<FontSynth>>) {
        std::mem::swap(&mut self.font, font);
    }

    pub fn is_asleep(&self) -> bool {
        self.frames_until_sleep == 0
    }

    /// Fills `out` with what the sequencer plays next, each event on its own sample.
    pub fn perform(&mut self, sequencer: &mut Sequencer, mut out: &mut [Frame]) {
        let rate = f64::from(self.rate);
        while !out.is_empty() {
            let until_event = (sequencer.until_next_event() * rate - 1e-4).ceil() as usize;
            let (now, later) = out.split_at_mut(until_event.clamp(1, out.len().min(BLOCK)));
            self.render(now);
            sequencer.advance(now.len() as f64 / rate, self);
            out = later;
        }
    }

    fn render(&mut self, out: &mut [Frame]) {
        out.fill([0.0; 2]);
        if self.is_asleep() {
            return;
        }
        if let Some(font) = &mut self.font {
            let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
            font.wire
                .render(&mut left[..out.len()], &mut right[..out.len()]);
            for (index, frame) in out.iter_mut().enumerate() {
                *frame = [left[index], right[index]];
            }
        }
        self.voices.retain_mut(|(_, voice)| {
            voice.render(out);
            !voice.is_over()
        });
        self.reverb.process(out);
        if self.font_tones > 0
            || !self.voices.is_empty()
            || out
                .as_flattened()
                .iter()
                .any(|sample| sample.abs() > SILENCE)
        {
            self.stay_awake();
        } else {
            self.frames_until_sleep = self.frames_until_sleep.saturating_sub(out.len());
        }
        self.limiter.process(out);
    }

    fn stay_awake(&mut self) {
        self.frames_until_sleep = (SLEEP_AFTER_SECONDS * self.rate as f32) as usize;
    }

    /// Our own instruments stand in for the angklung, which General MIDI lacks, and for missing drums.
    fn font_for(&mut self, tone: Tone) -> Option<&mut FontSynth> {
        self.font
            .as_deref_mut()
            .filter(|font| match tone.instrument {
                Instrument::Gm(_) => true,
                Instrument::Drums => font::has_drums(font),
                Instrument::Angklung => false,
            })
    }

    fn held_voice(&mut self, tone: Tone) -> Option<&mut Voice> {
        self.voices
            .iter_mut()
            .find(|(other, voice)| *other == tone && voice.is_held())
            .map(|(_, voice)| voice)
    }

    /// Fades out the voice that will be missed least, or drops it if even the spares are in use.
    fn make_room(&mut self) {
        if self.voices.len() < POLYPHONY {
            return;
        }
        let worth = |voice: &Voice| (voice.is_held(), voice.loudness().to_bits());
        let least = (0..self.voices.len())
            .min_by_key(|&index| worth(&self.voices[index].1))
            .unwrap_or_default();
        if self.voices.len() == POLYPHONY + SPARE_VOICES {
            self.voices.swap_remove(least);
        } else {
            self.voices[least].1.fade_out(STEAL_SECONDS);
        }
    }
}

impl Sink for Synth {
    fn note_on(&mut self, tone: Tone, velocity: u8, gain: f32) {
        if self.is_asleep() {
            self.limiter.settle();
        }
        self.stay_awake();
        if let Some(font) = self.font_for(tone) {
            font.note_on(tone, velocity, gain);
            self.font_tones += 1;
            return;
        }
        let patch = match tone.instrument {
            Instrument::Gm(program) => patch::melodic(program),
            Instrument::Angklung => patch::ANGKLUNG,
            Instrument::Drums => patch::drum(tone.pitch),
        };
        self.make_room();
        self.voices.push((
            tone,
            Voice::new(patch, tone.pitch, velocity, gain, self.rate as f32),
        ));
    }

    fn note_off(&mut self, tone: Tone) {
        if let Some(font) = self.font_for(tone) {
            font.note_off(tone);
            self.font_tones = self.font_tones.saturating_sub(1);
        } else if let Some(voice) = self.held_voice(tone) {
            voice.release();
        }
    }

    fn set_gain(&mut self, tone: Tone, gain: f32) {
        if let Some(font) = self.font_for(tone) {
            font.set_gain(tone, gain);
        } else if let Some(voice) = self.held_voice(tone) {
            voice.gain = gain;
        }
    }

    fn set_volume(&mut self, volume: f32) {
        self.limiter.volume = volume;
    }
}
