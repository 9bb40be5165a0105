//! Settings that change how a song is played without changing the song.

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};

use super::sink::Tone;
use crate::score::{Frac, Instrument};
use crate::timeline::{Channels, Note};

/// The slowest and fastest speed, as a share of the written tempo.
pub const SPEEDS: RangeInclusive<f64> = 0.25..=2.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Practice {
    /// Quarter notes to play round and round.
    pub loop_range: Option<Range<f64>>,
    /// A share of the written tempo, within [`SPEEDS`].
    pub speed: f64,
    pub trainer: Option<Trainer>,
    /// Semitones. Drums stay where they are.
    pub transpose: i32,
    pub metronome: bool,
    pub count_in: bool,
    /// By voice number. Voices past the end play as written.
    pub voices: Vec<VoiceMix>,
    pub focus: Option<Focus>,
}

/// Raises the speed by `step` on each pass of the loop, until it reaches `target`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trainer {
    pub step: f64,
    pub target: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VoiceMix {
    pub mute: bool,
    pub solo: bool,
    /// From 0 to 1.
    pub volume: f32,
    /// Replaces the voice's own instrument.
    pub instrument: Option<Instrument>,
}

/// Favours some notes, such as one player's part, over the rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Focus {
    /// The start and the pitch of each favoured note, as in the timeline.
    pub notes: BTreeSet<(Frac, u8)>,
    /// The share of their velocity that the other notes keep: 0 leaves them out.
    pub others: f32,
}

impl Default for Practice {
    fn default() -> Self {
        Self {
            loop_range: None,
            speed: 1.0,
            trainer: None,
            transpose: 0,
            metronome: false,
            count_in: false,
            voices: Vec::new(),
            focus: None,
        }
    }
}

impl Default for VoiceMix {
    fn default() -> Self {
        Self {
            mute: false,
            solo: false,
            volume: 1.0,
            instrument: None,
        }
    }
}

impl Practice {
    /// The speed after the loop has gone round `passes` times.
    pub fn speed_after(&self, passes: u32) -> f64 {
        let trained = self.trainer.map_or(self.speed, |trainer| {
            (self.speed + trainer.step * f64::from(passes)).min(trainer.target)
        });
        let speed = self.speed.max(trained);
        if speed.is_nan() {
            1.0
        } else {
            speed.clamp(*SPEEDS.start(), *SPEEDS.end())
        }
    }

    fn mix(&self, voice: usize) -> VoiceMix {
        self.voices.get(voice).copied().unwrap_or_default()
    }

    /// Whether the voice is muted, or left out by another's solo.
    pub fn silences(&self, voice: usize) -> bool {
        let mix = self.mix(voice);
        !mix.solo && (mix.mute || self.voices.iter().any(|other| other.solo))
    }

    pub(super) fn gain(&self, voice: usize) -> f32 {
        self.mix(voice).volume.clamp(0.0, 1.0)
    }

    /// The tone and velocity that a note is heard with, if it is heard.
    pub(super) fn voicing(&self, note: &Note, channels: &Channels) -> Option<(Tone, u8)> {
        let voice = usize::from(note.voice);
        let mix = self.mix(voice);
        if self.silences(voice) {
            return None;
        }
        let instrument = mix.instrument.unwrap_or(note.instrument);
        let shift = if instrument == Instrument::Drums {
            0
        } else {
            self.transpose
        };
        let pitch = u8::try_from(shift.saturating_add(note.pitch.into()))
            .ok()
            .filter(|&pitch| pitch < 128)?;
        let share = match &self.focus {
            Some(focus) if !focus.notes.contains(&(note.start, note.pitch)) => focus.others,
            _ => 1.0,
        };
        let velocity = (f32::from(note.velocity) * share).round().min(127.0) as u8;
        (velocity > 0).then_some((
            Tone {
                voice,
                instrument,
                pitch,
                channel: channels.of(note.voice, instrument),
            },
            velocity,
        ))
    }
}
