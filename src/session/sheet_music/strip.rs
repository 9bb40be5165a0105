//! Tunes as one endless column. Sizes are in staff spaces.

use std::ops::Range;
use std::sync::Arc;

use super::request::Request;
use super::tune::{Row, Tune};
use crate::layout::{Aids, Flow};
use crate::song::Song;
use crate::written::{Choice, Written};

const BETWEEN_TUNES: f32 = 6.0;

pub struct Strip {
    pub request: Request,
    /// Points to a staff space.
    pub space: f32,
    pub width: f32,
    /// From the top.
    pub rows: Vec<Row>,
    pub tunes: Vec<Tune>,
    pub has_failed: bool,
}

impl Default for Strip {
    fn default() -> Self {
        Self {
            request: Request::default(),
            space: 1.0,
            width: 0.0,
            rows: Vec::new(),
            tunes: Vec::new(),
            has_failed: false,
        }
    }
}

impl Strip {
    pub fn of(request: Request) -> Self {
        let write = |song: &Arc<Song>| Written {
            // On a screen the reader chooses the size.
            scale: None,
            ..request
                .view
                .write(&song.score, &Choice::default(), Aids::default())
        };
        let (room, music): (_, Vec<_>) = (request.room, request.songs.iter().map(write).collect());
        let fits = |&space: &f32| {
            let style = room.style(space);
            let heights = (request.songs.iter().zip(&music)).map(|(song, it)| {
                request.view.lay_out(&song.score, it, &style).places().1 + BETWEEN_TUNES
            });
            heights.sum::<f32>() - BETWEEN_TUNES <= style.height
        };
        let whole = room
            .other_spaces()
            .filter(|_| request.is_small())
            .find(fits);
        let space = room.whole(whole.unwrap_or(room.usual_space()) * room.zoom);
        let style = room.style(space);
        let mut strip = Self {
            space,
            width: style.width,
            ..Self::default()
        };
        for (song, written) in request.songs.iter().zip(music) {
            let first = strip.rows.len();
            strip.append(request.view.lay_out(&song.score, &written, &style));
            strip
                .tunes
                .push(Tune::new(Arc::clone(song), written, &strip.rows, first));
        }
        Self { request, ..strip }
    }

    fn append(&mut self, flow: Flow) {
        let start = self
            .rows
            .last()
            .map_or(0.0, |last| last.bottom + BETWEEN_TUNES);
        let (origins, _) = flow.places();
        for (slab, origin) in flow.slabs.into_iter().zip(origins) {
            let (origin, (top, bottom)) = (start + origin, slab.extent());
            self.rows.push(Row {
                slab,
                origin,
                top: origin + top,
                bottom: origin + bottom,
            });
        }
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
