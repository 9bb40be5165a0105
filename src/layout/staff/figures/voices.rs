//! Voices that share a staff: notes move right, and rests up or down, until they are clear of one another.

use smallvec::SmallVec;

use super::figure::{Figure, Members, Shaping};
use super::heads::{self, Heads};
use crate::layout::glyphs::{self, way_of, y_of};
use crate::layout::skyline::Way;
use crate::layout::staff::beam::Pen;
use crate::page::metrics::STEM_THICKNESS;
use crate::page::{Glyph, Point, Rect, Role, Symbol};
use crate::written::{Measure, Note, NoteKind, NoteValue};

/// Heads a third apart touch, and that is no collision.
const HEAD_HALF_HEIGHT: f32 = 0.45;
const HEAD_GAP: f32 = 0.06;
/// Between a stem and another voice's head.
const STEM_GAP: f32 = 0.2;
const REST_GAP: f32 = 0.3;
/// In spaces from the middle line.
const FURTHEST_REST: f32 = 40.0;

/// A head or a stem that a later voice must avoid. A head that another may share says what it looks like.
struct Obstacle<'a> {
    bounds: Rect,
    shareable: Option<(&'a Note, usize)>,
}

pub fn place(shaping: &mut Shaping, members: &mut Members, staff_lines: u8) {
    let sounding = |note: &Note| note.kind == NoteKind::Heads && !note.heads.is_empty();
    let mut order: SmallVec<[usize; 4]> = (0..members.len())
        .filter(|&index| sounding(members[index].0))
        .collect();
    // The upper voice keeps its place, unless the voices cross.
    let positions = |way| {
        let notes = order
            .iter()
            .map(|&index| members[index].0)
            .filter(move |note| way_of(note.stem) == way);
        notes.flat_map(|note| &note.heads).map(|head| head.position)
    };
    let crossed = positions(Way::Up).min() < positions(Way::Down).max();
    order.sort_by_key(|&index| (way_of(members[index].0.stem) == Way::Up) == crossed);

    let mut obstacles: SmallVec<[Obstacle; 8]> = SmallVec::new();
    let mut all_heads = Heads::new();
    for &index in &order {
        let (note, figure) = &mut members[index];
        let heads = heads::arrange(note, figure);
        let mut own = outline(note, figure, &heads);
        let shift = clearance(&obstacles, &own);
        let by = Point::new(shift, 0.0);
        figure.shift(shift);
        own.iter_mut()
            .for_each(|obstacle| obstacle.bounds = obstacle.bounds.moved(by));
        for (head, symbol) in note.heads.iter().zip(heads) {
            let symbol = Symbol {
                at: symbol.at + by,
                ..symbol
            };
            shaping
                .taken
                .push(shaping.ink.symbol(symbol, Role::NoteHead, head.span));
            all_heads.push(symbol);
        }
        if note.has_stem() {
            let (stem, flag) = stem_and_flag(note, figure);
            shaping.taken.extend([stem].into_iter().chain(flag));
        }
        obstacles.extend(own);
    }
    if order.len() > 1 {
        for &index in &order {
            let figure = &mut members[index].1;
            let (top, bottom) = (figure.top - 1.0, figure.bottom + 1.0);
            for head in all_heads
                .iter()
                .filter(|head| (top..=bottom).contains(&head.at.y))
            {
                let bounds = head.bounds();
                figure.crowded |= (bounds.left - figure.left).abs() > bounds.width() / 2.0;
                (figure.before, figure.after) = (
                    figure.before.min(bounds.left),
                    figure.after.max(bounds.right),
                );
            }
        }
    }
    if let Some(&first) = order.first() {
        shaping.ledger_lines = heads::ledger_lines(shaping.ink, &all_heads, members[first].0.span);
    }
    rests(shaping, members, staff_lines);
}

/// As they would be without a beam.
fn stem_and_flag(note: &Note, figure: &Figure) -> (Rect, Option<Rect>) {
    let stalk = figure.stalk(note, 0.0);
    let (tip, flag) = Pen {
        way: way_of(note.stem),
        scale: 1.0,
    }
    .tip(&stalk);
    let half = STEM_THICKNESS / 2.0;
    let stem = Rect::between(
        Point::new(stalk.x - half, stalk.root),
        Point::new(stalk.x + half, tip),
    );
    (stem, flag.filter(|_| !figure.beamed).map(Symbol::bounds))
}

fn outline<'a>(note: &'a Note, figure: &Figure, heads: &Heads) -> SmallVec<[Obstacle<'a>; 4]> {
    let mut outline = SmallVec::new();
    if !note.shares_staff {
        return outline;
    }
    // Heads that are written again and again lie in only two places.
    let is_new = |&(index, head): &(usize, &Symbol)| index < 2 || heads[index - 2].at != head.at;
    for (index, head) in heads.iter().enumerate().filter(is_new) {
        let bounds = Rect {
            top: head.at.y - HEAD_HALF_HEIGHT,
            bottom: head.at.y + HEAD_HALF_HEIGHT,
            ..head.bounds()
        };
        outline.push(Obstacle {
            bounds,
            shareable: Some((note, index)),
        });
    }
    if note.has_stem() {
        let (mut stem, flag) = stem_and_flag(note, figure);
        stem.top = stem.top.max(if way_of(note.stem) == Way::Down {
            figure.top + 0.5
        } else {
            stem.top
        });
        stem.bottom = stem.bottom.min(if way_of(note.stem) == Way::Up {
            figure.bottom - 0.5
        } else {
            stem.bottom
        });
        let stem = Rect {
            left: stem.left - STEM_GAP,
            right: stem.right + STEM_GAP,
            ..stem
        };
        let flag = flag.map(|flag| flag.grown(-STEM_GAP));
        outline.extend([stem].into_iter().chain(flag).map(|bounds| Obstacle {
            bounds,
            shareable: None,
        }));
    }
    outline
}

