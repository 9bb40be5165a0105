//! Scrolling that the user did not do by hand: to the cursor, to a place, after the music.

use egui::{Rect, Ui, Vec2, vec2};

use super::marks::Marks;
use super::metrics::Metrics;
use crate::document::Document;

/// For this many seconds after the user types, clicks or scrolls, the music does not move the view.
const FOLLOW_PAUSE: f64 = 3.0;
/// How many characters and lines are kept in view around the place.
const MARGIN: Vec2 = vec2(3.0, 1.0);

/// A place to scroll to.
#[derive(Clone, Copy)]
pub enum Reveal {
    /// By as little as possible.
    Nearest(usize),
    /// If it is out of view, with what follows it.
    Jump(usize),
    /// As a jump from the top, whatever was in view before.
    Start(usize),
    /// To the top, so that as much as possible of what follows is seen.
    Top(usize),
}

#[derive(Default)]
pub struct Viewport {
    pub reveal: Option<Reveal>,
    /// How far the text was scrolled when it was last drawn.
    pub offset: Vec2,
    follow_from: f64,
    /// Of the view, when it was last drawn.
    height: f32,
}

impl Viewport {
    pub fn pause_following(&mut self, ui: &Ui) {
        self.follow_from = ui.input(|input| input.time) + FOLLOW_PAUSE;
    }

    /// Where to scroll to in this frame. `view` is the part of the text that the user has scrolled to.
    pub fn aim(
        &mut self,
        ui: &Ui,
        document: &Document,
        metrics: &Metrics,
        view: Rect,
        marks: Marks<'_>,
    ) -> Vec2 {
        let scrolled = view.min.to_vec2();
        if (scrolled - self.offset).length() > 1.0
            || matches!(self.reveal, Some(Reveal::Nearest(_)))
        {
            self.pause_following(ui);
        }
        let (text, cell) = (document.text(), metrics.cell);
        let scroll_for = |at, below_top: f32| metrics.scroll_for(text, at, below_top.max(0.0));
        let in_view = |top: f32, height: f32, at| {
            (scroll_for(at, height - cell.y)..=scroll_for(at, 0.0)).contains(&top)
        };
        // A pane that opens must not push the cursor out of view.
        let before = std::mem::replace(&mut self.height, view.height());
        if view.height() < before
            && self.reveal.is_none()
            && in_view(view.top(), before, document.cursor())
            && !in_view(view.top(), view.height() - cell.y, document.cursor())
        {
            self.reveal = Some(Reveal::Nearest(document.cursor()));
        }
        let following = marks.follow && ui.input(|input| input.time) >= self.follow_from;
        let followed = || {
            // Voices may be pages apart: stay with whichever is in view.
            let starts = marks
                .sounding
                .iter()
                .map(|&span| document.place(span).start);
            let is_seen = |at| {
                let x = metrics.x_of(ui, text, at);
                in_view(view.top(), view.height(), at)
                    && view.left() <= x
                    && x + cell.x <= view.right()
            };
            let lost = following && !starts.clone().any(is_seen);
            starts.min().filter(|_| lost).map(Reveal::Jump)
        };
        let show = |from: Vec2, at| {
            let (x, margin) = (metrics.x_of(ui, text, at), MARGIN * cell);
            let least = vec2(
                x + cell.x + margin.x - view.width(),
                scroll_for(at, view.height() - cell.y - margin.y),
            );
            let most = vec2(
                x - margin.x,
                scroll_for(at, margin.y).min(metrics.farthest_scroll(text, view.height())),
            );
            from.max(least).min(most).max(Vec2::ZERO).floor()
        };
        let jump = |view: Rect, at| {
            let top = match in_view(view.top(), view.height(), at) {
                true => view.top(),
                false => scroll_for(at, view.height() / 4.0),
            };
            show(vec2(0.0, top), at)
        };
        self.offset = match self.reveal.take().or_else(followed) {
            None => scrolled,
            Some(Reveal::Nearest(at)) => show(scrolled, at),
            Some(Reveal::Jump(at)) => jump(view, at),
            Some(Reveal::Top(at)) => show(vec2(0.0, f32::INFINITY), at),
            Some(Reveal::Start(at)) => jump(view.translate(-scrolled), at),
        };
        self.offset
    }
}
