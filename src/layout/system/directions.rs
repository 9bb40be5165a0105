//! What belongs to moments rather than notes: dynamics, hairpins, lines along the staff, and words.

use super::figures::Figures;
use super::row::Row;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::glyphs;
use crate::layout::skyline::Way;
use crate::layout::text::ANNOTATION;
use crate::page::metrics::{HAIRPIN_THICKNESS, OCTAVE_LINE_THICKNESS};
use crate::page::{Glyph, Path, Point, Role, Shape, Stroke, Symbol, Text};
use crate::score::{Decoration, Side, Stretch};
use crate::source::Span;
use crate::written::{self, LineKind, Mark};

const CLEARANCE: f32 = 0.6;
/// The baseline of dynamics lies at least this far from the middle line: below, and above.
const DYNAMICS_HEIGHT: (f32, f32) = (4.6, 3.4);
/// A hairpin's axis, over that baseline.
const HAIRPIN_AXIS: f32 = -0.5;
const HAIRPIN_OPENING: f32 = 1.2;
const SHORTEST_HAIRPIN: f32 = 1.5;
/// Between a line and the sign or note at its end.
const GAP: f32 = 0.5;
/// Dynamics and hairpins that are nearer than this share a baseline.
const NEIGHBOURLY: f32 = 6.0;
const SIGN_SCALE: f32 = 0.8;
const OCTAVE_DASHES: [f32; 2] = [0.5, 0.5];

/// A line's part in this row.
#[derive(Clone, Copy)]
struct Run<'a> {
    line: &'a written::Line,
    left: f32,
    right: f32,
    starts: bool,
    ends: bool,
}

enum Loudness<'a> {
    Sign(Glyph, Span),
    Hairpin(Run<'a>),
}

pub fn draw(row: Row<impl Figures>, canvas: &mut Canvas) {
    let runs: Vec<_> = row
        .track
        .spanners
        .in_line(row.line)
        .filter_map(|(from, to, line)| {
            let (starts, ends) = (row.line.has(from), to <= row.line.columns.end);
            let left = if starts {
                row.line.x(from)
            } else {
                row.start() + GAP
            };
            let right = (row.line.x(to) - GAP)
                .max(left + SHORTEST_HAIRPIN)
                .min(row.line.right);
            (starts || to > row.line.columns.start).then_some(Run {
                line,
                left,
                right,
                starts,
                ends,
            })
        })
        .collect();
    let stretches = |wanted: &'static [Stretch]| {
        runs.iter().filter_map(move |run| match run.line.kind {
            LineKind::Other(stretch) if wanted.contains(&stretch) => Some((*run, stretch)),
            _ => None,
        })
    };
    for (run, stretch) in stretches(&[Stretch::Trill, Stretch::OctaveUp, Stretch::OctaveDown]) {
        along(canvas, run, stretch);
    }
    dynamics(row, canvas, &runs);
    words(row, canvas, Way::Down);
    for (run, _) in stretches(&[Stretch::Pedal]) {
        pedal(&mut canvas.ink, run);
    }
    canvas.stack(Way::Down, CLEARANCE);
}

pub fn words_above(row: Row<impl Figures>, canvas: &mut Canvas) {
    words(row, canvas, Way::Up);
}

/// Several at one moment read downwards in the order written.
fn words(row: Row<impl Figures>, canvas: &mut Canvas, way: Way) {
    for together in row.marks().chunk_by(|a, b| a.0 == b.0) {
        let column = together[0].0;
        let mut baseline = 0.0;
        for (_, mark) in together {
            let Mark::Words(side, words) = &mark.what else {
                continue;
            };
            let beside_note = matches!(side, Side::Left | Side::Right) && row.has_note_at(column);
            if beside_note || (*side == Side::Below) != (way == Way::Down) {
                continue;
            }
            for line in words.lines() {
                let text = Text::new(line, ANNOTATION);
                let x = row.line.x(column)
                    - if row.tune.grid.is_joint(column) {
                        text.width()
                    } else {
                        0.0
                    };
                canvas
                    .ink
                    .text(text, Point::new(x, baseline), Role::Annotation, mark.span);
                baseline += ANNOTATION.size;
            }
        }
        canvas.stack(way, CLEARANCE);
    }
}

