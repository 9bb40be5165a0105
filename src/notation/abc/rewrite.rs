//! Writing ABC's keys, chord symbols and notes at another pitch.

use std::collections::HashMap;

use super::reader::Reader;
use super::values::note;
use super::voice::pitch::{Trace, TracedNote};
use crate::notation::chords::naming::Naming;
use crate::notation::rewrite::{Move, Replacement, apply};
use crate::score::{ChordSymbol, Interval, Key, NoteName, Pitch};
use crate::source::{Diagnostics, Span};

fn trace(request: &Move, text: &str) -> Trace {
    let (mut diagnostics, mut trace) = (Diagnostics::default(), Trace::default());
    let tune = super::tokens::tokens(text, &mut diagnostics);
    let mut reader = Reader::new(text, None, &mut diagnostics);
    reader.trace = Some(&mut trace);
    reader.tune(request.preamble, &tune);
    trace
}

pub fn respell(request: &Move) -> Vec<Replacement> {
    let old = trace(request, request.text);
    let keys = old.keys.iter().filter(|(span, _)| request.covers(*span));
    let mut replacements: Vec<_> = keys
        .flat_map(|&(span, key)| key_field(request, span, key))
        .collect();
    let new = trace(request, &apply(request.text, &replacements));
    // Chords are written in English, so a German tune has all of its own rewritten.
    let naming = Naming::of_quoted(request.text);
    for &(span, key) in &old.chords {
        let interval = request.covers(span).then(|| request.interval(key));
        if interval.is_some() || naming.is_german {
            let quoted = &request.text[span.range()];
            replacements.push((
                span,
                chord_symbols(quoted, naming, interval.unwrap_or_default()),
            ));
        }
    }

    let mut voices: HashMap<usize, Speller> = HashMap::new();
    for (old, new) in old.notes.iter().zip(&new.notes) {
        replacements.extend(voices.entry(old.voice).or_default().note(request, old, new));
    }
    replacements
}

/// The tonic, and any accidentals after the mode.
fn key_field(request: &Move, span: Span, key: Key) -> Vec<Replacement> {
    let (value, interval) = (&request.text[span.range()], request.interval(key));
    let Some((_, rest)) = NoteName::read(value).filter(|(tonic, _)| *tonic == key.tonic) else {
        return Vec::new();
    };
    let tonic = (
        Span::new(span.start(), span.end() - rest.len()),
        key.transposed(interval).tonic.to_string(),
    );
    let starts_accidental = |&(at, _): &(usize, &str)| {
        !value[..at].ends_with(['^', '_'])
            && !value[..at].ends_with("clef")
            && !value[..at].ends_with("middle")
    };
    let accidentals = value
        .match_indices(['^', '_', '='])
        .filter(starts_accidental)
        .filter_map(|(at, _)| {
            let written = note::run(&value[at..]).next()?;
            let name = written
                .name
                .altered(written.accidental?)
                .transposed(interval);
            Some((
                Span::new(at, at + written.text.len()).shifted(span.start()),
                format!(
                    "{}{}",
                    note::sign(name.alter, written.cents),
                    name.letter().to_ascii_lowercase()
                ),
            ))
        });
    [tonic].into_iter().chain(accidentals).collect()
}

/// Quoted text, which may offer alternatives as in "G(Em)".
fn chord_symbols(quoted: &str, naming: Naming, interval: Interval) -> String {
    let separates = |c| matches!(c, '"' | '“' | '”' | '„' | '(' | ')' | ';' | ' ');
    let piece = |piece: &str| {
        let word = piece.trim_end_matches(separates);
        let symbol = if naming.is_german {
            naming.chord(word)
        } else {
            ChordSymbol::read_sound(word)
        };
        symbol.map_or(piece.to_owned(), |symbol| {
            format!("{}{}", symbol.transposed(interval), &piece[word.len()..])
        })
    };
    quoted.split_inclusive(separates).map(piece).collect()
}

/// Follows one voice's accidentals through the new text.
#[derive(Default)]
struct Speller {
    bar: (usize, u8),
    accidentals: Vec<Pitch>,
    /// What each old pitch last became, for a tie to follow.
    latest: HashMap<Pitch, Pitch>,
}

impl Speller {
    fn note(&mut self, request: &Move, old: &TracedNote, new: &TracedNote) -> Option<Replacement> {
        let written = note::run(&request.text[old.span.range()]).next()?;
        if std::mem::replace(&mut self.bar, old.bar) != old.bar {
            self.accidentals.clear();
        }
        let pitch = match self.latest.get(&old.pitch) {
            Some(&tied) if old.is_tied => tied,
            _ if request.covers(old.span) => request.moved(old.pitch, old.key, new.key),
            _ => old.pitch,
        };
        self.latest.insert(old.pitch, pitch);
        let implied = new.reach.alter(&self.accidentals, pitch, new.signature);
        // A cautionary accidental stays with its note, unless the note moves to another degree.
        let keeps_sign = written.accidental.is_some()
            && (pitch == old.pitch || old.key != new.key || request.semitones % 12 == 0);
        let is_microtone = old.cents != 0 && (pitch != old.pitch || written.accidental.is_some());
        let has_sign = keeps_sign
            || is_microtone
            || (implied != pitch.name.alter && !old.is_tied && old.cents == 0);
        if is_microtone {
            // No plain note has this accidental, so the next one states its own.
            self.accidentals.push(Pitch {
                name: pitch.name.altered(i8::MAX),
                ..pitch
            });
        } else if has_sign {
            self.accidentals.push(pitch);
        }
        let sign = if has_sign {
            note::sign(pitch.name.alter, old.cents)
        } else {
            String::new()
        };
        let is_same = pitch == old.pitch && has_sign == written.accidental.is_some();
        (!is_same).then(|| {
            (
                old.span,
                format!("{sign}{}{}", note::letter(pitch.steps()), written.length),
            )
        })
    }
}
