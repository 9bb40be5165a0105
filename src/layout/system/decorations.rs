//! Ornaments, bowings, fermatas and the like, stacked outside a row.

use smallvec::SmallVec;

use super::figures::Figures;
use super::row::Row;
use crate::layout::arc::Arc;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::skyline::Way;
use crate::layout::{glyphs, text};
use crate::page::metrics::{STEM_THICKNESS, THIN_BAR_LINE_THICKNESS};
use crate::page::{Glyph, Point, Role, Symbol, Text};
use crate::score::Decoration;
use crate::source::Span;
use crate::written::{Mark, Note};

pub const CLEARANCE: f32 = 0.4;
const ROLL_WIDTH: f32 = 1.7;
const ROLL_HEIGHT: f32 = 0.65;

/// Each once, from the note outwards.
pub fn in_order(note: &Note) -> SmallVec<[Decoration; 4]> {
    let mut decorations: SmallVec<_> = note.marks().decorations.iter().copied().collect();
    decorations.sort_by_key(|&decoration| rank(decoration));
    decorations.dedup();
    decorations
}

fn rank(decoration: Decoration) -> u8 {
    match decoration {
        Decoration::Wedge => 0,
        Decoration::Accent | Decoration::Marcato => 1,
        Decoration::Finger(_) | Decoration::Open | Decoration::Thumb => 2,
        Decoration::UpBow | Decoration::DownBow => 4,
        Decoration::Fermata | Decoration::InvertedFermata => 5,
        Decoration::Pizzicato | Decoration::Legato => 6,
        _ => 3,
    }
}

pub fn on_bar_lines(row: Row<impl Figures>, canvas: &mut Canvas) {
    for &(column, mark) in row.marks() {
        if let Mark::OnBarLine(decoration) = mark.what {
            let joint = row.joints.iter().find(|joint| joint.0 == column);
            let x = joint.map_or(row.line.x(column), |(_, x, joint)| x + joint.divide);
            add(
                canvas,
                decoration,
                x,
                Way::up_if(decoration != Decoration::InvertedFermata),
                mark.span,
            );
        }
    }
}

pub fn add(canvas: &mut Canvas, decoration: Decoration, x: f32, way: Way, span: Span) {
    let phrase = match decoration {
        Decoration::ShortPhrase => Some(-1.0),
        Decoration::MediumPhrase => Some(0.0),
        Decoration::LongPhrase => Some(1.0),
        _ => None,
    };
    if let Some(bottom) = phrase {
        canvas
            .ink
            .upright(x, -2.0, bottom, THIN_BAR_LINE_THICKNESS, Role::Mark, span);
        canvas.fix();
    } else {
        sign(&mut canvas.ink, decoration, x, way, span);
        canvas.stack(way, CLEARANCE);
    }
}

/// Centred on `x`, at any height.
fn sign(ink: &mut Ink, decoration: Decoration, x: f32, way: Way, span: Span) {
    if let Some(symbol) = glyphs::decoration(decoration, way) {
        let at = Point::new(x - symbol.bounds().center().x, 0.0);
        let bounds = ink
            .symbol(Symbol { at, ..symbol }, Role::Mark, span)
            .grown(CLEARANCE);
        if decoration == Decoration::SlashedInvertedTurn {
            ink.upright(
                x,
                bounds.top,
                bounds.bottom,
                STEM_THICKNESS,
                Role::Slash,
                span,
            );
        }
    } else if decoration == Decoration::Roll {
        let [from, to] = [-0.5, 0.5].map(|side| Point::new(x + side * ROLL_WIDTH, 0.0));
        Arc {
            from,
            to,
            way,
            height: ROLL_HEIGHT,
        }
        .draw(ink, false, Role::Mark, span);
    } else if let Decoration::Pizzicato | Decoration::Legato = decoration {
        let words = if decoration == Decoration::Legato {
            "legato"
        } else {
            "pizz."
        };
        let at = Point::new(x - Glyph::NoteheadBlack.width() / 2.0, 0.0);
        ink.text(Text::new(words, text::ANNOTATION), at, Role::Mark, span);
    }
}
