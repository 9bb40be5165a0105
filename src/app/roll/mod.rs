//! The piano roll: the compiled notes in time and pitch, pointing back at their text.

mod camera;
mod grid;
mod index;
mod lanes;
mod layout;
mod paint;
mod pointer;
mod state;
#[cfg(test)]
mod tests;

pub use state::{Roll, RollAction, RollView};

use std::ops::Range;
use std::sync::Arc;

use egui::{Align, Rect, Sense, Ui, UiBuilder, Vec2};

use super::kit::widgets::{icon_button, icon_toggle};
use super::kit::{icons, scrollbar};
use crate::timeline::Timeline;
use camera::Camera;
use index::NoteIndex;
use layout::Layout;
use paint::Scene;
use state::Drag;

const ZOOM_STEP: f64 = 1.4;

impl Default for Roll {
    fn default() -> Self {
        let index = NoteIndex::default();
        Self {
            camera: Camera::new(&index),
            index,
            fresh: true,
            following: true,
            playhead: 0.0,
            playing: false,
            cursor: None,
            cursor_span: None,
            drag: None,
        }
    }
}

impl Roll {
    /// Forgets the zoom and scrolling, for when another song or tune is opened.
    pub fn reset(&mut self) {
        *self = Self::default();
    }

    /// Fills the rest of `ui`. The caller asks for repaints while the playhead moves.
    pub fn show(&mut self, ui: &mut Ui, view: &RollView) -> Option<RollAction> {
        let pane = ui.available_rect_before_wrap();
        ui.allocate_rect(pane, Sense::hover());
        let edited = self.take_timeline(view.timeline);
        let layout = Layout::new(pane, &self.index);
        if !layout.grid.is_positive() {
            return None;
        }
        self.camera.grid = layout.grid;
        self.camera.settle();
        self.track_playhead(ui, view);
        self.track_cursor(view, edited);
        self.wheel(ui, pane, &layout);
        self.camera.settle();

        let visible = self.index.within(&self.camera.times());
        let (action, pointed) = self.pointer(ui, &layout, view, &visible);
        let scene = Scene::new(ui, self, view, &layout, &visible, pointed);
        scene.paint(pane);

        let before = (self.camera.left, self.camera.top, self.camera.zoom);
        self.scrollbars(ui, &layout);
        self.tools(ui, layout.tools);
        self.camera.settle();
        if before != (self.camera.left, self.camera.top, self.camera.zoom) {
            ui.ctx().request_repaint();
        }
        action
    }

    fn take_timeline(&mut self, timeline: &Arc<Timeline>) -> bool {
        if Arc::ptr_eq(timeline, &self.index.timeline) {
            return false;
        }
        self.index = NoteIndex::new(Arc::clone(timeline));
        if self.fresh {
            self.camera = Camera::new(&self.index);
            self.fresh = timeline.notes.is_empty();
        }
        self.camera.fit_pitches(&self.index);
        // The text of a held note may have moved.
        self.drag.take_if(|drag| matches!(drag, Drag::Note { .. }));
        true
    }

    fn track_playhead(&mut self, ui: &Ui, view: &RollView) {
        let advance = view.playhead - std::mem::replace(&mut self.playhead, view.playhead);
        let was_playing = std::mem::replace(&mut self.playing, view.playing);
        self.following |= !(was_playing && view.playing);
        // What is being pressed must not slide away from under the pointer.
        let held = ui.input(|input| {
            input.pointer.any_down()
                && input
                    .pointer
                    .press_origin()
                    .is_some_and(|at| self.camera.grid.contains(at))
        });
        if !self.following || held || self.drag.is_some() {
            return;
        }
        if view.playing {
            self.camera.follow(view.playhead, advance);
        } else if advance != 0.0 {
            self.camera.reveal_time(view.playhead);
        }
    }

