//! Two columns side by side, as one slab for each page.

use std::ops::Range;

use super::flow::Flow;
use super::style::Style;
use crate::page::{Block, Point};

const GUTTER: f32 = 4.0;
/// A page that is too narrow for two of these has one column.
const NARROWEST: f32 = 28.0;
/// Kept free under a heading, against rounding.
const SLACK: f32 = 0.5;

/// Adds what `fill` sets in a column, `gap` under what is there. The columns of the last page are evened out.
pub fn add(flow: &mut Flow, gap: f32, fill: impl FnOnce(&mut Flow)) {
    let width = (flow.width - GUTTER) / 2.0;
    if width < NARROWEST {
        return fill(flow);
    }
    let mut column = Flow::new(&Style::endless(width), 1.0);
    column.height = flow.height;
    fill(&mut column);
    let (origins, _) = column.places();
    let top = |slab: usize| origins[slab] + column.slabs[slab].extent().0;
    let height = |slabs: Range<usize>| match slabs.clone().next_back() {
        Some(last) => origins[last] + column.slabs[last].extent().1 - top(slabs.start),
        None => 0.0,
    };

    // Where a column may end: after what belongs together, and anywhere in a run that is taller than a page.
    let mut ends = vec![0];
    for run in column.slabs.chunk_by(|above, _| above.keep_with_next) {
        let start = ends[ends.len() - 1];
        let end = start + run.len();
        ends.extend(if height(start..end) > flow.height {
            start + 1..=end
        } else {
            end..=end
        });
    }
    let (mut ends, mut room) = (&ends[..], flow.height - flow.places().1 - gap - SLACK);
    while ends.len() > 1 {
        let furthest = |from: usize| {
            let fitting = ends[from..].partition_point(|&end| height(ends[from]..end) <= room);
            from + fitting.saturating_sub(1)
        };
        let mut middle = furthest(0).max(usize::from(room >= flow.height));
        let last = furthest(middle);
        let sides = |middle: usize| [ends[0]..ends[middle], ends[middle]..ends[last]];
        if last + 1 == ends.len() {
            let taller = |middle| sides(middle).map(height).into_iter().fold(0.0, f32::max);
            let evenest = (1..=middle)
                .rev()
                .min_by(|&a, &b| taller(a).total_cmp(&taller(b)));
            middle = evenest.unwrap_or(middle);
        }
        let mut block = Block::default();
        for (slabs, x) in sides(middle).into_iter().zip([0.0, width + GUTTER]) {
            for index in slabs.clone() {
                let (slab, by) = (
                    &column.slabs[index],
                    Point::new(x, origins[index] - top(slabs.start)),
                );
                for item in slab.block.items() {
                    block.push(
                        item.shape.clone().transformed(slab.scale, by),
                        item.role,
                        item.span,
                    );
                }
            }
        }
        if last > 0 {
            let bottom = block.bounds().bottom.max(0.0);
            flow.push(block, (0.0, bottom), gap).ends_page = last + 1 < ends.len();
        }
        (ends, room) = (&ends[last..], flow.height);
    }
}
