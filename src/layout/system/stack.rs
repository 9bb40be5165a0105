//! The last pass: the staves of one line, stacked and joined.

use super::figures::Figures;
use super::joints::{Joint, Place};
use super::row::{Draw, Row};
use super::tune::Tune;
use crate::layout::across::spacing::Line;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::flow::{BarPlace, Flow, StaffPlace, System};
use crate::page::{Block, Point, Rect, Role};
use crate::score::GroupKind;

/// The least gap between the ink of two staves.
const STAFF_CLEARANCE: f32 = 1.0;
/// Under lyrics there is more, to show which staff they belong to.
const LYRICS_CLEARANCE: f32 = 1.4;
/// Fingerings count as part of their line but for this much, so that they lie nearer to it than to the next.
const FINGERING_OVERHANG: f32 = 1.0;
/// A bar line between staves stops this far from words in its way.
const WORD_CLEARANCE: f32 = 0.3;

/// Adds the line to the flow: as one block, or as several if it is taller than a page.
pub fn add<F: Draw>(flow: &mut Flow, tune: &Tune<F>, line: &Line) {
    let joints = joints(tune, line);
    let bars = bar_places(tune, line, &joints);
    let left = tune.margin(line.columns.start).width;
    let mut staves: Vec<(StaffPlace, Canvas)> = Vec::new();
    let mut top = 0.0;
    for (index, track) in tune.tracks.iter().enumerate() {
        if index > 0 && !track.figures.is_in(tune.grid.bars_of(line)) {
            continue;
        }
        let canvas = F::draw(
            Row {
                tune,
                track,
                line,
                bars: &bars,
                joints: &joints,
                left,
            },
            index == 0,
        );
        let (half, ink) = (track.half_height(), canvas.skyline.extent());
        let mut middle = staves.last().map_or(0.0, |(above, drawn)| {
            let sung = tune.written.staves[above.index].verses > 0;
            let clear = drawn.skyline.distance_to(&canvas.skyline)
                + if sung {
                    LYRICS_CLEARANCE
                } else {
                    STAFF_CLEARANCE
                };
            (above.middle + clear).max(above.bottom + F::ROW_GAP + half)
        });
        if !staves.is_empty() && middle + ink.1 + STAFF_CLEARANCE - top > flow.height {
            join(
                flow,
                tune,
                line,
                (&joints, &bars),
                std::mem::take(&mut staves),
            );
            middle = 0.0;
        }
        if staves.is_empty() {
            top = ink.0;
        }
        staves.push((
            StaffPlace {
                index,
                top: middle - half,
                middle,
                bottom: middle + half,
            },
            canvas,
        ));
    }
    join(flow, tune, line, (&joints, &bars), staves);
}

/// Each with its column and its left edge. The first opens the line.
fn joints<F>(tune: &Tune<F>, line: &Line) -> Vec<(usize, f32, Joint)> {
    let (grid, first, last) = (tune.grid, line.columns.start, line.columns.end);
    let joint = |column: usize, x, place| {
        (
            column,
            x,
            Joint::new(tune.written, grid.columns[column], place),
        )
    };
    let opening = joint(
        first - usize::from(grid.is_joint(first - 1)),
        tune.margin(first).width,
        Place::Opening,
    );
    let later = (first..=last).filter(|&column| grid.is_joint(column));
    let later = later.map(|column| {
        joint(
            column,
            line.x(column),
            if column == last {
                Place::Closing
            } else {
                Place::Middle
            },
        )
    });
    std::iter::once(opening).chain(later).collect()
}

fn bar_places<F>(tune: &Tune<F>, line: &Line, joints: &[(usize, f32, Joint)]) -> Vec<BarPlace> {
    let divide = |column: usize| {
        let joint = joints.get(joints.partition_point(|joint| joint.0 < column));
        joint.map_or(line.right, |(_, x, joint)| x + joint.divide)
    };
    let places = tune.grid.bars_of(line).map(|index| BarPlace {
        index,
        left: divide(tune.grid.joint(index)),
        right: divide(tune.grid.joint(index + 1)),
        span: tune.written.bars[index].span,
    });
    places.collect()
}

fn join<F: Figures>(
    flow: &mut Flow,
    tune: &Tune<F>,
    line: &Line,
    (joints, bars): (&[(usize, f32, Joint)], &[BarPlace]),
    staves: Vec<(StaffPlace, Canvas)>,
) {
    let mut ink = Ink::default();
    for pair in staves.windows(2) {
        let (upper, lower) = (pair[0].0, pair[1].0);
        let joined = tune.written.groups.iter().any(|group| {
            group.kind == GroupKind::BarLines
                && group.staves.contains(&upper.index)
                && group.staves.contains(&lower.index)
        });
        if joined && tune.written.staves[upper.index].verses == 0 {
            let words = words_between(pair);
            for (_, x, joint) in joints {
                let mut top = upper.bottom;
                for word in words
                    .iter()
                    .filter(|word| word.left < x + joint.width && *x < word.right)
                {
                    if word.top > top {
                        joint.draw_lines(&mut ink, *x, top, word.top);
                    }
                    top = top.max(word.bottom);
                }
                joint.draw_lines(&mut ink, *x, top.min(lower.top), lower.top);
            }
        }
    }
    let places: Vec<_> = staves.iter().map(|staff| staff.0).collect();
    tune.margin(line.columns.start)
        .draw(&mut ink, &places, F::IS_JOINED);
    let mut block = Block::default();
    for (place, canvas) in staves {
        canvas.ink.pour(&mut block, place.middle);
    }
    ink.pour(&mut block, 0.0);

    let last = places[places.len() - 1];
    let mut body = (places[0].top, last.bottom);
    if tune.written.staves[last.index].fingering.is_some() {
        body.1 = body.1.max(block.bounds().bottom - FINGERING_OVERHANG);
    }
    let gap = if tune.tracks.len() == 1 {
        F::SYSTEM_GAP.0
    } else {
        F::SYSTEM_GAP.1
    };
    let notes = line
        .columns
        .clone()
        .filter(|&column| !tune.grid.is_joint(column));
    let onsets = notes
        .map(|at| {
            (
                tune.grid.columns[at].bar,
                tune.grid.columns[at].offset,
                line.x(at),
            )
        })
        .collect();
    flow.push(block, body, gap).system = Some(System {
        bars: bars.to_vec(),
        staves: places,
        onsets,
    });
}

/// The boxes of the words and signs in the gap between two staves, from the top.
fn words_between(pair: &[(StaffPlace, Canvas)]) -> Vec<Rect> {
    let (top, bottom) = (pair[0].0.bottom, pair[1].0.top);
    let words = pair.iter().flat_map(|(place, canvas)| {
        let signs = canvas.ink.0.iter().filter(|item| {
            matches!(item.role, Role::Dynamic | Role::Mark) && item.symbol().is_some()
                || item.text().is_some()
        });
        signs.map(|item| {
            item.bounds()
                .moved(Point::new(0.0, place.middle))
                .grown(WORD_CLEARANCE)
        })
    });
    let mut words: Vec<_> = words
        .filter(|word| word.top > top && word.bottom < bottom)
        .collect();
    words.sort_by(|a, b| a.top.total_cmp(&b.top));
    words
}