    fn track_cursor(&mut self, view: &RollView, edited: bool) {
        let moved = std::mem::replace(&mut self.cursor, view.cursor) != view.cursor;
        if !moved && !edited {
            return;
        }
        let span = view.cursor.and_then(|offset| self.index.span_at(offset));
        let changed = std::mem::replace(&mut self.cursor_span, span) != span;
        let Some(span) = span.filter(|_| (changed || !moved) && !(view.playing && self.following))
        else {
            return;
        };
        let times = self.camera.times();
        if let Some(note) = self.index.nearest(span, times.start.midpoint(times.end)) {
            self.camera.reveal(note);
        }
    }

    fn scroll_time(&mut self, quarters: f64) {
        self.camera.left += quarters;
        self.following &= quarters == 0.0 || !self.playing;
    }

    fn scroll_by(&mut self, points: Vec2) {
        self.scroll_time(-f64::from(points.x) / self.camera.zoom);
        self.camera.top += f64::from(points.y) / self.camera.row();
    }

    fn wheel(&mut self, ui: &Ui, pane: Rect, layout: &Layout) {
        let Some(at) = ui
            .ctx()
            .pointer_hover_pos()
            .filter(|_| ui.rect_contains_pointer(pane))
        else {
            return;
        };
        let (scroll, zoom) =
            ui.input(|input| (input.smooth_scroll_delta(), f64::from(input.zoom_delta())));
        if zoom != 1.0 && layout.keyboard.contains(at) {
            self.camera.zoom_rows_by(zoom, at.y);
        } else if zoom != 1.0 {
            self.camera.zoom_by(zoom, at.x);
        }
        // With every pitch in view, a plain wheel is more use for moving through time.
        let in_pitch = self.camera.scrolls_in_pitch() && layout.grid.y_range().contains(at.y);
        self.scroll_by(if in_pitch {
            scroll
        } else {
            Vec2::X * (scroll.x + scroll.y)
        });
    }

    fn scrollbars(&mut self, ui: &Ui, layout: &Layout) {
        let (seen, all) = (self.camera.times(), self.camera.all_times());
        if let Some(quarters) = scrollbar::show(ui, "Scroll in time", layout.scrollbar, seen, all) {
            self.scroll_time(quarters);
        }
        let downward = |pitches: Range<f64>| -pitches.end..-pitches.start;
        let (seen, all) = (
            downward(self.camera.pitch_view()),
            downward(self.camera.all_pitches()),
        );
        let track = layout
            .grid
            .with_min_x(layout.grid.right() - scrollbar::THICKNESS);
        self.camera.top -= scrollbar::show(ui, "Scroll in pitch", track, seen, all).unwrap_or(0.0);
    }

    fn tools(&mut self, ui: &mut Ui, place: Rect) {
        let column = egui::Layout::top_down(Align::Center);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(place.shrink(4.0)).layout(column));
        ui.spacing_mut().item_spacing.y = 0.0;
        let grid = self.camera.grid.x_range();
        let held = Some(self.camera.x(self.playhead))
            .filter(|x| grid.contains(*x))
            .unwrap_or(grid.center());
        for (icon, name, factor) in [
            (icons::MAGNIFYING_GLASS_PLUS, "Zoom in", ZOOM_STEP),
            (icons::MAGNIFYING_GLASS_MINUS, "Zoom out", 1.0 / ZOOM_STEP),
        ] {
            let button = ui.add_enabled_ui(self.camera.can_zoom_by(factor), |ui| {
                icon_button(ui, icon, name)
            });
            if button.inner.clicked() {
                self.camera.zoom_by(factor, held);
            }
        }
        if icon_button(ui, icons::ARROWS_OUT_LINE_HORIZONTAL, "Fit the song").clicked() {
            self.camera.fit_song();
        }
        let follow = icon_toggle(
            ui,
            icons::CROSSHAIR,
            "Follow the playhead",
            self.playing && self.following,
        );
        if follow.clicked() {
            self.following = !(self.playing && self.following);
            self.camera.reveal_time(self.playhead);
        }
    }
}
