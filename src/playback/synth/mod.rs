//! The internal synth: built-in instruments or a SoundFont, in a room, behind a limiter.

mod contour;
mod effects;
mod low_pass;
mod patch;
mod pool;
mod sampled;
mod tape;
mod voice;

use effects::{Limiter, Reverb};
use pool::{CUT_SECONDS, Pool, Sounding};
use sampled::Sampled;
use voice::Voice;

use super::font::LoadedFont;
use super::frame::{Frame, peak};
use super::sequencer::Sequencer;
use super::sink::{Sink, Tone};
use crate::score::Instrument;

const BUILT_IN_POLYPHONY: usize = 64;
const SAMPLED_POLYPHONY: usize = 128;
const BLOCK: usize = 256;
const SILENCE: f32 = 3e-5;
/// The synth sleeps after this long without sound.
const SLEEP_AFTER_SECONDS: f32 = 0.2;

pub struct Synth {
    rate: u32,
    built_in: Pool<Voice>,
    sampled: Pool<Sampled>,
    font: Option<LoadedFont>,
    reverb: Reverb,
    limiter: Limiter,
    frames_until_sleep: usize,
}

impl Synth {
    pub fn new(rate: u32, font: Option<&LoadedFont>) -> Self {
        Self {
            rate,
            built_in: Pool::new(BUILT_IN_POLYPHONY),
            sampled: Pool::new(SAMPLED_POLYPHONY),
            font: font.cloned(),
            reverb: Reverb::new(rate as f32),
            limiter: Limiter::new(rate as f32),
            frames_until_sleep: 0,
        }
    }

    /// Exchanges fonts, so that the caller can free the old one elsewhere. No tone may be held.
    pub fn swap_font(&mut self, font: &mut Option<LoadedFont>) {
        self.sampled.clear();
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
        if let Some(font) = &self.font {
            self.sampled.render(|voice| voice.render(font, out));
        }
        self.built_in.render(|voice| voice.render(out));
        self.reverb.process(out);
        if !self.sampled.is_empty() || !self.built_in.is_empty() || peak(out) > SILENCE {
            self.stay_awake();
        } else {
            self.frames_until_sleep = self.frames_until_sleep.saturating_sub(out.len());
        }
        self.limiter.process(out);
    }

    fn stay_awake(&mut self) {
        self.frames_until_sleep = (SLEEP_AFTER_SECONDS * self.rate as f32) as usize;
    }

    /// Says whether the font has the tone's instrument.
    fn play_from_font(&mut self, tone: Tone, velocity: u8, gain: f32) -> bool {
        let Some(font) = &self.font else {
            return false;
        };
        let Some(layers) = font.layers(tone.instrument, tone.pitch, velocity) else {
            return false;
        };
        for layer in layers {
            let choked = self.sampled.matching(|other, voice| {
                other.instrument == tone.instrument && voice.is_choked_by(&layer)
            });
            choked.for_each(|voice| voice.fade_out(CUT_SECONDS));
            let sample = font.sample(layer.sample);
            let voice = Sampled::new(layer, sample, tone.pitch, gain, self.rate as f32);
            self.sampled.add(tone, voice);
        }
        true
    }

    fn held(&mut self, tone: Tone) -> impl Iterator<Item = &mut dyn Sounding> {
        let built_in = self.built_in.held(tone).map(|it| it as &mut dyn Sounding);
        built_in.chain(self.sampled.held(tone).map(|it| it as _))
    }
}

impl Sink for Synth {
    fn note_on(&mut self, tone: Tone, velocity: u8, gain: f32) {
        if self.is_asleep() {
            self.limiter.settle();
        }
        self.stay_awake();
        if self.play_from_font(tone, velocity, gain) {
            return;
        }
        let patch = match tone.instrument {
            Instrument::Gm(program) => patch::melodic(program),
            Instrument::Angklung => patch::ANGKLUNG,
            Instrument::Drums => patch::drum(tone.pitch),
        };
        let voice = Voice::new(patch, tone.pitch, velocity, gain, self.rate as f32);
        self.built_in.add(tone, voice);
    }

    fn note_off(&mut self, tone: Tone) {
        self.held(tone).for_each(|voice| voice.release());
    }

    fn set_gain(&mut self, tone: Tone, gain: f32) {
        self.held(tone).for_each(|voice| voice.set_gain(gain));
    }

    fn set_volume(&mut self, volume: f32) {
        self.limiter.volume = volume;
    }
}
