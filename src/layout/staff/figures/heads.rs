//! The heads of one note or chord, with their ledger lines and dots.

use smallvec::SmallVec;

use super::figure::{Figure, Members, Shaping};
use crate::layout::canvas::Ink;
use crate::layout::glyphs::{self, way_of, y_of};
use crate::layout::skyline::Way;
use crate::page::metrics::{LEDGER_LINE_EXTENSION, LEDGER_LINE_THICKNESS, STEM_THICKNESS};
use crate::page::{Glyph, Point, Rect, Role, Shape, Symbol};
use crate::source::Span;
use crate::written::{Note, NoteKind};

/// A little less than the font suggests, so that close notes keep their own lines.
pub const LEDGER_OVERHANG: f32 = 0.75 * LEDGER_LINE_EXTENSION;
const FIRST_LEDGER_LINE: i8 = 6;
const DOT_GAP: f32 = 0.35;
const DOT_PITCH: f32 = 0.65;

pub type Heads = SmallVec<[Symbol; 4]>;

/// From the lowest. Of two heads a second apart, the one nearer to the stem's tip goes across the stem.
pub fn arrange(note: &Note, figure: &mut Figure) -> Heads {
    let way = way_of(note.stem);
    let symbol = |head| Symbol::new(glyphs::head(head), Point::new(0.0, y_of(head.position)));
    let mut heads: Heads = note.heads.iter().map(symbol).collect();
    let Some(&root) = (if way == Way::Up {
        heads.first()
    } else {
        heads.last()
    }) else {
        return heads;
    };
    let width = root.glyph.bounds().right;
    let across = (width - STEM_THICKNESS / 2.0) * -way.sign();
    let mut last_in_line = f32::INFINITY;
    for step in 0..heads.len() {
        let index = if way == Way::Up {
            step
        } else {
            heads.len() - 1 - step
        };
        let head = &mut heads[index];
        if (head.at.y - last_in_line).abs() < 1.0 {
            head.at.x = across;
            last_in_line = f32::INFINITY;
        } else {
            last_in_line = head.at.y;
            if way == Way::Up {
                head.at.x = width - head.glyph.bounds().right;
            }
        }
    }
    let all = heads
        .iter()
        .map(|head| head.bounds())
        .fold(Rect::NOTHING, Rect::union);
    let anchor = glyphs::stem_anchor(root.glyph, way);
    *figure = Figure {
        left: 0.0,
        right: width,
        crowded: all.width() > width * 1.5,
        before: all.left,
        after: all.right,
        top: heads[heads.len() - 1].at.y,
        bottom: heads[0].at.y,
        stem_x: anchor.x + way.sign() * STEM_THICKNESS / 2.0,
        stem_root: root.at.y + anchor.y,
        ..*figure
    };
    heads
}

/// Each line is as wide as the heads on it and beyond it. Returns their boxes.
pub fn ledger_lines(ink: &mut Ink, heads: &[Symbol], span: Span) -> SmallVec<[Rect; 4]> {
    let mut lines = SmallVec::new();
    for way in [Way::Up, Way::Down] {
        for position in (FIRST_LEDGER_LINE..i8::MAX).step_by(2) {
            let height = -y_of(position);
            let beyond = heads.iter().filter(|head| head.at.y * way.sign() >= height);
            let covered = beyond
                .map(|head| head.bounds())
                .fold(Rect::NOTHING, Rect::union);
            if covered.is_nothing() {
                break;
            }
            let (y, half, overhang) = (
                height * way.sign(),
                LEDGER_LINE_THICKNESS / 2.0,
                LEDGER_OVERHANG * heads[0].scale.x,
            );
            let line = Rect::new(
                covered.left - overhang,
                y - half,
                covered.right + overhang,
                y + half,
            );
            ink.add(Shape::Rule(line), Role::LedgerLine, span);
            lines.push(line);
        }
    }
    lines
}

/// In one column after all heads, each in a space of its own.
pub fn dots(shaping: &mut Shaping, members: &mut Members) {
    let heads_end = members
        .iter()
        .filter(|(note, _)| note.kind == NoteKind::Heads)
        .map(|(_, figure)| figure.after);
    let heads_end = heads_end.fold(0.0, f32::max);
    // For each dot so far: its space, and the position and left edge of its head.
    let mut dotted: SmallVec<[(i8, i8, f32); 4]> = SmallVec::new();
    for (note, figure) in members {
        let mut wanted: SmallVec<[(i8, u8, Span); 4]> = SmallVec::new();
        if note.kind == NoteKind::Rest && note.value.dots > 0 {
            let middle = -figure.top.midpoint(figure.bottom) * 2.0;
            wanted.push((middle.round() as i8 | 1, note.value.dots, note.span));
        }
        let lower_voice = note.shares_staff && way_of(note.stem) == Way::Down;
        let mut heads: SmallVec<[_; 4]> = note
            .heads
            .iter()
            .filter(|head| head.value.dots > 0)
            .collect();
        if !lower_voice {
            heads.reverse();
        }
        // A head in a space has first claim on it.
        heads.sort_by_key(|head| head.position % 2 == 0);
        for head in heads {
            let shared = dotted
                .iter()
                .find(|dot| (dot.1, dot.2) == (head.position, figure.left));
            let first = if lower_voice { -1 } else { 1 };
            let tries = [
                0,
                first,
                -first,
                -2 * first,
                2 * first,
                3 * first,
                -3 * first,
            ]
            .map(|step| head.position + step);
            let is_free = |space: &i8| space % 2 != 0 && dotted.iter().all(|dot| dot.0 != *space);
            if let (None, Some(space)) = (shared, tries.into_iter().find(is_free)) {
                dotted.push((space, head.position, figure.left));
                wanted.push((space, head.value.dots, head.span));
            }
        }
        let dot =
            |x: f32, space: i8| Symbol::new(Glyph::AugmentationDot, Point::new(x, y_of(space)));
        let mut x = DOT_GAP
            + if note.kind == NoteKind::Rest {
                figure.right
            } else {
                heads_end
            };
        // A flag may hang down into their way.
        for taken in &shaping.taken {
            if wanted
                .iter()
                .any(|&(space, ..)| dot(x, space).bounds().intersects(*taken))
            {
                x = taken.right + DOT_GAP / 2.0;
            }
        }
        for (space, count, span) in wanted {
            for index in 0..count {
                let bounds = shaping.ink.symbol(
                    dot(x + DOT_PITCH * f32::from(index), space),
                    Role::Dot,
                    span,
                );
                figure.after = figure.after.max(bounds.right);
                shaping.taken.push(bounds);
            }
        }
    }
}
