//! The numbers and brackets of tuplets.

use super::row::{Row, Set};
use crate::layout::canvas::Canvas;
use crate::layout::glyphs::{self, way_of};
use crate::layout::skyline::Way;
use crate::page::metrics::TUPLET_BRACKET_THICKNESS;
use crate::page::{Glyph, Point, Role, Symbol};

const NUMBER_SCALE: f32 = 0.85;
const CLEARANCE: f32 = 0.4;
const HOOK: f32 = 0.65;
/// Between the number and its bracket.
const NUMBER_GAP: f32 = 0.35;
const STEEPEST: f32 = 0.2;
/// The bracket is fitted to the skyline in pieces of this width.
const PIECE: f32 = 0.5;

pub fn draw(row: Row, canvas: &mut Canvas) {
    for (_, _, (bar, tuplet)) in row.track.tuplets.in_line(row.line) {
        let mut sets = row.part_of(*bar, &tuplet.notes);
        let Some(first) = sets.next() else { continue };
        let last = sets.last().unwrap_or(first);
        let way = Way::up_if(tuplet.above);
        let span = first.note.span.to(last.note.span);
        let on_stems = |set: Set| set.note.has_stem() && way_of(set.note.stem) == way;
        let (left, right) = match tuplet.bracket || !on_stems(first) {
            true => (
                first.x + first.figure.left - NUMBER_GAP / 2.0,
                last.x + last.figure.right + NUMBER_GAP / 2.0,
            ),
            false => (first.stem_x(), last.stem_x()),
        };
        let figures = tuplet.number.to_string();
        let digit = Glyph::Tuplet0.digit(3).bounds();
        let (half_width, half_height) = (
            glyphs::number_width(&figures, Glyph::Tuplet0) * NUMBER_SCALE / 2.0,
            digit.height() * NUMBER_SCALE / 2.0,
        );
        let middle = left.midpoint(right);
        let ground = |left: f32, right: f32| {
            canvas
                .skyline
                .height(way, left, right)
                .max(row.track.half_height() - CLEARANCE / 2.0)
        };
        let mut height = ground(middle - half_width, middle + half_width) + CLEARANCE + half_height;
        let gap = half_width + NUMBER_GAP;
        if tuplet.bracket && right - left > 2.0 * gap {
            let rise = ground(right - 2.0 * HOOK, right) - ground(left, left + 2.0 * HOOK);
            let slope = (rise / (right - left)).clamp(-STEEPEST, STEEPEST);
            let pieces = (0..((right - left) / PIECE).ceil() as usize)
                .map(|piece| left + piece as f32 * PIECE);
            let needs =
                pieces.map(|x| ground(x, x + PIECE) + CLEARANCE + HOOK - slope * (x - middle));
            height = needs.fold(height, f32::max);
            let at = |x: f32, drop: f32| {
                Point::new(x, (height + slope * (x - middle) - drop) * way.sign())
            };
            for (end, inner) in [(left, middle - gap), (right, middle + gap)] {
                canvas.ink.stroke(
                    [at(end, HOOK), at(end, 0.0), at(inner, 0.0)],
                    TUPLET_BRACKET_THICKNESS * NUMBER_SCALE,
                    Role::Tuplet,
                    span,
                );
            }
        }
        let centre = Point::new(
            middle,
            height * way.sign() - digit.center().y * NUMBER_SCALE,
        );
        for digit in glyphs::number(&figures, Glyph::Tuplet0, Point::ZERO) {
            let at = centre + digit.at * NUMBER_SCALE;
            canvas.ink.symbol(
                Symbol {
                    at,
                    ..digit.scaled(NUMBER_SCALE)
                },
                Role::Tuplet,
                span,
            );
        }
        canvas.fix();
    }
}
