//! What stands over the music in every view: chord symbols, then endings, then jumps, tempos and part labels.

use super::across::grid::Grid;
use super::across::spacing::{Line, Spacing};
use super::canvas::{Canvas, Ink};
use super::flow::BarPlace;
use super::skyline::Way;
use super::text;
use crate::page::metrics::{REPEAT_ENDING_LINE_THICKNESS, TEXT_ENCLOSURE_THICKNESS};
use crate::page::{Glyph, Path, Point, Role, Shape, Stroke, Symbol, Text};
use crate::score::{Frac, Landmark, Placed, TempoMark};
use crate::source::Span;
use crate::written::{Mark, NoteValue, Signpost, Staff, Written};

const CLEARANCE: f32 = 0.6;
const CHORD_GAP: f32 = 1.1;
/// Of the symbols that several voices give at one moment, so many bytes are shown.
const LONGEST_CHORDS: usize = 40;
/// Chord symbols and signposts stand at least this far over the middle of their row.
const BASELINE: f32 = 3.6;
/// How far to the left of its column a chord symbol starts.
const CHORD_LEAD: f32 = 0.2;
const POST_GAP: f32 = 1.2;
const HOOK: f32 = 2.0;
/// An ending's bracket runs at least this far over the middle of its row.
const ENDING_HEIGHT: f32 = 5.2;
/// Between an ending's bracket and its bar lines or its number, and between a label and its frame.
const PAD: f32 = 0.4;
const METRONOME_NOTE_SCALE: f32 = 0.65;
const JUMP_SIGN_SCALE: f32 = 0.75;

/// The chord symbols over one row, with their columns.
pub struct ChordRow(Vec<(usize, Text, Span)>);

impl ChordRow {
    pub fn of(staff: &Staff, grid: &Grid) -> Self {
        let mut row: Vec<(usize, Text, Span)> = Vec::new();
        for (bar, measure) in staff.measures.iter().enumerate() {
            for mark in &measure.marks {
                let Mark::Chord(symbol, after) = &mark.what else {
                    continue;
                };
                let column = grid.at(bar, mark.offset).min(grid.inside(bar).end - 1);
                let name = text::chord(symbol.as_ref(), after);
                match row.last_mut().filter(|last| last.0 == column) {
                    Some(last) if last.1 == name || last.1.as_str().len() > LONGEST_CHORDS => {}
                    Some(last) => {
                        last.1 = Text::new(
                            &format!("{} ({})", last.1.as_str(), name.as_str()),
                            text::CHORD,
                        )
                    }
                    None => row.push((column, name, mark.span)),
                }
            }
        }
        Self(row)
    }

    pub fn keep_apart(&self, spacing: &mut Spacing) {
        for pair in self.0.windows(2) {
            spacing.rod(pair[0].0, pair[1].0, pair[0].1.width() + CHORD_GAP);
        }
        for (column, name, _) in &self.0 {
            spacing.overhang(*column, CHORD_LEAD, name.width());
        }
    }

    /// All on one baseline.
    pub fn draw(&self, canvas: &mut Canvas, line: &Line) {
        for (column, name, span) in line.among(&self.0, |chord| chord.0) {
            canvas.ink.text(
                name.clone(),
                Point::new(line.x(*column) - CHORD_LEAD, 0.0),
                Role::ChordSymbol,
                *span,
            );
        }
        canvas.stack_beyond(Way::Up, CLEARANCE, BASELINE);
    }
}

/// What belongs to the whole system, and goes over its top row.
pub struct Signposts<'a> {
    written: &'a Written,
    grid: &'a Grid,
    /// For each bar under an ending's bracket, the bar where that starts.
    endings: Vec<Option<usize>>,
}

impl<'a> Signposts<'a> {
    pub fn of(written: &'a Written, grid: &'a Grid) -> Self {
        let mut open = None;
        let endings = written.bars.iter().enumerate().map(|(index, bar)| {
            open = bar
                .ending
                .as_ref()
                .map(|ending| index..index + ending.bars)
                .or(open.take());
            open.as_ref()
                .filter(|bars| bars.contains(&index))
                .map(|bars| bars.start)
        });
        Self {
            written,
            grid,
            endings: endings.collect(),
        }
    }

