//! Turns tones into MIDI messages.

use crate::playback::sink::{Sink, Tone};
use crate::score::Instrument;

const CHANNELS: usize = 16;
const DRUM_CHANNEL: usize = crate::timeline::Channels::DRUMS as usize;
pub const NOTE_OFF: u8 = 0x80;
pub const NOTE_ON: u8 = 0x90;
const CONTROL: u8 = 0xB0;
pub const PROGRAM: u8 = 0xC0;
const CHANNEL_VOLUME: u8 = 7;
/// General MIDI's own starting value.
const FULL_VOLUME: f32 = 100.0;

/// Takes whole MIDI messages.
pub trait Wire {
    fn send(&mut self, message: &[u8]);
}

#[derive(Clone, Copy, Default)]
struct Channel {
    owner: Option<(usize, Instrument)>,
    program: Option<u8>,
    gain: f32,
    sent_volume: Option<u8>,
    last_used: u64,
}

/// Gives out channels as tones arrive, since an edit or the mixer can bring in a new instrument
/// at any moment, and a held note must stay on the channel where it began.
pub struct Encoder<W> {
    pub wire: W,
    channels: [Channel; CHANNELS],
    sounding: Vec<(Tone, usize)>,
    volume: f32,
    notes_played: u64,
}

impl<W: Wire> Encoder<W> {
    pub fn new(wire: W) -> Self {
        Self {
            wire,
            channels: Default::default(),
            sounding: Vec::with_capacity(crate::playback::held::MAX_TONES),
            volume: 1.0,
            notes_played: 0,
        }
    }

    /// The channel that the voice has, else a quiet one, else one with the same program.
    fn channel_for(&self, tone: Tone) -> usize {
        if tone.instrument == Instrument::Drums {
            return DRUM_CHANNEL;
        }
        let melodic = || (0..CHANNELS).filter(|&index| index != DRUM_CHANNEL);
        let own = melodic()
            .find(|&index| self.channels[index].owner == Some((tone.voice, tone.instrument)));
        let spare = || {
            melodic().min_by_key(|&index| {
                let busy = self.sounding.iter().any(|&(_, channel)| channel == index);
                let channel = &self.channels[index];
                let clashes = busy && channel.program != Some(tone.instrument.program());
                (
                    clashes,
                    busy,
                    index != usize::from(tone.channel),
                    channel.last_used,
                )
            })
        };
        own.or_else(spare).unwrap_or_default()
    }

    fn is_down(&self, channel: usize, pitch: u8) -> bool {
        self.sounding
            .iter()
            .any(|&(tone, place)| place == channel && tone.pitch == pitch)
    }

    fn send_volume(&mut self, index: usize) {
        let channel = &mut self.channels[index];
        // Receivers square the controller's value to get an amplitude.
        let volume = (FULL_VOLUME * (channel.gain * self.volume).sqrt()).round() as u8;
        if channel.owner.is_some() && channel.sent_volume.replace(volume) != Some(volume) {
            self.wire
                .send(&[CONTROL | index as u8, CHANNEL_VOLUME, volume]);
        }
    }
}

impl<W: Wire> Sink for Encoder<W> {
    fn note_on(&mut self, tone: Tone, velocity: u8, gain: f32) {
        let index = self.channel_for(tone);
        self.notes_played += 1;
        let channel = &mut self.channels[index];
        channel.owner = Some((tone.voice, tone.instrument));
        channel.last_used = self.notes_played;
        channel.gain = gain;
        let program = tone.instrument.program();
        if index != DRUM_CHANNEL && channel.program.replace(program) != Some(program) {
            self.wire.send(&[PROGRAM | index as u8, program]);
        }
        self.send_volume(index);
        if self.is_down(index, tone.pitch) {
            // Some receivers count note-ons, so each one gets a note-off.
            self.wire.send(&[NOTE_OFF | index as u8, tone.pitch, 0]);
        }
        self.sounding.push((tone, index));
        self.wire
            .send(&[NOTE_ON | index as u8, tone.pitch, velocity]);
    }

    fn note_off(&mut self, tone: Tone) {
        let Some(place) = self.sounding.iter().position(|&(other, _)| other == tone) else {
            return;
        };
        let (_, index) = self.sounding.swap_remove(place);
        if !self.is_down(index, tone.pitch) {
            self.wire.send(&[NOTE_OFF | index as u8, tone.pitch, 0]);
        }
    }

    fn set_gain(&mut self, tone: Tone, gain: f32) {
        if let Some(&(_, index)) = self.sounding.iter().find(|&&(other, _)| other == tone) {
            self.channels[index].gain = gain;
            self.send_volume(index);
        }
    }

    fn set_volume(&mut self, volume: f32) {
        self.volume = volume;
        (0..CHANNELS).for_each(|index| self.send_volume(index));
    }
}
