//! What a written note sounds as: accidentals, and the ties that carry them.

use super::VoiceReader;
use super::settings::Settings;
use crate::notation::abc::values::note::Written;
use crate::score::{Event, Key, Pitch};
use crate::source::{Diagnostics, Span};

/// Which later notes of a bar an accidental applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Note,
    Octave,
    AllOctaves,
}

impl Reach {
    /// How a note written without an accidental is altered, after those written so far in its bar.
    pub fn alter(self, accidentals: &[Pitch], note: Pitch, signature: [i8; 7]) -> i8 {
        let reaches = |earlier: &&Pitch| match self {
            Self::Note => false,
            Self::Octave => earlier.steps() == note.steps(),
            Self::AllOctaves => earlier.name.step == note.name.step,
        };
        accidentals
            .iter()
            .rfind(reaches)
            .map_or(signature[usize::from(note.name.step)], |earlier| {
                earlier.name.alter
            })
    }
}

/// Where the reader found pitches, all as written rather than as they sound.
#[derive(Default)]
pub struct Trace {
    pub keys: Vec<(Span, Key)>,
    pub chords: Vec<(Span, Key)>,
    pub notes: Vec<TracedNote>,
}

pub struct TracedNote {
    pub span: Span,
    pub pitch: Pitch,
    pub cents: i8,
    pub key: Key,
    /// What the key signature does to each letter.
    pub signature: [i8; 7],
    pub reach: Reach,
    pub voice: usize,
    /// The measure and layer, within which accidentals hold.
    pub bar: (usize, u8),
    /// It continues a tied note.
    pub is_tied: bool,
}

impl VoiceReader {
    /// The pitch as written, and whether the other reach of accidentals would give another.
    #[inline]
    pub fn pitch(&mut self, note: &Written, reach: Reach) -> (Pitch, bool) {
        let natural = note.name.in_octave(note.octave);
        let with = |alter| note.name.altered(alter).in_octave(note.octave);
        if let Some(alter) = note.accidental {
            self.accidentals
                .retain(|earlier| earlier.steps() != natural.steps());
            self.accidentals.push(with(alter));
            return (with(alter), false);
        }
        if self.has_tie
            && let Some(tied) = self.tied_from(natural)
        {
            return (tied, false);
        }
        let alter = |reach: Reach| reach.alter(&self.accidentals, natural, self.settings.signature);
        (
            with(alter(reach)),
            !self.accidentals.is_empty() && alter(Reach::Octave) != alter(Reach::AllOctaves),
        )
    }

    pub fn trace(
        &self,
        (pitch, cents): (Pitch, i8),
        span: Span,
        reach: Reach,
        voice: usize,
    ) -> TracedNote {
        let Settings { key, signature, .. } = self.settings;
        let is_tied = self.tied_from(pitch) == Some(pitch);
        TracedNote {
            span,
            pitch,
            cents,
            key,
            signature,
            reach,
            voice,
            bar: (self.here(), self.layer),
            is_tied,
        }
    }

    /// A tied note keeps its accidental over a bar line.
    fn tied_from(&self, natural: Pitch) -> Option<Pitch> {
        let (pitches, measure) = &self.latest;
        let tones = self.measures[*measure]
            .events
            .iter()
            .rfind(|event| event.layer == self.layer)?
            .tones();
        if !tones.iter().any(|tone| tone.tied) {
            return None;
        }
        let written = tones.iter().filter(|tone| tone.tied).flat_map(|tone| {
            pitches
                .iter()
                .filter(|&&pitch| self.settings.sounding(pitch) == tone.pitch)
        });
        written
            .copied()
            .find(|pitch| pitch.steps() == natural.steps())
    }

    /// The microtone of a note whose pitch has just been read.
    #[inline]
    pub fn cents(&mut self, note: &Written, pitch: Pitch) -> i8 {
        let steps = pitch.steps();
        if note.accidental.is_some() {
            self.microtones.retain(|&(earlier, _)| earlier != steps);
            self.microtones.push((steps, note.cents));
        }
        let earlier = self
            .microtones
            .iter()
            .find(|&&(earlier, _)| earlier == steps);
        earlier.map_or(
            self.settings.microtones[usize::from(pitch.name.step)],
            |&(_, cents)| cents,
        )
    }

    /// A tie that leads to another pitch is a slur.
    pub(super) fn check_tie(&mut self, next: &mut Event, diagnostics: &mut Diagnostics) {
        // After a repeat sign, the note played next may not be the one written next.
        let after_repeat = self.open().events.is_empty() && self.signs.has_repeat_at(self.here());
        let Some(last) = self
            .last_event()
            .filter(|last| last.layer == next.layer && !after_repeat)
        else {
            return;
        };
        let continues = |pitch: Pitch| {
            next.tones()
                .iter()
                .any(|tone| tone.pitch.midi() == pitch.midi())
        };
        let rings_on = |length| length > last.length;
        let tied = || last.tones().iter().filter(|tone| tone.tied);
        if tied().next().is_none()
            || tied().any(|tone| continues(tone.pitch) || rings_on(tone.length))
        {
            return;
        }
        last.tones_mut()
            .iter_mut()
            .for_each(|tone| tone.tied = false);
        if next.tones().is_empty() {
            diagnostics.hint(
                "tie",
                last.span,
                "This tie leads to a rest, so it does nothing",
            );
        } else {
            (last.slurs_opened, next.slurs_closed) = (last.slurs_opened.saturating_add(1), 1);
            diagnostics.hint(
                "tie",
                last.span.to(next.span),
                "A tie joins notes of one pitch; this one is read as a slur",
            );
        }
    }
}
