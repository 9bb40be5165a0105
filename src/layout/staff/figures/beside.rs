//! What stands to the left and right of a note and needs room there: arpeggios, slides, grace notes and words.

use smallvec::SmallVec;

use super::figure::{Figure, Members, Shaping};
use super::{accidentals, heads};
use crate::layout::arc::Arc;
use crate::layout::canvas::Ink;
use crate::layout::glyphs::{self, y_of};
use crate::layout::skyline::Way;
use crate::layout::staff::beam::{Pen, Stalk};
use crate::layout::text;
use crate::page::metrics::STEM_THICKNESS;
use crate::page::{Glyph, Point, Rect, Role, Symbol, Text};
use crate::score::{Decoration, Side};
use crate::written::{Mark, Measure, Note};

const GAP: f32 = 0.4;
pub const GRACE_SCALE: f32 = 0.62;
/// From one grace note's head to the next.
const GRACE_GAP: f32 = 0.35;
/// How far an arpeggio reaches past the outer heads.
const ARPEGGIO_OVERHANG: f32 = 0.6;
/// From where a slide starts to where it ends.
const SLIDE: Point = Point::new(1.3, -1.0);
/// The slash through a grace note's stem: its middle under the tip, and half of its run.
const SLASH_DEPTH: f32 = 0.95;
const SLASH: Point = Point::new(0.6, -0.45);

pub fn add(shaping: &mut Shaping, members: &mut Members, measure: &Measure) {
    let all = &*members;
    let having = |wanted| {
        all.iter()
            .filter(move |(note, _)| note.marks().decorations.contains(&wanted))
    };
    let (top, bottom) = having(Decoration::Arpeggio).fold(
        (f32::INFINITY, f32::NEG_INFINITY),
        |(top, bottom), (_, figure)| (top.min(figure.top), bottom.max(figure.bottom)),
    );
    if let Some((note, _)) = having(Decoration::Arpeggio).next() {
        to_the_left(shaping, |ink| arpeggio(ink, note, top, bottom));
    }
    for (note, figure) in having(Decoration::Slide) {
        let to = Point::new(0.0, figure.bottom + GAP / 2.0);
        to_the_left(shaping, |ink| {
            Arc::new(to - SLIDE, to, Way::Down).draw(ink, false, Role::Mark, note.span)
        });
    }
    for (note, figure) in members
        .iter_mut()
        .filter(|(note, _)| !note.marks().graces.is_empty())
    {
        let lower_voice = note.shares_staff && glyphs::way_of(note.stem) == Way::Down;
        figure.graces = to_the_left(shaping, |ink| graces(ink, note, Way::up_if(!lower_voice)));
    }
    let (note, figure) = &members[0];
    let here = &measure.marks[measure
        .marks
        .partition_point(|mark| mark.offset < note.offset)..];
    for mark in here.iter().take_while(|mark| mark.offset == note.offset) {
        let Mark::Words(side @ (Side::Left | Side::Right), words) = &mark.what else {
            continue;
        };
        let words = Text::new(words, text::BESIDE_NOTE);
        let baseline = figure.top.midpoint(figure.bottom) - words.bounds().center().y;
        let draw = |ink: &mut Ink| {
            ink.text(
                words,
                Point::new(0.0, baseline),
                Role::Annotation,
                mark.span,
            );
        };
        beside(shaping, *side == Side::Left, draw);
    }
}

fn to_the_left(shaping: &mut Shaping, draw: impl FnOnce(&mut Ink)) -> Rect {
    beside(shaping, true, draw)
}

/// Draws something anywhere along the staff, and moves it next to all that is there.
fn beside(shaping: &mut Shaping, left: bool, draw: impl FnOnce(&mut Ink)) -> Rect {
    let start = shaping.ink.0.len();
    draw(shaping.ink);
    let (own, others) = (shaping.ink.bounds_from(start), shaping.bounds());
    if own.is_nothing() {
        return own;
    }
    let ledger = if shaping.ledger_lines.is_empty() {
        0.0
    } else {
        heads::LEDGER_OVERHANG / 2.0
    };
    let x = if left {
        others.left.min(0.0) - GAP - ledger - own.right
    } else {
        others.right.max(0.0) + GAP + ledger - own.left
    };
    shaping.ink.transform_from(start, 1.0, Point::new(x, 0.0));
    let bounds = own.moved(Point::new(x, 0.0));
    shaping.taken.push(bounds);
    bounds
}

fn arpeggio(ink: &mut Ink, note: &Note, top: f32, bottom: f32) {
    let wiggle = Glyph::WiggleArpeggiatoUp;
    let count = ((bottom - top + 2.0 * ARPEGGIO_OVERHANG) / wiggle.advance()).ceil();
    let start = top.midpoint(bottom) + count * wiggle.advance() / 2.0;
    for index in 0..count as usize {
        let at = Point::new(0.0, start - index as f32 * wiggle.advance());
        ink.symbol(
            Symbol {
                turned: true,
                ..Symbol::new(wiggle, at)
            },
            Role::Mark,
            note.span,
        );
    }
}

fn graces(ink: &mut Ink, note: &Note, way: Way) {
    let marks = note.marks();
    let mut stalks: SmallVec<[Stalk; 4]> = SmallVec::new();
    let mut x = 0.0;
    for head in &marks.graces {
        let start = ink.0.len();
        let sign = accidentals::draw(ink, head, -accidentals::GAP * GRACE_SCALE, GRACE_SCALE);
        let symbol = Symbol::new(glyphs::head(head), Point::new(0.0, y_of(head.position)))
            .scaled(GRACE_SCALE);
        let bounds = ink.symbol(symbol, Role::GraceHead, head.span);
        let overhang = heads::ledger_lines(ink, &[symbol], head.span)
            .first()
            .map_or(0.0, |line| line.right - bounds.right);
        x += overhang / 2.0 - sign.left.min(0.0);
        ink.transform_from(start, 1.0, Point::new(x, 0.0));
        let root = symbol.locate(glyphs::stem_anchor(symbol.glyph, way));
        let figure = Figure {
            top: symbol.at.y,
            bottom: symbol.at.y,
            stem_root: root.y,
            ..Figure::default()
        };
        let stem_x = x + root.x + way.sign() * STEM_THICKNESS * GRACE_SCALE / 2.0;
        let flags = head.value.flags().max(1);
        stalks.push(Stalk {
            flags,
            extra: 0.0,
            is_rest: false,
            span: head.span,
            ..figure.stalk(note, stem_x)
        });
        x += bounds.right + overhang / 2.0 + GRACE_GAP;
    }
    let pen = Pen {
        way,
        scale: GRACE_SCALE,
    };
    let first = stalks[0];
    let tip = match stalks.len() {
        1 => pen.single(ink, &first),
        _ => pen.beamed(ink, &stalks)(first.x),
    };
    if marks.grace_slash {
        let middle = Point::new(first.x + STEM_THICKNESS, tip - way.sign() * SLASH_DEPTH);
        let half = Point::new(SLASH.x, -way.sign() * SLASH.y);
        ink.stroke(
            [middle - half, middle + half],
            STEM_THICKNESS,
            Role::Slash,
            first.span,
        );
    }
}
