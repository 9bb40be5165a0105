//! The write head, and the notes and chords that go into it.

use super::tokens::{Kind, Token};
use crate::score::{ChordSymbol, Frac, NoteName, Pitch, Tone};
use crate::source::{Diagnostics, Severity, Span, quoted};

#[derive(Default)]
pub struct Head {
    pitches: Vec<(Pitch, Span)>,
    /// A command has come since the last pitch, so the next one starts afresh.
    is_spent: bool,
    was_written: bool,
}

impl Head {
    /// Takes in a pitch with the shape and pivot that may follow it, and returns the tokens after those.
    pub fn write<'t>(
        &mut self,
        root: &Token,
        mut rest: &'t [Token<'t>],
        octave: i32,
        diagnostics: &mut Diagnostics,
    ) -> &'t [Token<'t>] {
        if std::mem::take(&mut self.is_spent) {
            self.pitches.clear();
        }
        self.was_written = true;
        let mut span = root.span;
        let mut take = |kind| {
            let (token, after) = rest.split_first().filter(|(token, _)| token.kind == kind)?;
            rest = after;
            span = span.to(token.span);
            Some(token)
        };
        let (shape, pivot) = (take(Kind::Shape), take(Kind::Pivot));
        let Some(root) = pitch(root.text, octave) else {
            return rest;
        };
        let mut pitches = shape.map_or(vec![root], |shape| chord(root, shape, octave, diagnostics));
        if let Some(pivot) = pivot.and_then(|pivot| pitch(&pivot.text[1..], root.octave.into())) {
            invert(&mut pitches, pivot);
        }
        for pitch in pitches {
            if !(0..=127).contains(&pitch.midi()) {
                diagnostics.error(
                    "pitch-range",
                    span,
                    "Pitches go from c0 up to g10; this is outside them",
                );
            } else if self
                .pitches
                .iter()
                .all(|(known, _)| known.midi() != pitch.midi())
            {
                self.pitches.push((pitch, span));
            }
        }
        rest
    }

    /// After a mistake that may have been meant as a pitch, an empty head needs no message of its own.
    pub fn excuse_emptiness(&mut self) {
        self.was_written = true;
    }

    /// What a command plays for `beats`: nothing if it is a rest.
    pub fn tones(
        &mut self,
        command: &Token,
        beats: Frac,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Tone> {
        self.is_spent = true;
        if command.kind == Kind::Rest || beats.is_zero() {
            return Vec::new();
        }
        if !self.was_written {
            diagnostics.warning(
                "empty-head",
                command.span,
                "There is no pitch before this to play, so it is a rest",
            );
        }
        self.pitches
            .iter()
            .map(|&(pitch, span)| Tone::new(pitch, beats, span))
            .collect()
    }
}

/// Pitchscript's octaves are numbered one higher than usual: c5 is middle C.
pub fn pitch(text: &str, octave: i32) -> Option<Pitch> {
    let name = NoteName::of_letter(text.chars().next()?)?;
    let digits = text[1..].trim_start_matches(['#', '&']);
    let alter = text.matches('#').count().min(24) as i8 - text.matches('&').count().min(24) as i8;
    Some(name.altered(alter).in_octave(
        if digits.is_empty() {
            octave
        } else {
            digits.parse().unwrap_or(99)
        } - 1,
    ))
}

pub fn chord(root: Pitch, shape: &Token, octave: i32, diagnostics: &mut Diagnostics) -> Vec<Pitch> {
    const LONGEST_SHAPE: usize = 24;
    let text = shape.text.trim_start_matches(['\'', '’', '‘']);
    let tones = |quality: &str| {
        let (symbol, remark) = ChordSymbol::read(&format!("C{quality}"))?;
        // A loose spelling counts only when it is the whole shape, or `odd` would be a diminished chord and two notes.
        let is_sound = (symbol.is_strict || quality == text)
            && remark.is_none_or(|(severity, _)| severity != Severity::Error);
        let is_shape = symbol.root.alter == 0
            && is_sound
            && (!quality.is_empty() || text.matches(char::is_alphabetic).count() < 2);
        is_shape.then(|| {
            symbol
                .intervals
                .iter()
                .map(|&interval| root.transposed(interval))
                .collect::<Vec<_>>()
        })
    };
    // Spaces are optional, so more pitches may follow the shape at once.
    let pitches = |rest: &str| {
        let starts: Vec<_> = rest
            .match_indices(char::is_alphabetic)
            .map(|(at, _)| at)
            .chain([rest.len()])
            .collect();
        let pitches = starts
            .windows(2)
            .map(|pair| pitch(&rest[pair[0]..pair[1]], octave));
        pitches
            .collect::<Option<Vec<_>>>()
            .filter(|_| starts[0] == 0 && !rest.contains(|c: char| c.is_uppercase() || c == '+'))
    };
    let mut splits = (0..=text.len())
        .rev()
        .filter(|_| text.len() <= LONGEST_SHAPE);
    splits
        .find_map(|at| Some([tones(&text[..at])?, pitches(&text[at..])?].concat()))
        .unwrap_or_else(|| {
            let message = format!(
                "{} is not a chord shape such as m, 7, maj7 or sus4; the root is played alone",
                quoted(text)
            );
            diagnostics.error("unknown-shape", shape.span, message);
            vec![root]
        })
}

/// `pivot` lies in the octave below the chord's, where it goes if it is not one of the chord's tones.
fn invert(pitches: &mut Vec<Pitch>, pivot: Pitch) {
    let Some(lowest) = find_in_any_octave(pitches, pivot) else {
        return pitches.push(pivot);
    };
    for pitch in pitches {
        let octaves = (lowest - pitch.midi() + 11).div_euclid(12).max(0);
        *pitch = pitch.name.in_octave(i32::from(pitch.octave) + octaves);
    }
}

/// The MIDI note of the first of `pitches` that is `wanted` in some octave.
pub fn find_in_any_octave(pitches: &[Pitch], wanted: Pitch) -> Option<i32> {
    pitches
        .iter()
        .map(|pitch| pitch.midi())
        .find(|midi| (midi - wanted.midi()) % 12 == 0)
}
