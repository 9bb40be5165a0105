//! The verses under one row of notes.

use super::across::spacing::{Line, Spacing};
use super::canvas::Canvas;
use super::skyline::Way;
use super::text::LYRIC;
use crate::page::metrics::LYRIC_LINE_THICKNESS;
use crate::page::{Point, Role, Text};
use crate::source::Span;
use crate::written::{NoteId, Staff};

const WORD_GAP: f32 = 0.7;
/// Between syllables of a word: room for a short hyphen.
const HYPHEN_GAP: f32 = 0.8;
const HYPHEN_LENGTH: f32 = 0.65;
const HYPHEN_THICKNESS: f32 = 0.12;
/// A long gap gets a hyphen about this often.
const HYPHEN_PERIOD: f32 = 12.0;
/// Between a syllable and its hyphen or extender.
const PAD: f32 = 0.15;
const SHORTEST_EXTENDER: f32 = 1.0;
/// As light as the letters' own thin strokes.
const EXTENDER_THICKNESS: f32 = 0.6 * LYRIC_LINE_THICKNESS;
const NUMBER_GAP: f32 = 0.9;
const VERSE_PITCH: f32 = 1.12 * LYRIC.size;
/// Over the first verse.
const CLEARANCE: f32 = 0.6;
/// Tall letters start at least so far under the middle of the row, even if the verse has none.
const DEPTH: f32 = 3.0;

/// Where a note's head is: its column, and its two edges from there.
#[derive(Clone, Copy)]
pub struct Anchor {
    pub column: usize,
    pub left: f32,
    pub right: f32,
}

struct Syllable {
    column: usize,
    /// Where it starts, from its column.
    left: f32,
    text: Text,
    /// The author's own number before it, which is not centred with it.
    number: Option<Text>,
    hyphen: bool,
    held_to: Option<Anchor>,
    span: Span,
}

#[derive(Default)]
struct Verse {
    syllables: Vec<Syllable>,
    voice: u16,
    /// Shown at the start of each line that has other verses too.
    number: Option<Text>,
}

pub struct Lyrics(Vec<Verse>);

impl Lyrics {
    pub fn of(staff: &Staff, anchor: impl Fn(NoteId) -> Anchor) -> Self {
        let mut verses: Vec<Verse> = Vec::new();
        for (bar, measure) in staff.measures.iter().enumerate() {
            for (index, note) in measure.notes.iter().enumerate() {
                for lyric in &note.marks().lyrics {
                    if verses.len() <= lyric.verse {
                        verses.resize_with(lyric.verse + 1, Verse::default);
                    }
                    let head = anchor(NoteId { bar, note: index });
                    let (number, words) = split_number(&lyric.text);
                    let text = Text::new(words, LYRIC);
                    let centred = head.left.midpoint(head.right) - text.width() / 2.0;
                    verses[lyric.verse].voice = note.voice;
                    verses[lyric.verse].syllables.push(Syllable {
                        column: head.column,
                        left: if lyric.held_to.is_some() {
                            head.left
                        } else {
                            centred
                        },
                        text,
                        number: number.map(|number| Text::new(number, LYRIC)),
                        hyphen: lyric.hyphen,
                        held_to: lyric.held_to.map(&anchor),
                        span: lyric.span,
                    });
                }
            }
        }
        verses.retain(|verse| !verse.syllables.is_empty());
        for sung in verses.chunk_by_mut(|a, b| a.voice == b.voice) {
            let several = sung.len() > 1;
            for (verse, count) in sung.iter_mut().zip(1..) {
                verse.syllables.sort_by_key(|syllable| syllable.column);
                let own = verse.syllables[0].number.take_if(|_| several);
                verse.number =
                    own.or_else(|| several.then(|| Text::new(&format!("{count}."), LYRIC)));
            }
        }
        Self(verses)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn keep_apart(&self, spacing: &mut Spacing) {
        for verse in &self.0 {
            for pair in verse.syllables.windows(2) {
                let gap = if pair[0].hyphen { HYPHEN_GAP } else { WORD_GAP };
                spacing.rod(
                    pair[0].column,
                    pair[1].column,
                    pair[0].right() + gap - pair[1].start(),
                );
            }
            let number = verse
                .number
                .as_ref()
                .map_or(0.0, |number| number.width() + NUMBER_GAP);
            for syllable in &verse.syllables {
                let after = if syllable.hyphen { HYPHEN_GAP } else { PAD };
                spacing.overhang(
                    syllable.column,
                    number + PAD - syllable.start(),
                    syllable.right() + after,
                );
            }
        }
    }

    /// Stacks the verses that are sung in this line under all that is there.
    pub fn draw(&self, canvas: &mut Canvas, line: &Line) {
        let sung = self
            .0
            .iter()
            .map(|verse| (verse, line.among(&verse.syllables, |it| it.column)));
        let sung: Vec<_> = sung
            .filter(|(verse, here)| !here.is_empty() || verse.carried_into(line).is_some())
            .collect();
        let starts =
            sung.iter().map(
                |(verse, here)| match (verse.carried_into(line), here.first()) {
                    (None, Some(first)) => line.x(first.column) + first.start(),
                    (_, first) => {
                        first.map_or(0.0, Syllable::start).min(-PAD) + line.x(line.columns.start)
                    }
                },
            );
        let numbers_end = starts.fold(f32::INFINITY, f32::min) - NUMBER_GAP;
        let mut baseline = 0.0;
        for voice in sung.chunk_by(|a, b| a.0.voice == b.0.voice) {
            for (verse, here) in voice {
                // A refrain has no number, and the author's own comes first.
                let first = here
                    .first()
                    .filter(|first| voice.len() > 1 && first.number.is_none());
                if let (Some(number), Some(first)) = (&verse.number, first) {
                    let at = Point::new((numbers_end - number.width()).max(0.0), baseline);
                    canvas.ink.text(
                        number.clone(),
                        at,
                        Role::Lyric,
                        Span::at(first.span.start()),
                    );
                }
                verse.draw(canvas, line, here, baseline);
                baseline += VERSE_PITCH;
            }
        }
        canvas.stack_beyond(Way::Down, CLEARANCE, DEPTH + LYRIC.ascent());
    }
}

impl Syllable {
    fn start(&self) -> f32 {
        self.left
            - self
                .number
                .as_ref()
                .map_or(0.0, |number| number.width() + NUMBER_GAP)
    }

