//! Numbered notation (not angka, jianpu): degrees of the scale under a line of beams.

mod block;
mod rewrite;
mod row;
#[cfg(test)]
mod tests;

use super::rewrite::Rules;
use super::sheet::{self, Header, Sheet};
use super::syntax::{self, grammar, span_of};
use super::{Completions, Definition, Preamble, Reading};
use crate::score::{Instrument, NoteName};
use crate::source::{Diagnostics, Span, line_end, quoted};
use block::BlockReader;

pub(super) static DEFINITION: Definition = Definition {
    name: "numbered",
    label: "Numbered notation",
    extensions: &["num"],
    comment: "//",
    template: "Title: New song\nKey: Do=C\nTime: 4/4\n\n|   --     |     --   |         |\n| 1 23 5 5 | 6 5 43 2 | 1 * * * |\n",
    grammar: grammar!(tree_sitter_numbered),
    colours: None,
    evidence,
    book: None,
    read,
    completions,
    rewrite: Rules {
        respell: rewrite::respell,
        realign: Some(rewrite::realign),
        some_note: "1 ",
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Bar,
    Beams,
    Tone,
    Rest,
    Hold,
    Key,
    Jump,
    Target,
    Stray,
}

type Token<'a> = syntax::Token<'a, Kind>;

const KINDS: [(&str, Kind); 8] = [
    ("bar", Kind::Bar),
    ("beams", Kind::Beams),
    ("tone", Kind::Tone),
    ("rest", Kind::Rest),
    ("hold", Kind::Hold),
    ("key", Kind::Key),
    ("jump", Kind::Jump),
    ("target", Kind::Target),
];

fn evidence(line: &str) -> usize {
    let states_do = line
        .split_once(':')
        .is_some_and(|(name, key)| name.trim().eq_ignore_ascii_case("key") && key.contains('='));
    let music = sheet::music_of(line);
    let is_tones = music.contains('|')
        && music.contains(|c: char| c.is_ascii_digit())
        && !music.contains(char::is_alphabetic);
    20 * usize::from(states_do) + 4 * usize::from(is_tones)
}

fn completions(before: &str) -> Completions {
    let keys = (-6..=6).map(|fifths| (format!("Do={}", NoteName::of_fifths(fifths)), ""));
    match before.split_once(':') {
        Some((name, typed)) if name.eq_ignore_ascii_case("key") => {
            Completions::of(typed.trim_start(), keys)
        }
        _ => sheet::completions(before)
            .unwrap_or_else(|| Completions::of(before, [("Key:", "Which note 1 is")])),
    }
}

fn read(_: &Preamble, text: &str, diagnostics: &mut Diagnostics) -> Reading {
    let Sheet { header, lines } =
        Sheet::read(&DEFINITION.grammar, text, &KINDS, Kind::Stray, diagnostics);
    let start = lines.first().map_or(Span::default(), |line| span_of(line));
    let meter = header.meter.unwrap_or_default();
    if !header.states_meter {
        let error = diagnostics.error(
            "missing-meter",
            start,
            "This song has no Time: line, so it plays in 4/4",
        );
        error.fix(
            "Add Time: 4/4",
            Span::at(0),
            format!("Time: 4/4{}", line_end(text)),
        );
    }
    let mut score = header.score(100, meter.beat(), diagnostics);
    let mut reader = BlockReader::new(
        text,
        meter,
        key(&header, text, start, diagnostics),
        diagnostics,
    );
    lines
        .split(Vec::is_empty)
        .for_each(|block| reader.block(block));
    score.voices = reader.finish(header.instrument.unwrap_or(Instrument::Angklung));
    Reading {
        score,
        prose: Vec::new(),
    }
}

fn key(header: &Header, text: &str, start: Span, diagnostics: &mut Diagnostics) -> NoteName {
    let Some((value, span)) = &header.key else {
        let error = diagnostics.error(
            "missing-key",
            start,
            "This song has no Key: line, so it plays with Do=C",
        );
        error.fix(
            "Add Key: Do=C",
            Span::at(0),
            format!("Key: Do=C{}", line_end(text)),
        );
        return NoteName::default();
    };
    let (degree, name) = value.split_once('=').unwrap_or(("do", value));
    match NoteName::read(name.trim()) {
        Some((name, "")) if matches!(degree.trim().to_lowercase().as_str(), "do" | "1") => name,
        _ => {
            diagnostics.error(
                "unknown-key",
                *span,
                format!(
                    "{} is not a key such as Do=F or 1=Bb; the song plays with Do=C",
                    quoted(value)
                ),
            );
            NoteName::default()
        }
    }
}
