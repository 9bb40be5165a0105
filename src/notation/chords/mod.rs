//! Chord charts: measures of chord symbols, with repeats, labels and jumps between them. Song sheets build on this.

pub(super) mod arrangement;
pub(super) mod chart;
pub(super) mod heading;
pub(super) mod line;
mod measures;
pub(super) mod naming;
pub(super) mod rewrite;
mod sounding;
#[cfg(test)]
pub(super) mod tests;

use super::completion::{Completions, chord_completions};
use super::definition::Definition;
use super::reading::Reading;
use super::rewrite::Rules;
use super::sheet;
use crate::score::ChordSymbol;
use crate::source::Diagnostics;
use chart::GRAMMAR;

pub(super) static DEFINITION: Definition = Definition {
    name: "chords",
    label: "Chord chart",
    extensions: &["chords"],
    comment: "//",
    template: "Title: New chart\nTempo: 110\nStyle: pop\n\n[Verse]\n|: C | Am | F . Dm7 . | Gsus4 . G7 . :|\n| C |]\n",
    grammar: &GRAMMAR,
    colours: Some(chart::colours),
    evidence,
    book: None,
    read: |_, text, diagnostics| Reading {
        score: chart::read(text, diagnostics).0,
        ..Reading::default()
    },
    completions,
    rewrite: Rules {
        respell: |request| {
            rewrite::respell(
                request,
                &chart::read(request.text, &mut Diagnostics::default()).1,
            )
        },
        realign: None,
        some_note: "C ",
    },
};

fn evidence(line: &str) -> usize {
    let Some((_, music)) = line
        .split("//")
        .next()
        .and_then(|it| it.split_once('|'))
        .map(|(before, _)| line.split_at(before.rfind([':', ']']).map_or(0, |at| at + 1)))
    else {
        return 0;
    };
    let words = music.split(|c: char| c.is_whitespace() || "|*%_.:".contains(c));
    let words = words
        .take(80)
        .take_while(|word| *word != "//")
        .map(|word| word.trim_end_matches('/'));
    let (mut chords, mut others) = (0, 0);
    for word in words.filter(|word| word.starts_with(char::is_alphabetic)) {
        // In ABC these are notes with their lengths.
        let is_note = matches!(word.as_bytes(), [_, b'2' | b'4']);
        if !is_note && ChordSymbol::read_sound(word).is_some() {
            chords += 1;
        } else {
            others += 1;
        }
    }
    if chords >= others { chords.min(4) } else { 0 }
}

fn completions(before: &str) -> Completions {
    let typed = before
        .rsplit([' ', '\t', '|', '-'])
        .next()
        .unwrap_or_default();
    let names = || {
        Some(Completions::of(
            before,
            [("Key:", "Shown, and transposed"), ("Capo:", "The fret")],
        ))
    };
    let names = || names().filter(|it| before.len() > 1 && !it.items.is_empty());
    let header = sheet::completions(before).filter(|_| !before.contains('|'));
    header
        .or_else(names)
        .unwrap_or_else(|| chord_completions(typed))
}
