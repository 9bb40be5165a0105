//! The figures at their places, with their stems, beams and tremolos, and the rests of whole bars.

use smallvec::SmallVec;

use super::row::{Row, Set};
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::glyphs::{self, way_of};
use crate::layout::skyline::Way;
use crate::layout::staff::beam::{BEAM_PITCH, Pen, Stalk};
use crate::layout::staff::figures::{bar_rest, tremolo_strokes};
use crate::page::metrics::{BEAM_THICKNESS, H_BAR_THICKNESS, THIN_BAR_LINE_THICKNESS};
use crate::page::{Glyph, Path, Point, Role, Shape, Symbol};
use crate::score::{Decoration, Frac};
use crate::written::{NoteId, NoteKind};

/// Between the sign for several bars of rest and the bar lines.
const MANY_BARS_INSET: f32 = 1.5;
const MANY_BARS_NUMBER_Y: f32 = -3.5;
/// From the head to the middle of a tremolo's strokes, at least.
const TREMOLO_DISTANCE: f32 = 1.4;
/// Between the strokes of a tremolo and the two notes that it joins.
const TREMOLO_INSET: f32 = 0.5;

pub fn draw(row: Row, canvas: &mut Canvas) {
    let (figures, ink) = (&row.track.figures, &mut canvas.ink);
    for cluster in row.line.among(&figures.clusters, |cluster| cluster.column) {
        let by = Point::new(row.line.x(cluster.column), 0.0);
        ink.0.extend(
            figures.ink.0[cluster.ink.clone()]
                .iter()
                .map(|item| item.clone().transformed(1.0, by)),
        );
    }
    for (id, set) in row.notes() {
        if set.note.kind == NoteKind::BarRest {
            whole_bars(row, ink, id, set);
        } else if set.note.has_stem() && !set.figure.beamed {
            single(ink, set);
        }
        tremolo(row, ink, id, set);
    }
    for (_, _, (bar, notes)) in row.track.beams.in_line(row.line) {
        beam(row, ink, *bar, row.part_of(*bar, notes).collect());
    }
    canvas.fix();
}

fn pen(set: Set) -> Pen {
    Pen {
        way: way_of(set.note.stem),
        scale: 1.0,
    }
}

fn single(ink: &mut Ink, set: Set) {
    pen(set).single(ink, &set.figure.stalk(set.note, set.x));
}

fn beam(row: Row, ink: &mut Ink, bar: usize, mut sets: SmallVec<[Set; 8]>) {
    sets.retain(|set| set.note.has_stem() || set.note.kind == NoteKind::Rest);
    let first = sets.iter().position(|set| set.note.has_stem());
    let last = sets.iter().rposition(|set| set.note.has_stem());
    let sets = match first.zip(last) {
        Some((first, last)) if first < last => &sets[first..=last],
        Some((only, _)) => return single(ink, sets[only]),
        None => return,
    };
    let way = pen(sets[0]).way;
    let lead = row.tune.written.bars[bar].lead;
    let beat = row.track.staff.measures[bar]
        .time
        .map_or(Frac::ONE, |time| time.meter.beat().max(Frac::ONE));
    let stalks = sets.iter().enumerate().map(|(index, set)| {
        let stalk = Stalk {
            head: set.figure.end(way),
            ..set.figure.stalk(set.note, set.x)
        };
        if stalk.flags < 2 {
            return stalk;
        }
        let dotted = |index: usize| sets.get(index).is_some_and(|set| set.note.value.dots > 0);
        let (after_dot, before_dot) = (dotted(index.wrapping_sub(1)), dotted(index + 1));
        let on = |pulse: Frac| ((lead + set.note.offset) / pulse).is_whole();
        // A stub points to the dotted note; failing that, into the pulse that it belongs to.
        let stub_left = if after_dot == before_dot {
            !on(set.note.length * 2)
        } else {
            after_dot
        };
        Stalk {
            stub_left,
            starts_beat: on(beat) && sets.len() > 4,
            ..stalk
        }
    });
    let mut all: SmallVec<[Stalk; 8]> = SmallVec::new();
    for (stalk, set) in stalks.zip(sets) {
        // Grace notes keep the beam away, as rests do.
        let graces = set.figure.graces;
        if !all.is_empty() && !graces.is_nothing() {
            let head = way.edges(graces).1 * way.sign();
            all.extend([graces.left, graces.right].map(|x| Stalk {
                x: set.x + x,
                head,
                is_rest: true,
                ..stalk
            }));
        }
        all.push(stalk);
    }
    let _edge = pen(sets[0]).beamed(ink, &all);
}

