//! Accidentals, stacked in columns from the outside in.

use smallvec::SmallVec;

use super::figure::{Members, Shaping};
use crate::layout::canvas::Ink;
use crate::layout::glyphs::{self, y_of};
use crate::page::{Glyph, Point, Rect, Role, Symbol};
use crate::written::Head;

/// Before a head, and between two accidentals.
pub const GAP: f32 = 0.22;
/// Accidentals this many steps apart, or fewer, never share a column.
const SIXTH: i8 = 5;

pub fn stack(shaping: &mut Shaping, members: &mut Members) {
    let heads = members.iter().flat_map(|&(note, _)| &note.heads);
    let mut heads: SmallVec<[&Head; 4]> = heads.filter(|head| head.accidental.is_some()).collect();
    heads.sort_by_key(|head| (head.position, head.accidental));
    heads.dedup_by_key(|head| (head.position, head.accidental));
    let mut placed: SmallVec<[(i8, Rect); 4]> = SmallVec::new();
    let mut left = &heads[..];
    let mut from_top = true;
    while let Some(head) = if from_top {
        left.split_off_last()
    } else {
        left.split_off_first()
    } {
        from_top = !from_top;
        let own = signs(head, 0.0, 1.0)
            .map(Symbol::bounds)
            .fold(Rect::NOTHING, Rect::union);
        let is_level = |other: &&Rect| other.top < own.bottom && own.top < other.bottom;
        let notes = shaping
            .taken
            .iter()
            .filter(is_level)
            .map(|other| other.left - GAP);
        let lines = shaping
            .ledger_lines
            .iter()
            .filter(is_level)
            .map(|line| line.left - GAP / 2.0);
        let mut right = notes.chain(lines).fold(-GAP, f32::min);
        // The nearest place that is free, which may be to the right of one already placed.
        let rivals = placed.iter().filter(|(position, other)| {
            (position - head.position).abs() <= SIXTH || is_level(&other)
        });
        for (_, other) in rivals {
            if other.left - GAP < right && right + own.left < other.right + GAP {
                right = other.left - GAP;
            }
        }
        let bounds = draw(shaping.ink, head, right, 1.0);
        placed.insert(
            placed.partition_point(|(_, other)| other.right >= bounds.right),
            (head.position, bounds),
        );
    }
    for (note, figure) in members {
        // A tie stops short of an accidental in its way.
        for head in note.heads.iter().filter(|head| head.tied_back) {
            let near = placed
                .iter()
                .filter(|(position, _)| (position - head.position).abs() <= 2);
            figure.before = near
                .map(|(_, bounds)| bounds.left)
                .fold(figure.before, f32::min);
        }
    }
    shaping
        .taken
        .extend(placed.into_iter().map(|(_, bounds)| bounds));
}

/// A head's accidental, if it has one, ending at `right`.
pub fn draw(ink: &mut Ink, head: &Head, right: f32, scale: f32) -> Rect {
    let boxes =
        signs(head, right, scale).map(|symbol| ink.symbol(symbol, Role::Accidental, head.span));
    boxes.fold(Rect::NOTHING, Rect::union)
}

/// From right to left.
fn signs(head: &Head, mut right: f32, scale: f32) -> impl Iterator<Item = Symbol> {
    let bracket = |glyph| head.bracketed.then_some(glyph);
    let glyphs = head.accidental.map(|sign| {
        [
            bracket(Glyph::AccidentalParensRight),
            Some(glyphs::accidental(sign)),
            bracket(Glyph::AccidentalParensLeft),
        ]
    });
    glyphs.into_iter().flatten().flatten().map(move |glyph| {
        let at = Point::new(right - glyph.bounds().right * scale, y_of(head.position));
        right -= (glyph.width() + GAP / 4.0) * scale;
        Symbol::new(glyph, at).scaled(scale)
    })
}