/// How far `later` must move right to be clear of `earlier`.
fn clearance(earlier: &[Obstacle], later: &[Obstacle]) -> f32 {
    let needs = |sharing: bool| {
        let pairs = earlier
            .iter()
            .flat_map(|a| later.iter().map(move |b| (a, b)));
        let level =
            pairs.filter(|(a, b)| a.bounds.top < b.bounds.bottom && b.bounds.top < a.bounds.bottom);
        let rivals = level.filter(|(a, b)| !(sharing && is_unison(a, b)));
        let colliding = rivals.filter(|(a, b)| !sharing || a.bounds.intersects(b.bounds));
        colliding
            .map(|(a, b)| a.bounds.right + HEAD_GAP - b.bounds.left)
            .fold(0.0, f32::max)
    };
    if needs(true) > 0.0 { needs(false) } else { 0.0 }
}

/// Equal heads of one pitch, with a stem each way to show that they are two.
fn is_unison(a: &Obstacle, b: &Obstacle) -> bool {
    let (Some((one, first)), Some((other, second))) = (a.shareable, b.shareable) else {
        return false;
    };
    let look = |note: &Note, index: usize| {
        let head = &note.heads[index];
        (
            head.position,
            head.pitch,
            glyphs::head(head),
            head.value.dots,
        )
    };
    one.stem != other.stem
        && one.has_stem()
        && other.has_stem()
        && look(one, first) == look(other, second)
}

fn rests(shaping: &mut Shaping, members: &mut Members, staff_lines: u8) {
    // Voices that rest together share one sign.
    let values = members
        .iter()
        .filter(|(note, _)| note.kind != NoteKind::Space)
        .map(|(note, _)| (note.kind, note.value));
    let values: SmallVec<[_; 4]> = values.collect();
    let together = values.len() > 1 && values.iter().all(|value| *value == values[0]);
    let mut shared = None;
    for (note, figure) in members {
        if note.kind != NoteKind::Rest {
            if note.kind != NoteKind::Heads {
                (figure.right, figure.after) =
                    (Glyph::NoteheadBlack.width(), Glyph::NoteheadBlack.width());
            }
            continue;
        }
        let way = (note.shares_staff && !together).then(|| way_of(note.stem));
        let symbol =
            shared.unwrap_or_else(|| clear_rest(note.value, way, &shaping.taken, staff_lines));
        shared = together.then_some(symbol);
        let bounds = shaping.ink.symbol(symbol, Role::Rest, note.span);
        shaping.taken.push(bounds);
        let Rect {
            left,
            top,
            right,
            bottom,
        } = bounds;
        *figure = Figure {
            left,
            right,
            before: left,
            after: right,
            top,
            bottom,
            stem_x: left.midpoint(right),
            ..*figure
        };
    }
}

/// A whole bar's rest at x = 0, clear of all notes of the other voices.
pub fn bar_rest(note: &Note, measure: &Measure, staff_lines: u8) -> Symbol {
    let others = measure
        .notes
        .iter()
        .filter(|other| matches!(other.kind, NoteKind::Heads | NoteKind::Rest));
    let positions = others.flat_map(|other| {
        other
            .heads
            .iter()
            .map(|head| head.position)
            .chain(other.heads.is_empty().then_some(0))
    });
    let boxes =
        positions.map(|position| Rect::new(0.0, y_of(position) - 0.5, 1.0, y_of(position) + 0.5));
    let taken = boxes.fold(Rect::NOTHING, Rect::union);
    let way = (!taken.is_nothing()).then(|| way_of(note.stem));
    clear_rest(NoteValue::plain(-2), way, &[taken], staff_lines)
}

/// Rests move by whole spaces, so that they keep their look against the lines.
fn clear_rest(value: NoteValue, way: Option<Way>, taken: &[Rect], staff_lines: u8) -> Symbol {
    // A whole rest hangs from the line over the middle, if there is one.
    let home = if value.halvings == -2 && staff_lines > 2 {
        -1.0
    } else {
        0.0
    };
    let at = |y: f32| Symbol::new(glyphs::rest(value, y.abs() > 2.0), Point::new(0.0, y));
    let Some(way) = way else { return at(home) };
    let near = way.edges(at(0.0).bounds()).0;
    let ground = taken
        .iter()
        .map(|rect| way.edges(*rect).1)
        .fold(f32::NEG_INFINITY, f32::max);
    let least = if home == 0.0 {
        1.0
    } else {
        1.0 + f32::from(way == Way::Up)
    };
    at((ground + REST_GAP - near)
        .ceil()
        .clamp(least, FURTHEST_REST)
        * way.sign())
}