fn whole_bars(row: Row, ink: &mut Ink, id: NoteId, set: Set) {
    let (staff, span) = (row.track.staff, set.note.span);
    let Some(count) = row.tune.written.bars[id.bar].bars_of_rest else {
        let rest = bar_rest(set.note, &staff.measures[id.bar], staff.lines);
        let at = Point::new(set.centre() - rest.bounds().center().x, rest.at.y);
        ink.symbol(Symbol { at, ..rest }, Role::Rest, span);
        return;
    };
    let (left, right) = row.inside(id.bar);
    let (left, right) = (left + MANY_BARS_INSET, right - MANY_BARS_INSET);
    ink.level(
        left,
        right,
        0.0,
        H_BAR_THICKNESS * BEAM_PITCH,
        Role::Rest,
        span,
    );
    for x in [left, right] {
        ink.upright(x, -1.0, 1.0, THIN_BAR_LINE_THICKNESS, Role::Rest, span);
    }
    for digit in glyphs::number(
        &count.to_string(),
        Glyph::TimeSig0,
        Point::new(set.centre(), MANY_BARS_NUMBER_Y),
    ) {
        ink.symbol(digit, Role::Rest, span);
    }
}

fn tremolo(row: Row, ink: &mut Ink, id: NoteId, set: Set) {
    // The middle of so many strokes on a note.
    let middle = |set: Set, way: Way, strokes: u8| {
        let distance = TREMOLO_DISTANCE + BEAM_PITCH * f32::from(strokes.saturating_sub(1)) / 2.0;
        let x = if set.note.has_stem() {
            set.stem_x()
        } else {
            set.centre()
        };
        Point::new(x, set.figure.end(way) + way.sign() * distance)
    };
    let way = way_of(set.note.stem);
    if let strokes @ 1.. = tremolo_strokes(set.note) {
        let glyph = [
            Glyph::Tremolo1,
            Glyph::Tremolo2,
            Glyph::Tremolo3,
            Glyph::Tremolo4,
        ][usize::from(strokes - 1)];
        ink.glyph(glyph, middle(set, way, strokes), Role::Slash, set.note.span);
    }
    for decoration in &set.note.marks().decorations {
        let Decoration::TremoloPair(strokes @ 1..=4) = *decoration else {
            continue;
        };
        let Some(before) = id
            .note
            .checked_sub(1)
            .and_then(|note| row.find(NoteId { note, ..id }))
        else {
            continue;
        };
        let inset = Point::new(TREMOLO_INSET, 0.0);
        let (from, to) = (
            middle(before, way, strokes) + inset,
            middle(set, way, strokes) - inset,
        );
        for stroke in (0..strokes).filter(|_| from.x < to.x) {
            let y = (f32::from(stroke) - f32::from(strokes - 1) / 2.0) * BEAM_PITCH;
            let [near, far] = [-0.5, 0.5].map(|side| Point::new(0.0, y + side * BEAM_THICKNESS));
            let corners = [from + near, to + near, to + far, from + far];
            ink.add(
                Shape::Fill(Path::through(corners).closed()),
                Role::Slash,
                set.note.span,
            );
        }
    }
}
