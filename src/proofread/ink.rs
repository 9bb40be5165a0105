//! Where the ink lies: inside the margins, and no symbol or word on another.

use super::fault::{Fault, Kind};
use crate::page::paint::Canvas;
use crate::page::{Block, Item, Page, Point, Rect, Role, Shape};

/// Half a staff line may stand in a margin. In points.
const MARGIN_SLACK: f32 = 1.0;
/// Two things that share less ink than this only touch. In square staff spaces.
const TOUCH: f32 = 0.025;
const PIXELS_PER_SPACE: f32 = 24.0;

pub fn outside(page: &Page, frame: Rect) -> Vec<Fault> {
    let frame = frame.grown(MARGIN_SLACK);
    let is_inside = |bounds: Rect| bounds.is_nothing() || frame.union(bounds) == frame;
    let strays = page
        .items()
        .filter(|item| !is_inside(item.bounds()) && item.role != Role::PageNumber);
    strays
        .map(|item| Fault {
            kind: Kind::Margin,
            span: item.span,
            what: format!("{} is outside the margins", name(&item)),
        })
        .collect()
}

pub fn overprints(page: &Page) -> Vec<Fault> {
    let space = page
        .blocks
        .iter()
        .map(|placed| placed.scale)
        .fold(f32::MAX, f32::min);
    let items = page
        .items()
        .map(|item| item.transformed(1.0 / space, Point::ZERO));
    let mut items: Vec<(Rect, Item)> = items.map(|item| (item.bounds(), item)).collect();
    items.sort_by(|a, b| a.0.left.total_cmp(&b.0.left));
    let mut faults = Vec::new();
    for (index, (bounds, item)) in items.iter().enumerate() {
        for (other_bounds, other) in items[index + 1..]
            .iter()
            .take_while(|other| other.0.left < bounds.right)
        {
            if bounds.intersects(*other_bounds)
                && !may_meet(item, other)
                && shared_ink(item, other) > TOUCH
            {
                let is_arc = |item: &Item| matches!(item.role, Role::Tie | Role::Slur);
                let kind = if is_arc(item) || is_arc(other) {
                    Kind::Crossing
                } else {
                    Kind::Overprint
                };
                let what = format!("{} and {} overprint", name(item), name(other));
                let span = if other.span.is_empty() {
                    item.span
                } else {
                    other.span
                };
                faults.push(Fault { kind, span, what });
            }
        }
    }
    faults
}

fn name(item: &Item) -> String {
    match &item.shape {
        Shape::Text(text, _) => format!("{:?} {:?}", item.role, text.as_str()),
        _ => format!("{:?}", item.role),
    }
}

/// Lines cross lines all over a page of music, and some signs are made of parts that join.
fn may_meet(a: &Item, b: &Item) -> bool {
    use Role::*;
    let is_line = |item: &Item| item.symbol().is_none() && item.text().is_none();
    let joins = |a: &Item, b: &Item| match (a.role, b.role) {
        (StaffLine, Tuplet | Annotation) => true,
        (StaffLine, _) => b.text().is_none(),
        (Stem | LedgerLine, NoteHead | GraceHead | Flag)
        | (Slash, Stem | Flag | Beam | LedgerLine) => true,
        (Fretboard, Fingering | Fretboard) => b.text().is_none(),
        // The syllables of a word that is set in one piece.
        (Lyric, Lyric) => {
            matches!((&a.shape, &b.shape), (Shape::Text(text, at), Shape::Text(_, next))
            if (at.x + text.width() - next.x).abs() < 0.01 && at.y == next.y)
        }
        (Bracket, Bracket | BarLine) | (Tie, Meter | Key) => true,
        // A unison shares its head, and its accidental and dots.
        (NoteHead, NoteHead) | (Accidental, Accidental) | (Dot, Dot) | (Rest, Rest)
            if a.shape == b.shape =>
        {
            true
        }
        // The pieces of a wavy line, or of a rest of many bars.
        (Mark, Mark) | (Rest, Rest) => {
            a.span == b.span
                && (is_line(a)
                    || a.symbol()
                        .zip(b.symbol())
                        .is_some_and(|(a, b)| a.glyph == b.glyph && a.at != b.at))
        }
        _ => false,
    };
    (is_line(a) && is_line(b)) || joins(a, b) || joins(b, a)
}

/// In square staff spaces. Two words may not even reach between each other's letters.
fn shared_ink(a: &Item, b: &Item) -> f32 {
    let (first, second) = (a.bounds(), b.bounds());
    let both = Rect::new(
        first.left.max(second.left),
        first.top.max(second.top),
        first.right.min(second.right),
        first.bottom.min(second.bottom),
    );
    let area = both.width() * both.height();
    if area <= TOUCH || (a.text().is_some() && b.text().is_some()) {
        return area;
    }
    let paint = |item: &Item| {
        let [width, height] =
            [both.width(), both.height()].map(|side| (side * PIXELS_PER_SPACE).ceil() as u16);
        let (mut canvas, mut block) = (Canvas::new(width, height), Block::default());
        block.push(item.shape.clone(), item.role, item.span);
        canvas.block(
            &block,
            both.top_left() * -PIXELS_PER_SPACE,
            PIXELS_PER_SPACE,
            |_| Some([0, 0, 0, u8::MAX]),
        );
        canvas.finish().rgba
    };
    let shared: u32 = paint(a)
        .into_iter()
        .zip(paint(b))
        .map(|(a, b)| u32::from(a.min(b)))
        .sum();
    shared as f32 / f32::from(u8::MAX) / PIXELS_PER_SPACE.powi(2)
}
