//! The signs on a note: articulations by its head, and ornaments, bowings and fermatas outside the staff.

use super::{Row, Set};
use crate::layout::arc::Arc;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::skyline::Way;
use crate::layout::staff::glyphs::{self, way_of};
use crate::layout::text;
use crate::page::metrics::{STEM_THICKNESS, THIN_BAR_LINE_THICKNESS};
use crate::page::{Glyph, Point, Role, Symbol, Text};
use crate::score::{Decoration, Stretch};
use crate::source::Span;
use crate::written::{LineKind, Mark, Note, NoteId};
use smallvec::SmallVec;

const CLEARANCE: f32 = 0.4;
const ROLL_WIDTH: f32 = 1.7;
const ROLL_HEIGHT: f32 = 0.65;
/// A breath or phrase mark stands so far before the next note.
const BEFORE_NEXT: f32 = 0.9;

/// On the side of the head, or of the stem where another voice has that.
fn head_side(note: &Note) -> Way {
    let stem = way_of(note.stem);
    if note.shares_staff {
        stem
    } else {
        stem.opposite()
    }
}

/// Dots and dashes lie inside slurs, and inside the staff in its spaces.
pub fn by_the_heads(row: Row, canvas: &mut Canvas) {
    for (_, set) in row.notes() {
        let decorations = &set.note.marks().decorations;
        let has = |wanted| {
            decorations
                .iter()
                .any(|&it| it == wanted || it == Decoration::Portato)
        };
        let way = head_side(set.note);
        let on_stem = set.note.has_stem() && way == way_of(set.note.stem);
        let x = if on_stem { set.stem_x() } else { set.centre() };
        for (decoration, glyph) in [
            (Decoration::Staccato, Glyph::ArticStaccatoAbove),
            (Decoration::Tenuto, Glyph::ArticTenutoAbove),
        ] {
            if !has(decoration) {
                continue;
            }
            let own = glyph.bounds();
            let ground = canvas
                .skyline
                .height(way, x - own.width() / 2.0, x + own.width() / 2.0);
            let mut height =
                ground.max(set.figure.end(way) * way.sign()) + CLEARANCE * 0.7 + own.height() / 2.0;
            if height < row.track.half_height() + 0.5 {
                height = (height - 0.5).ceil() + 0.5;
            }
            canvas.ink.centred(
                glyph,
                x,
                height * way.sign() - own.center().y,
                Role::Mark,
                set.note.span,
            );
            canvas.fix();
        }
    }
}

pub fn outside(row: Row, canvas: &mut Canvas) {
    for (id, set) in row.notes() {
        let mut decorations: SmallVec<[Decoration; 4]> =
            set.note.marks().decorations.iter().copied().collect();
        decorations.sort_by_key(|&decoration| rank(decoration));
        decorations.dedup();
        decorations.retain(|&mut decoration| !goes_without_saying(row, id, decoration));
        for decoration in decorations {
            let next = || {
                row.line
                    .x(row.tune.grid.at(id.bar, set.note.offset + set.note.length))
            };
            let x = match decoration {
                Decoration::Breath
                | Decoration::ShortPhrase
                | Decoration::MediumPhrase
                | Decoration::LongPhrase => next() - BEFORE_NEXT,
                _ => set.centre(),
            };
            add(canvas, decoration, x, side(decoration, set), set.note.span);
        }
    }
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

/// A word holds from the first note that has it, and a trill's line has its own sign.
fn goes_without_saying(row: Row, id: NoteId, decoration: Decoration) -> bool {
    let (staff, column) = (row.track.staff, row.track.figures[id].column);
    match decoration {
        Decoration::Legato | Decoration::Pizzicato => {
            let note = staff.note(id);
            let bar_before = id
                .bar
                .checked_sub(1)
                .map_or(&[][..], |bar| &staff.measures[bar].notes);
            let mut earlier = bar_before
                .iter()
                .chain(&staff.measures[id.bar].notes[..id.note])
                .rev();
            let before = earlier.find(|it| {
                (it.voice, it.layer) == (note.voice, note.layer) && !it.heads.is_empty()
            });
            before.is_some_and(|before| before.marks().decorations.contains(&decoration))
        }
        Decoration::Trill => {
            let mut lines = row.track.spanners.in_line(row.line);
            lines.any(|(from, to, line)| {
                line.kind == LineKind::Other(Stretch::Trill) && (from..to).contains(&column)
            })
        }
        _ => false,
    }
}

/// From the note outwards.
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

fn side(decoration: Decoration, set: Set) -> Way {
    match decoration {
        Decoration::Wedge | Decoration::Accent => head_side(set.note),
        Decoration::InvertedFermata => Way::Down,
        Decoration::Breath => Way::Up,
        _ if set.note.shares_staff => way_of(set.note.stem),
        _ => Way::Up,
    }
}

fn add(canvas: &mut Canvas, decoration: Decoration, x: f32, way: Way, span: Span) {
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