    fn right(&self) -> f32 {
        self.left + self.text.width()
    }
}

impl Verse {
    /// The syllable of an earlier line that is still held in this one.
    fn carried_into(&self, line: &Line) -> Option<&Syllable> {
        let before = self
            .syllables
            .partition_point(|it| it.column < line.columns.start);
        let last = self.syllables[..before].last()?;
        last.held_to
            .filter(|end| end.column >= line.columns.start)
            .map(|_| last)
    }

    fn draw(&self, canvas: &mut Canvas, line: &Line, here: &[Syllable], baseline: f32) {
        let start_of = |index: usize| {
            here.get(index)
                .map_or(line.right, |next| line.x(next.column) + next.start())
        };
        if let Some(held) = self.carried_into(line) {
            join(canvas, line, held, (line.x(0) - PAD, start_of(0)), baseline);
        }
        for (index, syllable) in here.iter().enumerate() {
            let x = line.x(syllable.column);
            let at = |left| Point::new(x + left, baseline);
            if let Some(number) = &syllable.number {
                canvas.ink.text(
                    number.clone(),
                    at(syllable.start()),
                    Role::Lyric,
                    syllable.span,
                );
            }
            let end = canvas.ink.text(
                syllable.text.clone(),
                at(syllable.left),
                Role::Lyric,
                syllable.span,
            );
            join(canvas, line, syllable, (end, start_of(index + 1)), baseline);
        }
    }
}

/// The hyphens or the extender in the gap after a syllable.
fn join(
    canvas: &mut Canvas,
    line: &Line,
    syllable: &Syllable,
    (from, to): (f32, f32),
    baseline: f32,
) {
    let gap = to - from;
    if syllable.hyphen && gap > 3.0 * PAD {
        let count = (gap / HYPHEN_PERIOD).ceil();
        let half = HYPHEN_LENGTH.min(gap - 2.0 * PAD) / 2.0;
        let y = baseline - LYRIC.x_height() * 0.55;
        for index in 0..count as usize {
            let x = from + gap * (index as f32 + 0.5) / count;
            canvas.ink.level(
                x - half,
                x + half,
                y,
                HYPHEN_THICKNESS,
                Role::Lyric,
                syllable.span,
            );
        }
    } else if let Some(end) = syllable.held_to {
        let right = (line.x(end.column) + end.right).min(to - WORD_GAP / 2.0);
        if right - from - PAD >= SHORTEST_EXTENDER {
            canvas.ink.level(
                from + PAD,
                right,
                baseline,
                EXTENDER_THICKNESS,
                Role::Lyric,
                syllable.span,
            );
        }
    }
}

/// Takes the "1." from "1. Praise".
fn split_number(text: &str) -> (Option<&str>, &str) {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    match text[digits..].strip_prefix('.').map(str::trim_start) {
        Some(words) if digits > 0 && words.starts_with(|first: char| !first.is_ascii_digit()) => {
            (Some(&text[..=digits]), words)
        }
        _ => (None, text),
    }
}
