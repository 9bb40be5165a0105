//! Ties, slurs and glissandos. A curve that a line break cuts is drawn in both lines.

use super::row::{Row, Set};
use crate::layout::arc::Arc;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::glyphs::{way_of, y_of};
use crate::layout::skyline::{Skyline, Way};
use crate::page::metrics::OCTAVE_LINE_THICKNESS;
use crate::page::{Glyph, Point, Role};
use crate::score::Stretch;
use crate::written::{Line, LineKind, NoteKind};

/// Between a glissando and its heads.
const GLISSANDO_GAP: f32 = 0.5;
/// From the middle of a head to a tie that starts over it, and to one that starts beside it.
const TIE_OVER: Point = Point::new(0.3, 0.68);
const TIE_BESIDE: Point = Point::new(0.2, 0.32);
const HIGHEST_TIE: f32 = 0.9;
/// A tie's top keeps this far from a staff line.
const LINE_CLEARANCE: f32 = 0.25;
/// The length of a tie that has only one end.
const LOOSE_TIE: f32 = 2.2;
/// Between a slur's end and its note.
const SLUR_GAP: f32 = 0.4;
/// A slur's ends lie a little inside the middles of its notes, so that the next can start on the same note.
const SLUR_INSET: f32 = 0.15;
/// Between a cut curve and the clef or bar line.
const CUT_GAP: f32 = 0.3;
/// A slur beside a stem starts so far along it.
const ALONG_STEM: f32 = 2.0;

pub fn ties(row: Row, canvas: &mut Canvas) {
    for (_, _, tie) in row.track.ties.in_line(row.line) {
        let way = Way::up_if(tie.above);
        let ends = [(tie.from, true), (tie.to, false)]
            .map(|(end, starts)| Some((row.find(end?.0)?, end?.1, starts)));
        let over = ends
            .iter()
            .flatten()
            .all(|&(set, head, starts)| has_room_over(set, head, way, starts));
        let [from, to] =
            ends.map(|end| end.map(|(set, head, starts)| tie_end(set, head, way, starts, over)));
        let (from, to) = match (from, to) {
            (Some(from), Some(to)) => (from, to),
            (Some(from), None) => {
                let limit = (row.end() - CUT_GAP)
                    .max(from.x + 1.0)
                    .min(row.line.right - CUT_GAP);
                (
                    from,
                    Point::new(
                        if tie.to.is_some() {
                            limit
                        } else {
                            limit.min(from.x + LOOSE_TIE)
                        },
                        from.y,
                    ),
                )
            }
            (None, Some(to)) => (
                Point::new((row.start() + CUT_GAP).max(to.x - LOOSE_TIE), to.y),
                to,
            ),
            (None, None) => continue,
        };
        let mut arc = Arc::new(from, to, way);
        arc.height = arc.height.min(HIGHEST_TIE);
        let top = from.y * way.sign() + arc.height + LINE_CLEARANCE / 2.0;
        let off_line = top - top.round();
        if top.round().abs() <= row.track.half_height() && off_line.abs() < LINE_CLEARANCE {
            let lower = off_line < 0.0 && arc.height > 2.0 * LINE_CLEARANCE;
            arc.height += if lower {
                -LINE_CLEARANCE
            } else {
                LINE_CLEARANCE
            } - off_line;
        }
        let head = tie
            .from
            .or(tie.to)
            .and_then(|(id, head)| row.track.staff.note(id).heads.get(head));
        arc.draw(
            &mut canvas.ink,
            tie.dotted,
            Role::Tie,
            head.map(|head| head.span).unwrap_or_default(),
        );
    }
    canvas.fix();
}

fn head_y(set: Set, head: usize) -> f32 {
    set.note
        .heads
        .get(head)
        .map_or(0.0, |head| y_of(head.position))
}

/// An outer tie lies over its head, unless a stem, dot, accidental or other head is there.
fn has_room_over(set: Set, head: usize, way: Way, starts: bool) -> bool {
    let (figure, y) = (set.figure, head_y(set, head));
    let stem_there = set.note.has_stem() && way_of(set.note.stem) == way;
    let dot_way = if set.note.shares_staff {
        way_of(set.note.stem)
    } else {
        Way::Up
    };
    let blocked = match starts {
        true => set.note.value.dots > 0 && way == dot_way && y.fract() == 0.0,
        false => figure.before < figure.left - TIE_BESIDE.x,
    };
    y == figure.end(way) && !stem_there && !blocked && !figure.crowded
}

fn tie_end(set: Set, head: usize, way: Way, starts: bool, over: bool) -> Point {
    let onward = if starts { 1.0 } else { -1.0 };
    let edge = set.x
        + if starts {
            set.figure.after
        } else {
            set.figure.before
        };
    let (x, from_there) = if over {
        (set.centre(), TIE_OVER)
    } else {
        (edge, TIE_BESIDE)
    };
    Point::new(
        x + onward * from_there.x,
        head_y(set, head) + way.sign() * from_there.y,
    )
}

