//! The value of a `Q:` field.

use super::{note, note_value, text};
use crate::notation::tempo;
use crate::score::{Frac, TempoMark};
use crate::source::Span;

#[derive(Default)]
pub struct TempoValue {
    words: String,
    /// What is counted, if the field says.
    beat: Option<String>,
    /// How many a minute.
    count: Option<String>,
    /// What follows the number and is neither a range nor a word.
    pub left_over: Option<String>,
}

impl TempoValue {
    pub fn read(value: &str) -> Self {
        let outside: String = value.split('"').step_by(2).collect();
        let (beat, count) = match outside.split_once('=') {
            Some((beat, count)) => (Some(beat.trim().into()), count.trim()),
            None if outside.contains(|c: char| c.is_ascii_digit()) => (None, outside.trim()),
            None => {
                return Self {
                    words: value.replace('"', ""),
                    ..Self::default()
                };
            }
        };
        let rest = count.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let is_harmless = rest.trim_start().starts_with(['-', '~'])
            || !rest.contains(|c: char| c.is_ascii_digit());
        let quoted: Vec<_> = value.split('"').skip(1).step_by(2).map(str::trim).collect();
        Self {
            words: quoted.join(" "),
            beat,
            count: Some(count[..count.len() - rest.len()].into()),
            left_over: (!is_harmless).then(|| rest.trim().into()),
        }
    }

    pub fn has_number(&self) -> bool {
        self.count.is_some()
    }

    /// The number, if nothing says what it counts.
    pub fn bare_number(&self) -> Option<&str> {
        self.count.as_deref().filter(|_| self.beat.is_none())
    }

    /// Quarter notes a minute, and what is printed.
    pub fn resolve(&self, unit: Frac, span: Span) -> (Option<Frac>, Option<TempoMark>) {
        let length = |word: &str| match word.strip_prefix(['C', 'L']) {
            Some(times) => note::length(times).map(|times| unit * times),
            None => note_value(word),
        };
        let mut mark = TempoMark {
            words: text::decode(&self.words),
            span,
            ..TempoMark::default()
        };
        let Some(count) = &self.count else {
            let qpm = tempo::of_word(&self.words);
            mark.per_minute = qpm.unwrap_or_default();
            return (qpm, Some(mark).filter(|mark| !mark.words.is_empty()));
        };
        mark.beat = match &self.beat {
            Some(beats) => beats
                .split_whitespace()
                .filter_map(length)
                .take(8)
                .collect(),
            None => vec![unit],
        };
        let beat = mark.beat.iter().copied().sum();
        let qpm = tempo::of_number(count, beat);
        (
            qpm,
            qpm.map(|qpm| TempoMark {
                per_minute: qpm / beat,
                ..mark
            }),
        )
    }
}
