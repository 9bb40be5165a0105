//! Tunes as one endless column. Sizes are in staff spaces.

use std::ops::Range;
use std::sync::Arc;

use super::{Request, Tune};
use crate::layout::{self, Slab, Style};
use crate::written::Written;

const BETWEEN_TUNES: f32 = 6.0;

#[derive(Default)]
pub struct Strip {
    pub request: Request,
    /// From the top.
    pub rows: Vec<Row>,
    pub tunes: Vec<Tune>,
    pub has_failed: bool,
}

/// A system, a heading or a line of words, at its place.
pub struct Row {
    pub slab: Slab,
    /// Where its block's y = 0 lies.
    pub origin: f32,
    pub top: f32,
    pub bottom: f32,
}

impl Strip {
    pub fn of(request: Request) -> Self {
        let mut strip = Self::default();
        let style = Style {
            height: request.height,
            ..Style::endless(request.width)
        };
        for song in &request.songs {
            let mut written = Written::of(&song.score);
            // On a screen the reader chooses the size.
            written.scale = None;
            let flow = layout::engrave(&written, &style);
            let first = strip.rows.len();
            let start = (strip.rows.last()).map_or(0.0, |last| last.bottom + BETWEEN_TUNES);
            let (origins, _) = flow.places();
            let row = |(slab, origin): (Slab, f32)| {
                let (origin, (top, bottom)) = (start + origin, slab.extent());
                Row {
                    slab,
                    origin,
                    top: origin + top,
                    bottom: origin + bottom,
                }
            };
            strip
                .rows
                .extend(flow.slabs.into_iter().zip(origins).map(row));
            strip
                .tunes
                .push(Tune::new(Arc::clone(song), written, &strip.rows, first));
        }
        Self { request, ..strip }
    }

    pub(super) fn failed(request: Request) -> Self {
        Self {
            request,
            has_failed: true,
            ..Self::default()
        }
    }

    pub fn height(&self) -> f32 {
        self.rows.last().map_or(0.0, |last| last.bottom)
    }

    /// Those with any ink between two heights.
    pub fn rows_within(&self, heights: Range<f32>) -> Range<usize> {
        let first = self.rows.partition_point(|row| row.bottom <= heights.start);
        first..first.max(self.rows.partition_point(|row| row.top < heights.end))
    }

    /// The rows that fit whole on a screen that starts with `first`; at least that one. A title goes with its music.
    pub fn page_from(&self, first: usize, height: f32) -> Range<usize> {
        let Some(top) = self.rows.get(first).map(|row| row.top) else {
            return first..first;
        };
        let fitting = self.rows.partition_point(|row| row.bottom <= top + height);
        let may_end = |&end: &usize| {
            let last = &self.rows[end - 1].slab;
            end == self.rows.len() || last.system.is_some() || !last.keep_with_next
        };
        first
            ..(first + 1..=fitting)
                .rfind(may_end)
                .unwrap_or(fitting.max(first + 1))
    }

    /// The first row of each screenful.
    pub fn pages(&self, height: f32) -> Vec<usize> {
        let next = |&first: &usize| Some(self.page_from(first, height).end);
        let firsts = std::iter::successors(Some(0), next);
        firsts
            .take_while(|&first| first < self.rows.len())
            .collect()
    }
}
