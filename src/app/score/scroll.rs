//! How far down a strip the view is. Heights are in staff spaces.

use std::ops::Range;

use egui::Ui;

use crate::session::{MARGIN, Row, Strip};
use crate::source::Span;

/// In seconds: a glide covers two thirds of its way in this time.
const GLIDE: f32 = 0.07;
const AROUND_A_NOTE: f32 = 6.0;

#[derive(Default)]
pub struct Scroll {
    /// The top of the view, counted from the margin over the strip.
    offset: f32,
    goal: f32,
    pub height: f32,
    /// The first bar in view, and where its system was.
    anchor: Option<(usize, f32)>,
}

impl Scroll {
    /// The strip's heights that are in view.
    pub fn seen(&self) -> Range<f32> {
        self.offset - MARGIN..self.offset - MARGIN + self.height
    }

    /// All that can be scrolled to. When the music gets shorter, the view stays where it is.
    pub fn all(&self, strip: &Strip) -> Range<f32> {
        -MARGIN..(strip.height() + MARGIN).max(self.seen().end)
    }

    pub fn by_hand(&mut self, strip: &Strip, down: f32) {
        let furthest = self.all(strip).end + MARGIN - self.height;
        self.offset = (self.offset + down).min(furthest).max(0.0);
        self.goal = self.offset;
    }

    /// Puts a row at the top.
    pub fn start_with(&mut self, strip: &Strip, row: usize) {
        self.goal = strip.rows.get(row).map_or(0.0, |row| row.top);
    }

    /// The first row that will be whole in view when the glide ends.
    pub fn first_row(&self, strip: &Strip) -> usize {
        let first = strip
            .rows
            .partition_point(|row| row.top < self.goal - MARGIN);
        first.min(strip.rows.len().saturating_sub(1))
    }

    /// Brings a row into view. Of one that is too tall for that, it is the part that `text` made.
    pub fn reveal_text(&mut self, row: &Row, text: Span) {
        let is_too_tall = row.bottom - row.top > self.height;
        let mut items = row.slab.block.items().iter();
        let Some(item) = items.find(|item| is_too_tall && item.span == text) else {
            return self.reveal(row.top..row.bottom);
        };
        let middle = row.origin + item.bounds().center().y * row.slab.scale;
        self.reveal(middle - AROUND_A_NOTE..middle + AROUND_A_NOTE);
    }

    /// Moves as little as it can. Of what is taller than the view, any part will do.
    fn reveal(&mut self, heights: Range<f32>) {
        let (at_foot, at_top) = (heights.end + 2.0 * MARGIN - self.height, heights.start);
        if !self.will_show(heights) {
            self.goal = self
                .goal
                .clamp(at_foot.min(at_top), at_foot.max(at_top))
                .max(0.0);
        }
    }

    fn will_show(&self, heights: Range<f32>) -> bool {
        self.goal - MARGIN <= heights.start && heights.end <= self.goal - MARGIN + self.height
    }

    /// Keeps the row that is being played in view, and the next one too if both fit.
    pub fn follow(&mut self, strip: &Strip, now: usize, next: usize) {
        let (upper, lower) = (now.min(next), now.max(next));
        let both = strip.rows[upper].top..strip.rows[lower].bottom;
        let spare = self.height - (both.end - both.start);
        if spare < 0.0 {
            self.reveal(strip.rows[now].top..strip.rows[now].bottom);
        } else if !self.will_show(both.clone()) {
            let is_opening = strip.rows[..upper]
                .iter()
                .all(|row| row.slab.system.is_none());
            self.goal = both.start + (MARGIN - spare / 2.0).max(0.0);
            if is_opening && both.end + MARGIN <= self.height {
                self.goal = 0.0;
            }
        }
    }

    pub fn arrive(&mut self) {
        self.offset = self.goal;
    }

    /// Call it once a frame.
    pub fn glide(&mut self, ui: &Ui, strip: &Strip) {
        let way = self.goal - self.offset;
        if way.abs() < 0.1 || way.abs() > 2.0 * self.height {
            self.arrive();
        } else {
            self.offset += way * (1.0 - (-ui.input(|input| input.stable_dt) / GLIDE).exp());
            ui.ctx().request_repaint();
        }
        let mut seen = strip.rows[strip.rows_within(self.seen())].iter();
        self.anchor =
            seen.find_map(|row| Some((row.slab.system.as_ref()?.bars.first()?.index, row.origin)));
    }

    /// After the music was laid out anew, keeps the same bars at the same place.
    pub fn hold(&mut self, strip: &Strip) {
        let moved = self
            .anchor
            .filter(|_| self.offset > 0.0)
            .and_then(|(bar, was)| {
                Some(strip.rows[strip.tunes.first()?.row_of_bar(bar)?].origin - was)
            });
        let last = strip
            .rows
            .last()
            .map_or(0.0, |row| row.top.max(row.bottom + MARGIN - self.height));
        for top in [&mut self.offset, &mut self.goal] {
            *top = (*top + moved.unwrap_or(0.0)).min(last).max(0.0);
        }
    }
}
