//! One voice's line of tones, under its line of beams.

use super::{Kind, Token};
use crate::notation::syntax::columns;
use crate::notation::typography;
use crate::score::{Frac, Interval, Key, Measure, NoteName, Pitch, Sound, Tone};
use crate::source::{Diagnostics, quoted};
use std::collections::HashMap;

/// Plain 1 is the first Do from this G up.
const LOWEST_DO: i32 = 55;

pub struct Row<'a> {
    /// Each bar's tokens, with their weights in eighths of a plain tone.
    pub bars: Vec<Vec<(Token<'a>, i64)>>,
    /// Each bar line's column, and how many bars come before it.
    pub bar_lines: Vec<(usize, usize)>,
}

impl<'a> Row<'a> {
    pub fn new(text: &str, beams: &[Token], tones: &[Token<'a>]) -> Self {
        let weight = |beam| match typography::plain(beam) {
            '-' => 4,
            '=' => 2,
            _ => 1,
        };
        let runs = beams
            .iter()
            .zip(columns(text, beams))
            .filter(|(token, _)| token.kind == Kind::Beams);
        let weights: HashMap<_, _> = runs
            .flat_map(|(token, column)| (column..).zip(token.text.chars().map(weight)))
            .collect();
        let (mut row, mut bar) = (
            Self {
                bars: Vec::new(),
                bar_lines: Vec::new(),
            },
            Vec::new(),
        );
        for (&token, column) in tones.iter().zip(columns(text, tones)) {
            if token.kind == Kind::Bar {
                row.bars
                    .extend(Some(std::mem::take(&mut bar)).filter(|bar| !bar.is_empty()));
                row.bar_lines.push((column, row.bars.len()));
            } else {
                let digit = column + usize::from(token.text.starts_with(['/', '\\']));
                bar.push((token, weights.get(&digit).copied().unwrap_or(8)));
            }
        }
        row.bars.extend(Some(bar).filter(|bar| !bar.is_empty()));
        row
    }

    /// An index into `bar_lines`; a tie goes to the left.
    pub fn nearest_bar_line(&self, column: usize) -> Option<usize> {
        let right = self.bar_lines.partition_point(|&(line, _)| line < column);
        (right.saturating_sub(1)..self.bar_lines.len())
            .take(2)
            .min_by_key(|&index| self.bar_lines[index].0.abs_diff(column))
    }
}

/// Adds a bar's tones to `measure`: each group between spaces fills one beat.
pub fn fill(
    measure: &mut Measure,
    bar: &[(Token, i64)],
    beat: Frac,
    diagnostics: &mut Diagnostics,
) {
    let takes_time = |token: &Token| matches!(token.kind, Kind::Tone | Kind::Rest | Kind::Hold);
    for group in bar.chunk_by(|(before, _), (after, _)| before.span.end() == after.span.start()) {
        let total: i64 = group
            .iter()
            .filter(|(token, _)| takes_time(token))
            .map(|(_, weight)| weight)
            .sum();
        let has_words = group
            .iter()
            .any(|(token, _)| token.text.contains(char::is_alphabetic));
        for (index, (token, weight)) in group.iter().enumerate() {
            if takes_time(token) {
                let length = beat * Frac::new(*weight, total);
                let sound = sound(token, measure.key, length, diagnostics);
                measure.append(length, sound, token.span).beamed = index > 0;
            } else if has_words {
                stray(token, diagnostics);
            } else {
                stray_among_tones(token, index > 0, diagnostics);
            }
        }
    }
}

fn sound(token: &Token, key: Key, length: Frac, diagnostics: &mut Diagnostics) -> Sound {
    match (token.kind, pitch(token.text, key.tonic)) {
        (Kind::Tone, Some(pitch)) => Sound::Tones([Tone::new(pitch, length, token.span)].into()),
        (Kind::Tone, None) => {
            diagnostics.error(
                "degree",
                token.span,
                "The notes are 1 to 7; the next one up is 1'. This is played as a rest",
            );
            Sound::Rest
        }
        (Kind::Hold, _) => Sound::Hold,
        _ => Sound::Rest,
    }
}

pub fn plain_do(tonic: NoteName) -> Pitch {
    Pitch::named(
        tonic,
        LOWEST_DO + (i32::from(tonic.pitch_class()) - LOWEST_DO).rem_euclid(12),
    )
}

pub fn pitch(text: &str, tonic: NoteName) -> Option<Pitch> {
    let alter = i32::from(text.starts_with('/')) - i32::from(text.starts_with('\\'));
    let mut chars = text.trim_start_matches(['/', '\\']).chars();
    let degree = chars.next()?.to_digit(8).filter(|&degree| degree > 0)?;
    let octaves: i32 = chars.map(|mark| if mark == ',' { -1 } else { 1 }).sum();
    let pitch = plain_do(tonic).transposed(Interval::major_degree(degree as u8).altered(alter));
    Some(pitch.name.in_octave(i32::from(pitch.octave) + octaves))
}

fn stray_among_tones(token: &Token, follows_tone: bool, diagnostics: &mut Diagnostics) {
    let span = token.span;
    if token.text == "." && follows_tone {
        diagnostics
            .warning(
                "stray",
                span,
                "This dot is skipped; an octave down is written with a comma",
            )
            .fix("Replace it with a comma", span, ",");
    } else if matches!(token.text, "." | "-") && !follows_tone {
        diagnostics
            .error("stray", span, "A note is held on with *")
            .fix("Replace it with *", span, "*");
    } else {
        stray(token, diagnostics);
    }
}

pub fn stray(token: &Token, diagnostics: &mut Diagnostics) {
    let message = format!("{} means nothing here, and is skipped", quoted(token.text));
    diagnostics.error("stray", token.span, message);
}
