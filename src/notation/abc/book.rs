//! A file as its header and its tunes, and how each is recognised and read.

use super::reader::{ChordLength, Reader};
use super::tokens::{Kind, tokens};
use crate::notation::reading::{Preamble, Reading};
use crate::source::{self, Diagnostics};

pub fn starts_tune(line: &str) -> bool {
    is_field(line, "X:")
}

#[inline]
fn is_field(line: &str, name: &str) -> bool {
    let line =
        line.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '>' | '\u{feff}'));
    match name.strip_suffix(':') {
        Some(letter) => (line.strip_prefix(letter)).is_some_and(|it| it.starts_with([':', '：'])),
        None => line.starts_with(name),
    }
}

pub fn evidence(line: &str) -> usize {
    let certain = line.starts_with("%abc")
        || ["X:", "K:", "L:", "M:", "T:", "w:"]
            .iter()
            .any(|name| is_field(line, name));
    // Lower-case notes run together between bar lines, as in a few bars pasted with no header.
    let beamed = |word: &str| {
        word.len() > 2
            && word
                .bytes()
                .all(|byte| matches!(byte, b'A'..=b'G' | b'a'..=b'g'))
            && !word[1..].starts_with('b')
    };
    if certain {
        20
    } else {
        usize::from(line.contains('|') && line.split([' ', '|']).any(beamed)) * 3
    }
}

pub fn is_preamble(text: &str) -> bool {
    !source::lines(text).any(|(_, line)| is_field(line, "K:"))
}

pub fn read_preamble(text: &str, diagnostics: &mut Diagnostics) -> String {
    let bears_on_tunes = |line: &str| {
        [
            "%abc",
            "%%MIDI",
            "%%propagate-accidentals",
            "%%chord-length",
            "%%percmap",
            "%%scale",
            "%%pagescale",
            "%%barnumbers",
            "%%measurenb",
            "%%linebreak",
            "%%continueall",
            "%%abc-copyright",
            "%%part-name",
            "%%song-title",
            "O:",
            "Z:",
            "S:",
            "B:",
            "I:",
            "L:",
            "M:",
            "Q:",
            "R:",
            "C:",
            "U:",
            "m:",
        ]
        .iter()
        .any(|name| is_field(line, name))
    };
    Reader::new(text, None, diagnostics).file_header();
    // Every tune reads these again, so there is a limit to them.
    let lines = source::lines(text)
        .map(|(_, line)| line)
        .filter(|line| line.len() < 1000 && bears_on_tunes(line));
    lines.take(200).flat_map(|line| [line, "\n"]).collect()
}

pub fn read(preamble: &Preamble, text: &str, diagnostics: &mut Diagnostics) -> Reading {
    let mut tune = tokens(text, diagnostics);
    if !tune
        .windows(2)
        .any(|pair| pair[0].kind == Kind::MailQuote && pair[1].kind == Kind::FieldName)
    {
        // In a tune that is not quoted, a line can only start with > as half of a broken rhythm.
        for token in tune
            .iter_mut()
            .filter(|token| token.kind == Kind::MailQuote)
        {
            (token.kind, token.text) = (Kind::Broken, token.text.trim_end());
        }
    }
    let attempt = |rule| {
        let mut found = diagnostics.clone();
        let (reading, chords) = Reader::new(text, rule, &mut found).tune(preamble, &tune);
        (reading, chords, found)
    };
    let (mut reading, chords, mut found) = attempt(None);
    if let Some(span) = chords.first_unequal {
        let (other, _, other_found) = attempt(Some(ChordLength::Shortest));
        let full_bars = |reading: &Reading| {
            let measures = reading
                .score
                .voices
                .iter()
                .flat_map(|voice| &voice.measures);
            measures
                .filter(|measure| measure.shortfall().is_zero())
                .count()
        };
        let has_bars = tune.iter().any(|token| token.kind == Kind::Bar);
        if chords.holds_rest || !has_bars || full_bars(&other) > full_bars(&reading) {
            (reading, found) = (other, other_found);
            let message = "In this tune time moves on by the shortest note of a chord; the standard goes by the first. \
                           %%chord-length first or shortest decides it";
            found.hint("chord-length", span, message);
        }
    }
    *diagnostics = found;
    reading
}