pub fn slurs(row: Row, canvas: &mut Canvas) {
    let mut slurs: Vec<_> = row.track.slurs.in_line(row.line).collect();
    slurs.sort_by_key(|(from, to, _)| to.saturating_sub(*from));
    for (_, _, slur) in slurs {
        let way = Way::up_if(slur.above);
        let (first, last) = (row.find(slur.from), row.find(slur.to));
        let neighbours = first.is_some_and(|set| {
            let next = row
                .tune
                .grid
                .at(slur.from.bar, set.note.offset + set.note.length);
            row.track.figures[slur.to].column <= next + usize::from(row.tune.grid.is_joint(next))
        });
        let skyline = &canvas.skyline;
        let from = first.map(|set| slur_end(skyline, set, last, neighbours, way, true));
        let to = last.map(|set| slur_end(skyline, set, first, neighbours, way, false));
        // A cut end lies as far out as the other, and outside the staff.
        let cut = |x: f32, other: Option<Point>| {
            let least = row.track.half_height() + SLUR_GAP;
            Point::new(
                x,
                way.sign()
                    * other.map_or(least, |end| {
                        (end.y * way.sign() + SLUR_GAP).max(least.min(end.y * way.sign() + 1.0))
                    }),
            )
        };
        let from = from.unwrap_or_else(|| cut(row.start() + CUT_GAP, to));
        let to = to.unwrap_or_else(|| cut(row.end() - CUT_GAP, Some(from)));
        if to.x > from.x {
            let span = row
                .track
                .staff
                .note(slur.from)
                .span
                .to(row.track.staff.note(slur.to).span);
            Arc::new(from, to, way).clearing(skyline).draw(
                &mut canvas.ink,
                slur.dotted,
                Role::Slur,
                span,
            );
            canvas.fix();
        }
    }
}

/// `neighbours` says that no note lies between the two ends.
fn slur_end(
    skyline: &Skyline,
    set: Set,
    other: Option<Set>,
    neighbours: bool,
    way: Way,
    starts: bool,
) -> Point {
    let on_stem = |set: Set| set.note.has_stem() && way_of(set.note.stem) == way;
    let is_bare = |set: Set| {
        !set.figure.beamed && set.note.value.flags() == 0 && set.note.marks().decorations.is_empty()
    };
    let height = |set: Set| set.figure.end(way) * way.sign();
    let onward = if starts { 1.0 } else { -1.0 };
    let beside_stem = set.stem_x() + onward * SLUR_GAP;
    let (x, least) = match other {
        // On the way to the other head.
        Some(other) if on_stem(set) && is_bare(set) && !on_stem(other) => (
            beside_stem,
            height(other).clamp(height(set) + 0.5, height(set) + ALONG_STEM + 1.0),
        ),
        Some(other) if on_stem(set) && is_bare(set) && is_bare(other) && neighbours => {
            (beside_stem, height(set) + ALONG_STEM)
        }
        _ if on_stem(set) => (set.stem_x(), height(set)),
        _ if set.note.kind == NoteKind::Heads => {
            (set.centre() + onward * SLUR_INSET, height(set) + 0.5)
        }
        _ => (set.centre(), height(set)),
    };
    let ground = skyline.height(way, x, x).max(least);
    let x = if x == set.stem_x() {
        x + onward * SLUR_INSET
    } else {
        x
    };
    Point::new(x, (ground + SLUR_GAP) * way.sign())
}

pub fn glissandos(row: Row, canvas: &mut Canvas) {
    for (.., line) in row.track.spanners.in_line(row.line) {
        if line.kind == LineKind::Other(Stretch::Glissando) {
            glissando(row, &mut canvas.ink, line);
        }
    }
    canvas.fix();
}

/// From the head where it starts to the next one of that voice.
fn glissando(row: Row, ink: &mut Ink, line: &Line) {
    let from = row.tune.grid.at_moment(line.from);
    let mut sounding = row
        .notes()
        .map(|(_, set)| set)
        .filter(|set| !set.note.heads.is_empty() && set.figure.column >= from);
    let Some(first) = sounding.next().filter(|_| row.line.has(from)) else {
        return;
    };
    let start = Point::new(
        first.x + first.figure.after + GLISSANDO_GAP / 2.0,
        first.figure.top,
    );
    let next = sounding
        .find(|set| (set.note.voice, set.note.layer) == (first.note.voice, first.note.layer));
    let end = next.map_or(
        Point::new(row.end() - GLISSANDO_GAP, start.y - 1.0),
        |set| {
            let accidental = set.note.heads.iter().any(|head| head.accidental.is_some());
            let before = if accidental {
                Glyph::AccidentalSharp.width() + GLISSANDO_GAP
            } else {
                GLISSANDO_GAP / 2.0
            };
            Point::new(set.x + set.figure.before - before, set.figure.top)
        },
    );
    if end.x > start.x {
        ink.stroke([start, end], OCTAVE_LINE_THICKNESS, Role::Mark, line.span);
    }
}
