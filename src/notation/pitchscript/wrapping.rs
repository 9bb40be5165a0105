//! Lines that a mail program has broken, where each line is a voice.

use crate::notation::rewrite::apply;
use crate::score::{Frac, Voice};
use crate::source::{Diagnostics, Span, line_start};
use std::ops::RangeInclusive;

/// The columns that mail is wrapped at, less the word that did not fit.
const WIDTHS: RangeInclusive<usize> = 56..=80;

/// `lines` are those that the voices were read from. One hint, with one fix, for all that go on from the line above.
pub fn hint(text: &str, lines: &[Span], voices: &[Voice], diagnostics: &mut Diagnostics) {
    let width = |line: &Span| {
        text[line_start(text, line.start())..line.end()]
            .chars()
            .count()
    };
    let widest = lines.iter().map(width).max().unwrap_or(0);
    let length = |voice: &Voice| {
        voice
            .measures
            .iter()
            .map(|measure| measure.length)
            .sum::<Frac>()
    };
    if !WIDTHS.contains(&widest)
        || voices
            .iter()
            .all(|voice| length(voice) == length(&voices[0]))
    {
        return;
    }
    let mut breaks = Vec::new();
    let mut is_telling = false;
    for (pair, voice) in lines.windows(2).zip(voices) {
        let gap = Span::new(pair[0].end(), pair[1].start());
        let (between, next) = (&text[gap.range()], &text[pair[1].range()]);
        let word = next.split_whitespace().next().unwrap_or_default();
        let is_adjacent = between.trim().is_empty() && crate::source::lines(between).count() == 1;
        if is_adjacent && width(&pair[0]) + word.len() + 2 > widest {
            let is_in_bar = voice
                .measures
                .last()
                .is_some_and(|bar| !bar.shortfall().is_zero());
            is_telling |= is_in_bar || between.starts_with(' ') || !breaks.is_empty();
            breaks.push((gap, " ".to_owned()));
        }
    }
    let (Some(&(first, _)), Some(&(last, _)), true) = (breaks.first(), breaks.last(), is_telling)
    else {
        return;
    };
    let line = lines[lines.partition_point(|line| line.start() < first.end())];
    let message = "This line seems to go on from the one above, as when mail wraps long lines. Each line is a voice of its own, so they play together";
    let joined = apply(&text[..last.end()], &breaks).split_off(first.start());
    diagnostics.hint("wrapped", line, message).fix(
        "Join the wrapped lines",
        first.to(last),
        joined,
    );
}
