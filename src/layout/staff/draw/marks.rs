//! The signs on a note: articulations by its head, and ornaments, bowings and fermatas outside the staff.

use super::{Row, Set};
use crate::layout::arc::Arc;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::skyline::Way;
use crate::layout::staff::glyphs::way_of;
use crate::layout::text;
use crate::page::metrics::{STEM_THICKNESS, THIN_BAR_LINE_THICKNESS};
use crate::page::{Glyph, Point, Role, Text};
use crate::score::Decoration;
use crate::source::Span;
use crate::written::{Mark, Note};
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
    use Decoration::*;
    let either = |above, below| if way == Way::Up { above } else { below };
    let glyph = match decoration {
        Accent => either(Glyph::ArticAccentAbove, Glyph::ArticAccentBelow),
        Wedge => either(
            Glyph::ArticStaccatissimoAbove,
            Glyph::ArticStaccatissimoBelow,
        ),
        Marcato => either(Glyph::ArticMarcatoAbove, Glyph::ArticMarcatoBelow),
        Fermata | InvertedFermata => either(Glyph::FermataAbove, Glyph::FermataBelow),
        Snap => either(
            Glyph::PluckedSnapPizzicatoAbove,
            Glyph::PluckedSnapPizzicatoBelow,
        ),
        Breath => Glyph::BreathMarkComma,
        Trill => Glyph::OrnamentTrill,
        Turn => Glyph::OrnamentTurn,
        InvertedTurn | SlashedInvertedTurn => Glyph::OrnamentTurnInverted,
        SlashedTurn => Glyph::OrnamentTurnSlash,
        UpperMordent => Glyph::OrnamentShortTrill,
        LowerMordent => Glyph::OrnamentMordent,
        UpBow => Glyph::StringsUpBow,
        DownBow => Glyph::StringsDownBow,
        Plus => Glyph::PluckedLeftHandPizzicato,
        Open => Glyph::StringsHarmonic,
        Thumb => Glyph::StringsThumbPosition,
        Finger(finger) => Glyph::Fingering0.digit(finger.min(5).into()),
        Roll => {
            let [from, to] = [-0.5, 0.5].map(|side| Point::new(x + side * ROLL_WIDTH, 0.0));
            return Arc {
                from,
                to,
                way,
                height: ROLL_HEIGHT,
            }
            .draw(ink, false, Role::Mark, span);
        }
        Pizzicato | Legato => {
            let words = Text::new(
                if decoration == Legato {
                    "legato"
                } else {
                    "pizz."
                },
                text::ANNOTATION,
            );
            ink.text(
                words,
                Point::new(x - Glyph::NoteheadBlack.width() / 2.0, 0.0),
                Role::Mark,
                span,
            );
            return;
        }
        // These are drawn with the note itself, or with the dynamics.
        Staccato | Portato | Tenuto | Sforzando | Slide | Arpeggio | Tremolo(_)
        | TremoloPair(_) | Stemless => return,
        ShortPhrase | MediumPhrase | LongPhrase => return,
    };
    let bounds = ink
        .centred(glyph, x, 0.0, Role::Mark, span)
        .grown(CLEARANCE);
    if decoration == SlashedInvertedTurn {
        ink.upright(
            x,
            bounds.top,
            bounds.bottom,
            STEM_THICKNESS,
            Role::Slash,
            span,
        );
    }
}
