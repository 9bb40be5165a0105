//! Ties and slurs. One that a line break cuts is drawn in both lines.

use super::{Row, Set};
use crate::layout::arc::Arc;
use crate::layout::canvas::Canvas;
use crate::layout::skyline::{Skyline, Way};
use crate::layout::staff::glyphs::{way_of, y_of};
use crate::page::{Point, Role};
use crate::written::NoteKind;

/// From the middle of a head to a tie that starts over it, and to one that starts beside it.
const TIE_OVER: Point = Point::new(0.3, 0.68);
const TIE_BESIDE: Point = Point::new(0.2, 0.25);
const HIGHEST_TIE: f32 = 1.1;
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
/// A slur from a stem to a head on the other side starts so far along the stem.
const ALONG_STEM: f32 = 2.0;

pub fn ties(row: Row, canvas: &mut Canvas) {
    for (_, _, tie) in row.track.ties.in_line(row.line) {
        let way = Way::up_if(tie.above);
        let end =
            |end: Option<(_, usize)>, starts| Some(tie_end(row.find(end?.0)?, end?.1, way, starts));
        let (from, to) = match (end(tie.from, true), end(tie.to, false)) {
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

/// An outer tie lies over its head, unless the stem is there. The others lie between the heads.
fn tie_end(set: Set, head: usize, way: Way, starts: bool) -> Point {
    let y = set
        .note
        .heads
        .get(head)
        .map_or(0.0, |head| y_of(head.position));
    let stem_way = set.note.has_stem().then(|| way_of(set.note.stem));
    let stem_in_way = stem_way == Some(way) && starts == (way == Way::Up);
    let is_outer = y == set.figure.end(way);
    let onward = if starts { 1.0 } else { -1.0 };
    let has_dots = starts && set.figure.after > set.figure.right;
    if is_outer && stem_way != Some(way) && !(has_dots && way == Way::Up && y.fract() == 0.0) {
        return Point::new(
            set.centre() + onward * TIE_OVER.x,
            y + way.sign() * TIE_OVER.y,
        );
    }
    let edge = if starts {
        set.figure.after
    } else {
        set.figure.before
    };
    let lift = if is_outer && (stem_in_way || stem_way == Some(way)) {
        TIE_OVER.y - TIE_BESIDE.y
    } else {
        TIE_BESIDE.y
    };
    Point::new(set.x + edge + onward * TIE_BESIDE.x, y + way.sign() * lift)
}

pub fn slurs(row: Row, canvas: &mut Canvas) {
    let mut slurs: Vec<_> = row.track.slurs.in_line(row.line).collect();
    slurs.sort_by_key(|(from, to, _)| to.saturating_sub(*from));
    for (_, _, slur) in slurs {
        let way = Way::up_if(slur.above);
        let (first, last) = (row.find(slur.from), row.find(slur.to));
        let skyline = &canvas.skyline;
        let from = first.map(|set| slur_end(skyline, set, last, way, true));
        let to = last.map(|set| slur_end(skyline, set, first, way, false));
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

fn slur_end(skyline: &Skyline, set: Set, other: Option<Set>, way: Way, starts: bool) -> Point {
    let on_stem = |set: Set| set.note.has_stem() && way_of(set.note.stem) == way;
    let onward = if starts { 1.0 } else { -1.0 };
    let head = set.figure.end(way) * way.sign();
    let bare = !set.figure.beamed && (set.note.value.flags() == 0 || !starts);
    let (x, least) = match other {
        // Beside the stem, on the way to the other head.
        Some(other) if on_stem(set) && bare && !on_stem(other) => {
            let toward =
                (other.figure.end(way) * way.sign()).clamp(head + 0.5, head + ALONG_STEM + 1.0);
            (set.stem_x() + onward * (SLUR_GAP + SLUR_INSET), toward)
        }
        _ if on_stem(set) => (set.stem_x(), head),
        _ if set.note.kind == NoteKind::Heads => (set.centre() + onward * SLUR_INSET, head + 0.5),
        _ => (set.centre(), head),
    };
    let ground = skyline.height(way, x, x).max(least);
    Point::new(
        x + if on_stem(set) {
            onward * SLUR_INSET
        } else {
            0.0
        },
        (ground + SLUR_GAP) * way.sign(),
    )
}
