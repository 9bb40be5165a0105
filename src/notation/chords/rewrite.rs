use super::{DEFINITION, KINDS, Kind};
use crate::notation::rewrite::{Move, Replacement};
use crate::score::{ChordSymbol, Key, Mode};
use crate::source::Diagnostics;

pub fn respell(request: &Move) -> Vec<Replacement> {
    let tokens = DEFINITION.grammar.tokens(
        request.text,
        &KINDS,
        Kind::Stray,
        &mut Diagnostics::default(),
    );
    let moved = tokens
        .iter()
        .filter(|token| token.kind == Kind::Chord && request.covers(token.span));
    let chords: Vec<_> = moved
        .filter_map(|token| Some((token.span, ChordSymbol::read(token.text)?.0)))
        .collect();
    // A chart names no key; its first chord is the best guess at one.
    let is_minor = |chord: &ChordSymbol| {
        chord
            .intervals
            .iter()
            .any(|interval| interval.semitones == 3)
    };
    let key = chords.first().map(|(_, first)| Key {
        tonic: first.root,
        mode: if is_minor(first) {
            Mode::Minor
        } else {
            Mode::Major
        },
    });
    let interval = request.interval(key.unwrap_or_default());
    chords
        .iter()
        .map(|(span, chord)| (*span, chord.transposed(interval).to_string()))
        .collect()
}
