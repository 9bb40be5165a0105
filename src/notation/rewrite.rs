//! Changing the pitches in a tune's text, and nothing else about it.

use super::reading::Preamble;
use crate::score::{Interval, Key, Pitch, Score, Tone};
use crate::source::Span;

/// A span of the text, and what replaces it.
pub type Replacement = (Span, String);

type Realign = fn(&str, Vec<Replacement>) -> Vec<Replacement>;

/// How one notation writes pitches.
pub(super) struct Rules {
    /// Replacements for the keys, chord symbols and notes that a move changes.
    pub respell: fn(&Move) -> Vec<Replacement>,
    /// Where columns matter: turns those into replacements that keep the lines lined up.
    pub realign: Option<Realign>,
    /// Any one note, as it would be typed among others.
    pub some_note: &'static str,
}

/// A request to move all that is written in `range`.
pub(super) struct Move<'a> {
    pub reader: &'a dyn Fn(&str) -> Score,
    pub preamble: &'a Preamble,
    pub text: &'a str,
    pub range: Span,
    pub semitones: i32,
}

impl Move<'_> {
    pub fn covers(&self, span: Span) -> bool {
        span.start() < self.range.end() && self.range.start() < span.end()
    }

    pub fn interval(&self, key: Key) -> Interval {
        key.interval(self.semitones)
    }

    /// A moved pitch, given the key that it stood in and the key that it will stand in.
    pub fn moved(&self, pitch: Pitch, old: Key, new: Key) -> Pitch {
        if old == new && self.semitones % 12 != 0 {
            new.spell(pitch.midi() + self.semitones)
        } else {
            pitch.transposed(self.interval(old))
        }
    }

    pub fn read(&self, text: &str) -> Score {
        (self.reader)(text)
    }

    /// Each tone with its key, and the key that it has once `keys` are replaced.
    pub fn tones_with_keys(&self, keys: &[Replacement]) -> Vec<(Tone, Key, Key)> {
        let (old, new) = (self.read(self.text), self.read(&apply(self.text, keys)));
        let mut found: Vec<_> = tones(&old)
            .zip(tones(&new))
            .map(|((tone, old), (_, new))| (tone, old, new))
            .collect();
        found.sort_by_key(|(tone, ..)| tone.span);
        found.dedup_by_key(|(tone, ..)| tone.span);
        found
    }
}

pub(super) fn tones(score: &Score) -> impl Iterator<Item = (Tone, Key)> {
    let measures = score.voices.iter().flat_map(|voice| &voice.measures);
    measures.flat_map(|measure| {
        measure
            .events
            .iter()
            .flat_map(|event| event.tones())
            .map(|tone| (*tone, measure.key))
    })
}

/// `replacements` are in the order of the text.
pub fn apply(text: &str, replacements: &[Replacement]) -> String {
    let (mut changed, mut copied) = (String::new(), 0);
    for (span, replacement) in replacements {
        changed += &text[copied..span.start().max(copied)];
        changed += replacement;
        copied = span.end().max(copied);
    }
    changed + &text[copied..]
}