    /// These go on before the chord symbols. `left` is where the line's rows begin.
    pub fn draw_bar_numbers(&self, canvas: &mut Canvas, bars: &[BarPlace], left: f32) {
        let written = self.written;
        // Players need numbers to find each other, and where the lines are not the author's own.
        let helpful = written.staves.len() > 1 || !written.has_line_breaks;
        let Some(every) = written.bar_numbers.or(helpful.then_some(0)) else {
            return;
        };
        for (count, place) in bars.iter().enumerate() {
            let bar = &written.bars[place.index];
            let wanted = match every {
                0 => count == 0 && place.index > 0,
                _ => bar.number.is_multiple_of(every) && bar.lead.is_zero(),
            };
            if wanted {
                let number = Text::new(&bar.number.to_string(), text::BAR_NUMBER);
                let x = if count == 0 {
                    left
                } else {
                    place.left - number.width() / 2.0
                };
                canvas
                    .ink
                    .text(number, Point::new(x, 0.0), Role::BarNumber, Span::default());
                canvas.stack(Way::Up, CLEARANCE);
            }
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, line: &Line, bars: &[BarPlace]) {
        self.draw_endings(canvas, line, bars);
        for place in bars {
            self.draw_passes(canvas, line, place);
            let bar = &self.written.bars[place.index];
            for together in bar.signposts.chunk_by(|a, b| a.offset == b.offset) {
                let offset = together[0].offset;
                let column = self.grid.at(place.index, offset);
                if !self.grid.shows(line, column) {
                    continue;
                }
                // Those of one moment stand side by side.
                let mut posts: Vec<_> = together.iter().collect();
                posts.sort_by_key(|post| match post.what {
                    Signpost::Label(_) => 0,
                    Signpost::Landmark(..) => 1,
                    Signpost::Tempo(_) => 2,
                });
                let start = canvas.ink.0.len();
                let after = posts.iter().fold(0.0, |x, post| {
                    draw_post(&mut canvas.ink, post, x) + POST_GAP
                });
                let x = match offset {
                    Frac::ZERO => place.left,
                    _ if offset >= bar.length => place.right + POST_GAP - after,
                    _ => line.x(column),
                };
                canvas.ink.transform_from(start, 1.0, Point::new(x, 0.0));
                canvas.stack_beyond(Way::Up, CLEARANCE, BASELINE);
            }
        }
    }

    /// How often a repeat is played, where neither its signs nor its endings say so.
    fn draw_passes(&self, canvas: &mut Canvas, line: &Line, place: &BarPlace) {
        let ends_here = self.grid.shows(line, self.grid.joint(place.index + 1));
        if let (Some(passes @ 3..), None, true) = (
            self.written.bars[place.index].repeat_end,
            self.endings[place.index],
            ends_here,
        ) {
            let words = Text::new(&format!("{passes}×"), text::JUMP);
            let at = Point::new(place.right - words.width(), 0.0);
            canvas.ink.text(words, at, Role::Jump, Span::default());
            canvas.stack(Way::Up, CLEARANCE);
        }
    }

    /// Brackets that follow one another are level.
    fn draw_endings(&self, canvas: &mut Canvas, line: &Line, bars: &[BarPlace]) {
        for run in bars.chunk_by(|a, b| self.endings[a.index] == self.endings[b.index]) {
            let Some(start) = self.endings[run[0].index] else {
                canvas.stack_beyond(Way::Up, CLEARANCE, ENDING_HEIGHT);
                continue;
            };
            let Some(ending) = &self.written.bars[start].ending else {
                continue;
            };
            let (left, right) = (run[0].left + PAD / 2.0, run[run.len() - 1].right - PAD);
            let (thickness, role) = (REPEAT_ENDING_LINE_THICKNESS, Role::Ending);
            let ink = &mut canvas.ink;
            ink.level(
                left - thickness / 2.0,
                right + thickness / 2.0,
                0.0,
                thickness,
                role,
                ending.span,
            );
            if line.has(self.grid.inside(start).start) {
                ink.upright(left, 0.0, HOOK, thickness, role, ending.span);
                let label = text::fitted(
                    &ending.label(),
                    text::ENDING,
                    (right - left - 2.0 * PAD).max(1.0),
                );
                ink.text(
                    label,
                    Point::new(left + PAD, PAD + text::ENDING.cap_height()),
                    role,
                    ending.span,
                );
            }
            if ending.closed && self.grid.shows(line, self.grid.joint(start + ending.bars)) {
                ink.upright(right, 0.0, HOOK, thickness, role, ending.span);
            }
        }
        canvas.stack_beyond(Way::Up, CLEARANCE, ENDING_HEIGHT);
    }
}

/// On the baseline y = 0, from `x`. Returns where it ends.
pub fn draw_post(ink: &mut Ink, post: &Placed<Signpost>, x: f32) -> f32 {
    let (at, span) = (Point::new(x, 0.0), post.span);
    match &post.what {
        Signpost::Tempo(tempo) => draw_tempo(ink, tempo, x),
        Signpost::Label(name) => {
            let name = Text::new(name, text::LABEL);
            let letters = name.bounds();
            let (top, bottom) = (
                letters.top.min(-text::LABEL.cap_height()) - PAD,
                letters.bottom.max(0.0) + PAD,
            );
            let right =
                ink.text(name, Point::new(x + PAD * 1.25, 0.0), Role::PartLabel, span) + PAD * 1.25;
            let corners = [(x, top), (right, top), (right, bottom), (x, bottom)]
                .map(|(x, y)| Point::new(x, y));
            let frame = Stroke {
                path: Path::through(corners).closed(),
                thickness: TEXT_ENCLOSURE_THICKNESS * 0.75,
                dashes: None,
            };
            ink.add(Shape::Stroke(frame), Role::PartLabel, span);
            right
        }
        Signpost::Landmark(landmark, words) => {
            let sign = match landmark {
                Landmark::Segno => Some(Glyph::Segno),
                Landmark::Coda | Landmark::ToCoda => Some(Glyph::Coda),
                _ => None,
            };
            match (sign, words.as_str()) {
                (Some(sign), "") => {
                    ink.symbol(
                        Symbol::new(sign, at).scaled(JUMP_SIGN_SCALE),
                        Role::Jump,
                        span,
                    )
                    .right
                }
                (None, "") => ink.text(
                    Text::new(landmark.words(), text::JUMP),
                    at,
                    Role::Jump,
                    span,
                ),
                (_, words) => ink.text(Text::new(words, text::JUMP), at, Role::Jump, span),
            }
        }
    }
}

fn draw_tempo(ink: &mut Ink, tempo: &TempoMark, mut x: f32) -> f32 {
    const NOTES: [Glyph; 7] = [
        Glyph::MetNoteDoubleWhole,
        Glyph::MetNoteWhole,
        Glyph::MetNoteHalfUp,
        Glyph::MetNoteQuarterUp,
        Glyph::MetNote8thUp,
        Glyph::MetNote16thUp,
        Glyph::MetNote32ndUp,
    ];
    let (role, span) = (Role::Tempo, tempo.span);
    if !tempo.words.is_empty() {
        x = ink.text(
            Text::new(&tempo.words, text::TEMPO),
            Point::new(x, 0.0),
            role,
            span,
        );
        x += if tempo.beat.is_empty() {
            0.0
        } else {
            2.0 * PAD
        };
    }
    for &length in &tempo.beat {
        let value = NoteValue::within(length);
        let note = NOTES[(value.halvings + 3).clamp(0, 6) as usize];
        let dots = std::iter::repeat_n(Glyph::MetAugmentationDot, value.dots.into());
        for glyph in std::iter::once(note).chain(dots) {
            let symbol = Symbol::new(glyph, Point::new(x, -PAD)).scaled(METRONOME_NOTE_SCALE);
            x = ink.symbol(symbol, role, span).right + PAD / 2.0;
        }
    }
    if tempo.beat.is_empty() {
        return x;
    }
    let count = Text::new(&format!("= {}", tempo.per_minute.round()), text::METRONOME);
    ink.text(count, Point::new(x + PAD, 0.0), role, span)
}
