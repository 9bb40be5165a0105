//! Reads the value of each head from its shape, its stem's flags and beams, and its dots.

use super::staff::{NEAR, boxes, having, symbols};
use crate::page::{Block, Glyph, Item, Point, Rect, Role, Segment, Shape, Symbol};
use crate::score::Frac;

/// No dot stands further than this after its head, in staff spaces.
const DOT_REACH: f32 = 3.5;
/// The dots of one note are no further apart than this.
const DOT_GAP: f32 = 0.9;
/// Heads this close stand side by side in one chord, or in two voices.
const SIDE_BY_SIDE: f32 = 1.45;

/// For each head, the lengths in quarter notes that it can be read as. It has two where voices share a head or a dot,
/// and none if it lacks a stem that it needs.
pub fn read(block: &Block, heads: &[Symbol]) -> Vec<Vec<Frac>> {
    let stems: Vec<Rect> = boxes(block, Role::Stem).collect();
    let flags: Vec<Symbol> = symbols(block, Role::Flag).collect();
    let beams: Vec<(Rect, &Item)> = having(block, Role::Beam)
        .map(|beam| (beam.bounds(), beam))
        .collect();
    let halvings = |stem: Rect| {
        let flag = flags.iter().find(|flag| {
            (flag.at.x - stem.left).abs() < 2.0 * NEAR && flag.bounds().intersects(stem.grown(NEAR))
        });
        let crossing = beams
            .iter()
            .filter(|(bounds, beam)| bounds.intersects(stem) && crosses(beam, stem));
        flag.map_or(0, |flag| flag_count(flag.glyph)) + crossing.count()
    };
    let halvings: Vec<usize> = stems.iter().copied().map(halvings).collect();
    let stems_of = |head: &Symbol| {
        (0..stems.len())
            .filter(|&index| touches(stems[index], *head))
            .collect()
    };
    let stems_of: Vec<Vec<usize>> = heads.iter().map(stems_of).collect();
    let dots = dots(block, heads, &stems_of);

    let values = heads
        .iter()
        .zip(&stems_of)
        .zip(&dots)
        .map(|((head, stems), dots)| {
            let plain: Vec<Frac> = match head_value(head.glyph) {
                long if long > Frac::whole(2) => vec![long],
                value => stems
                    .iter()
                    .map(|&stem| value / Frac::whole(1 << halvings[stem].min(16)))
                    .collect(),
            };
            let dotted = |value: Frac| {
                dots.iter()
                    .map(move |&dots| value * (Frac::whole(2) - Frac::new(1, 1 << dots.min(8))))
            };
            plain.into_iter().flat_map(dotted).collect()
        });
    values.collect()
}

fn head_value(glyph: Glyph) -> Frac {
    use Glyph::*;
    Frac::whole(match glyph {
        NoteheadDoubleWholeSquare => 16,
        NoteheadDoubleWhole => 8,
        NoteheadWhole
        | NoteheadXWhole
        | NoteheadDiamondWhole
        | NoteheadTriangleUpWhole
        | NoteheadSlashWhiteWhole => 4,
        NoteheadHalf
        | NoteheadXHalf
        | NoteheadDiamondHalf
        | NoteheadTriangleUpHalf
        | NoteheadSlashWhiteHalf => 2,
        _ => 1,
    })
}

/// SMuFL lists the flags in pairs, up and down, from the eighth note's.
fn flag_count(flag: Glyph) -> usize {
    (flag.code_point() as usize).saturating_sub(Glyph::Flag8thUp.code_point() as usize) / 2 + 1
}

fn touches(stem: Rect, head: Symbol) -> bool {
    let (bounds, x) = (head.bounds(), stem.center().x);
    let at_side = (x - bounds.left).abs().min((x - bounds.right).abs()) < 0.13;
    at_side && stem.top < bounds.bottom + NEAR && stem.bottom > bounds.top - NEAR
}

/// Whether the stem reaches the beam where the beam passes it.
fn crosses(beam: &Item, stem: Rect) -> bool {
    let Shape::Fill(path) = &beam.shape else {
        return true;
    };
    let corners = path.0.iter().filter_map(|segment| match *segment {
        Segment::Move(corner) | Segment::Line(corner) => Some(corner),
        _ => None,
    });
    let corners: Vec<Point> = corners.collect();
    let x = stem.center().x;
    let mut edges = corners.iter().zip(corners.iter().cycle().skip(1));
    edges.any(|(a, b)| {
        let y = a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x);
        (a.x - b.x).abs() > NEAR && stem.grown(NEAR).contains(Point::new(x, y))
    })
}

/// For each head, the numbers of dots that it can be read with.
fn dots(block: &Block, heads: &[Symbol], stems_of: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut dots: Vec<Point> = symbols(block, Role::Dot).map(|dot| dot.at).collect();
    dots.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
    dots.dedup();
    let rests: Vec<Rect> = boxes(block, Role::Rest).collect();
    let in_one_chord =
        |a: usize, b: usize| a == b || (!stems_of[a].is_empty() && stems_of[a] == stems_of[b]);

    let mut counts = vec![vec![0]; heads.len()];
    for row in dots.chunk_by(|a, b| a.y == b.y && b.x - a.x < DOT_GAP) {
        let owners = owners(row[0], heads);
        let Some(&first) = owners.first() else {
            continue;
        };
        let between = Rect::between(heads[first].at, row[0]).grown(0.5);
        let rest_may_own = rests.iter().any(|rest| rest.intersects(between));
        let is_certain = !rest_may_own
            && owners
                .iter()
                .all(|&other| in_one_chord(first, other) && stems_of[other].len() < 2);
        for (head, counts) in counts.iter_mut().enumerate() {
            if is_certain && owners.contains(&head) {
                counts.retain(|&count| count != 0);
            }
            if owners.iter().any(|&owner| in_one_chord(owner, head)) {
                counts.push(row.len());
            }
        }
    }
    counts
}

/// The heads that a dot can belong to: those just before it, at its height or on the lines beside its space.
fn owners(dot: Point, heads: &[Symbol]) -> Vec<usize> {
    let distance = |index: usize| dot.x - heads[index].at.x;
    let is_level = |index: usize| (heads[index].at.y - dot.y).abs() < 0.5 + NEAR;
    let before =
        || (0..heads.len()).filter(|&index| (0.5..DOT_REACH + 1.0).contains(&distance(index)));
    let nearest = before()
        .filter(|&index| (heads[index].at.y - dot.y).abs() < 2.0)
        .map(distance)
        .fold(f32::MAX, f32::min);
    before()
        .filter(|&index| is_level(index) && distance(index) < nearest + 2.0 * SIDE_BY_SIDE - 1.0)
        .collect()
}
