//! The signs on a note: articulations by its head, and ornaments, bowings and fermatas outside the staff.

use super::row::{Row, Set};
use crate::layout::canvas::Canvas;
use crate::layout::glyphs::way_of;
use crate::layout::skyline::Way;
use crate::layout::system::decorations::{CLEARANCE, add, in_order, on_bar_lines};
use crate::page::{Glyph, Role};
use crate::score::{Decoration, Stretch};
use crate::written::{LineKind, Note, NoteId};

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
        let mut decorations = in_order(set.note);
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
    on_bar_lines(row, canvas);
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

fn side(decoration: Decoration, set: Set) -> Way {
    match decoration {
        Decoration::Wedge | Decoration::Accent => head_side(set.note),
        Decoration::InvertedFermata => Way::Down,
        Decoration::Breath => Way::Up,
        _ if set.note.shares_staff => way_of(set.note.stem),
        _ => Way::Up,
    }
}