fn dynamics(row: Row<impl Figures>, canvas: &mut Canvas, runs: &[Run]) {
    let head = Glyph::NoteheadBlack.width();
    let sign = |x: f32, glyph: Glyph, span| {
        (
            x + (head - glyph.width()) / 2.0,
            x + (head + glyph.width()) / 2.0,
            Loudness::Sign(glyph, span),
        )
    };
    let mut all: Vec<(f32, f32, Loudness)> = Vec::new();
    for &(column, mark) in row.marks() {
        if let Mark::Dynamic(level) = mark.what {
            all.push(sign(row.line.x(column), glyphs::dynamic(level), mark.span));
        }
    }
    let forced = row
        .notes_at()
        .filter(|(_, note)| note.marks().decorations.contains(&Decoration::Sforzando));
    all.extend(forced.map(|(x, note)| sign(x, Glyph::DynamicSforzato, note.span)));
    let signs = all.len();
    for &run in runs
        .iter()
        .filter(|run| !matches!(run.line.kind, LineKind::Other(_)))
    {
        // It runs between the signs at its ends.
        let (mut left, mut right) = (run.left, run.right);
        for &(from, to, _) in &all[..signs] {
            if from < left + head && left - GAP < to {
                left = to + GAP;
            } else if from - GAP < right && right < to + GAP {
                right = from - GAP;
            }
        }
        let (left, right) = if right - left < SHORTEST_HAIRPIN {
            (run.left, run.right)
        } else {
            (left, right)
        };
        all.push((left, right, Loudness::Hairpin(Run { left, right, ..run })));
    }
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Two voices on a staff often have the same.
    all.dedup_by(|a, b| (a.0, a.1) == (b.0, b.1));
    let (way, least) = if row.track.staff.verses > 0 {
        (Way::Up, DYNAMICS_HEIGHT.1)
    } else {
        (Way::Down, DYNAMICS_HEIGHT.0)
    };
    for neighbours in all.chunk_by(|a, b| (GAP / 4.0..NEIGHBOURLY).contains(&(b.0 - a.1))) {
        for (left, right, loudness) in neighbours {
            match *loudness {
                Loudness::Sign(glyph, span) => {
                    canvas
                        .ink
                        .centred(glyph, left.midpoint(*right), 0.0, Role::Dynamic, span);
                }
                Loudness::Hairpin(run) => hairpin(&mut canvas.ink, run),
            }
        }
        canvas.stack_beyond(way, CLEARANCE, least);
    }
}

/// Where a line break cuts it, it is partly open.
fn hairpin(ink: &mut Ink, run: Run) {
    let (point, mouth, is_pointed, is_full) = match run.line.kind {
        LineKind::Crescendo => (run.left, run.right, run.starts, run.ends),
        _ => (run.right, run.left, run.ends, run.starts),
    };
    let narrow = if is_pointed {
        0.0
    } else {
        HAIRPIN_OPENING / 3.0
    };
    let wide = HAIRPIN_OPENING * if is_full { 1.0 } else { 2.0 / 3.0 };
    let at = |x, opening: f32| Point::new(x, HAIRPIN_AXIS + opening / 2.0);
    let path = Path::through([at(mouth, -wide), at(point, -narrow)])
        .move_to(at(point, narrow))
        .line_to(at(mouth, wide));
    let stroke = Stroke {
        path,
        thickness: HAIRPIN_THICKNESS * SIGN_SCALE,
        dashes: None,
    };
    ink.add(Shape::Stroke(stroke), Role::Dynamic, run.line.span);
}

fn along(canvas: &mut Canvas, run: Run, stretch: Stretch) {
    let (ink, span) = (&mut canvas.ink, run.line.span);
    let at = |x| Point::new(x, 0.0);
    let way = Way::up_if(stretch != Stretch::OctaveDown);
    match stretch {
        Stretch::Trill => {
            let mut x = ink
                .glyph(Glyph::OrnamentTrill, at(run.left), Role::Mark, span)
                .right
                + GAP / 2.0;
            while x + Glyph::WiggleTrill.advance() < run.right {
                ink.glyph(Glyph::WiggleTrill, at(x), Role::Mark, span);
                x += Glyph::WiggleTrill.advance();
            }
        }
        _ => {
            let glyph = if way == Way::Up {
                Glyph::OttavaAlta
            } else {
                Glyph::OttavaBassaVb
            };
            let sign = ink.symbol(
                Symbol::new(glyph, at(run.left)).scaled(SIGN_SCALE),
                Role::Mark,
                span,
            );
            let y = sign.center().y + way.sign() * GAP;
            if run.right > sign.right + GAP {
                let path = Path::through([sign.right + GAP, run.right].map(|x| Point::new(x, y)));
                ink.add(
                    Shape::Stroke(Stroke {
                        path,
                        thickness: OCTAVE_LINE_THICKNESS,
                        dashes: Some(OCTAVE_DASHES),
                    }),
                    Role::Mark,
                    span,
                );
                if run.ends {
                    ink.upright(
                        run.right,
                        y,
                        y - way.sign(),
                        OCTAVE_LINE_THICKNESS,
                        Role::Mark,
                        span,
                    );
                }
            }
        }
    }
    canvas.stack(way, CLEARANCE);
}

fn pedal(ink: &mut Ink, run: Run) {
    let sign = |glyph, x| Symbol::new(glyph, Point::new(x, 0.0)).scaled(SIGN_SCALE);
    let mut free = run.left;
    if run.starts {
        free = ink
            .symbol(
                sign(Glyph::KeyboardPedalPed, run.left),
                Role::Mark,
                run.line.span,
            )
            .right;
    }
    let release = run.right - Glyph::KeyboardPedalUp.width() * SIGN_SCALE;
    if run.ends && release > free {
        ink.symbol(
            sign(Glyph::KeyboardPedalUp, release),
            Role::Mark,
            run.line.span,
        );
    }
}

impl<F: Figures> Row<'_, F> {
    /// The last step: bar numbers, chord symbols, words and signposts.
    pub fn draw_above(self, canvas: &mut Canvas, is_top: bool) {
        if is_top {
            self.tune
                .signposts
                .draw_bar_numbers(canvas, self.bars, self.left);
        }
        self.track.chords.draw(canvas, self.line);
        words_above(self, canvas);
        if is_top {
            self.tune.signposts.draw(canvas, self.line, self.bars);
        }
    }
}
