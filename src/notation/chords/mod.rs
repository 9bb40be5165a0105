//! Chord charts: measures of chord symbols, with repeats, labels and jumps between them.

mod form;
mod measure;
mod rewrite;
#[cfg(test)]
mod tests;

use super::rewrite::Rules;
use super::sheet::{self, Sheet};
use super::syntax::{self, grammar, span_of};
use super::{Completions, Definition, Preamble, Reading, chord_completions};
use crate::score::{ChordSymbol, Frac, Voice};
use crate::source::Diagnostics;
use form::FormReader;
use measure::MeasureReader;

pub(super) static DEFINITION: Definition = Definition {
    name: "chords",
    label: "Chord chart",
    extension: "chords",
    comment: "//",
    template: "Title: New chart\nTempo: 110\nStyle: pop\n\n( |1 C| |1 Am| |2 F Dm7| |2 Gsus4 G7| ) %\n|1 C|\n",
    grammar: grammar!(tree_sitter_chords),
    evidence,
    book: None,
    read,
    completions,
    rewrite: Rules {
        respell: rewrite::respell,
        realign: None,
        some_note: "C ",
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Bar,
    Number,
    Time,
    NoChord,
    Chord,
    Hold,
    Again,
    Stretch,
    Label,
    Jump,
    Open,
    Close,
    Stray,
}

type Token<'a> = syntax::Token<'a, Kind>;

const KINDS: [(&str, Kind); 12] = [
    ("bar", Kind::Bar),
    ("number", Kind::Number),
    ("time", Kind::Time),
    ("no_chord", Kind::NoChord),
    ("chord", Kind::Chord),
    ("hold", Kind::Hold),
    ("again", Kind::Again),
    ("stretch", Kind::Stretch),
    ("label", Kind::Label),
    ("jump", Kind::Jump),
    ("open", Kind::Open),
    ("close", Kind::Close),
];

fn is_chord(word: &str) -> bool {
    ChordSymbol::read_sound(word).is_some()
}

fn evidence(line: &str) -> usize {
    let music = sheet::music_of(line);
    let words = music
        .split(|c: char| c.is_whitespace() || "|*%_".contains(c))
        .take(40);
    if music.contains('|') {
        words.filter(|word| is_chord(word)).count().min(4)
    } else {
        0
    }
}

fn completions(before: &str) -> Completions {
    let typed = before
        .rsplit([' ', '\t', '|', '-'])
        .next()
        .unwrap_or_default();
    sheet::completions(before).unwrap_or_else(|| chord_completions(typed))
}

fn read(_: &Preamble, text: &str, diagnostics: &mut Diagnostics) -> Reading {
    let Sheet { header, lines } =
        Sheet::read(&DEFINITION.grammar, text, &KINDS, Kind::Stray, diagnostics);
    let mut score = header.score(120, Frac::ONE, diagnostics);
    let tokens = lines.concat();
    let (mut measures, mut form) = (
        MeasureReader::new(header.meter.unwrap_or_default()),
        FormReader::default(),
    );
    // Whether the latest bar line opened a measure, rather than closed one.
    let mut is_open = false;
    let mut start = 0;
    for stretch in tokens.split_inclusive(|token| token.kind == Kind::Bar) {
        let is_closed = stretch.last().is_some_and(|token| token.kind == Kind::Bar);
        let inside = &stretch[..stretch.len() - usize::from(is_closed)];
        // Between measures, a word such as Chorus is a stray, not a bad chord in a measure of its own.
        let is_framed = is_closed
            && !text[std::mem::replace(&mut start, span_of(stretch).end())..start]
                .contains(crate::source::is_line_end);
        let sounds = |token: &Token| match token.kind {
            Kind::Chord => {
                is_open
                    || is_chord(token.text)
                    || (is_framed && ChordSymbol::read(token.text).is_some())
            }
            kind => matches!(kind, Kind::NoChord | Kind::Hold) || (is_open && kind == Kind::Again),
        };
        let Some(first_sound) = inside.iter().position(sounds) else {
            form.between(inside, measures.count(), diagnostics);
            is_open = true;
            continue;
        };
        if !is_closed || (!is_open && measures.count() == 0) {
            diagnostics.warning(
                "open-measure",
                span_of(inside),
                "A measure has a | on each side",
            );
        } else if !is_open && !diagnostics.has("shared-bar-line") {
            diagnostics.hint(
                "shared-bar-line",
                span_of(inside),
                "Measures share bar lines here; strictly each has two of its own, as in |C| |G|",
            );
        }
        let is_form = |token: &&Token| matches!(token.kind, Kind::Label | Kind::Open | Kind::Close);
        let [before, after] = [&inside[..first_sound], &inside[first_sound..]]
            .map(|part| part.iter().filter(is_form).copied().collect::<Vec<_>>());
        form.between(&before, measures.count(), diagnostics);
        let own: Vec<_> = inside
            .iter()
            .filter(|token| !is_form(token))
            .copied()
            .collect();
        let jumps = measures.read(&own, diagnostics);
        form.measure(measures.count() - 1, &jumps, diagnostics);
        form.between(&after, measures.count(), diagnostics);
        is_open = false;
    }
    let form = form.finish(measures.count(), diagnostics);
    if measures.count() > 0 {
        let instrument = header.instrument.unwrap_or_default();
        score.voices.push(Voice {
            name: "Chords".into(),
            instrument,
            channel: None,
            spells_chords: true,
            measures: measures.finish(),
            form,
            ..Voice::default()
        });
    }
    Reading {
        score,
        prose: Vec::new(),
    }
}
