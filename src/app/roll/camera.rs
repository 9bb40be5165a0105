//! Which part of the music is on screen, and where.

use std::ops::{Range, RangeInclusive};

use egui::{Rangef, Rect};

use super::index::{NoteIndex, times};
use crate::timeline::Note;

/// Points to a quarter note.
const ZOOM: RangeInclusive<f64> = 3.0..=600.0;
const FIRST_ZOOM: RangeInclusive<f64> = 28.0..=110.0;
/// The height of a row when the pitches are fitted to the pane.
const FITTED_ROW: RangeInclusive<f64> = 3.0..=14.0;
const TALLEST_ROW: f64 = 28.0;
/// Rows left free above and below the notes.
const HEADROOM: f64 = 1.5;
/// Points left free before the start and after the end.
const MARGIN: f64 = 10.0;
/// How far across the view a followed playhead stays.
const ANCHOR: f64 = 0.4;

/// Times are kept as `f64`: a long song is wider than an `f32` can count points.
pub struct Camera {
    /// The part of the screen that the notes are drawn in.
    pub grid: Rect,
    /// The time at the left edge.
    pub left: f64,
    pub zoom: f64,
    /// The pitch at the top edge; the row of pitch `p` reaches from `p` up to `p + 1`.
    pub top: f64,
    pub row_zoom: f64,
    /// The pitches and the time that can be scrolled to.
    pitches: Range<f64>,
    end: f64,
}

impl Camera {
    /// Starts at a zoom at which the song's usual note, or its syllable, is easy to see.
    pub fn new(index: &NoteIndex) -> Self {
        let written = index
            .timeline
            .notes
            .iter()
            .filter(|note| !note.added)
            .take(200);
        let mut lengths: Vec<_> = written.map(|note| note.length.to_f64()).collect();
        lengths.sort_by(f64::total_cmp);
        let usual = lengths
            .get(lengths.len() / 4)
            .map_or(1.0, |length| length.max(0.01));
        let width = if index.singers.is_empty() { 22.0 } else { 44.0 };
        let zoom = clamp(width / usual, &FIRST_ZOOM);
        let mut camera = Self {
            grid: Rect::ZERO,
            left: f64::MIN,
            zoom,
            top: 0.0,
            row_zoom: 1.0,
            pitches: 0.0..0.0,
            end: 0.0,
        };
        camera.fit_pitches(index);
        camera
    }

    /// Keeps the range while it suits the notes, so that the roll does not jump at each keystroke.
    pub fn fit_pitches(&mut self, index: &NoteIndex) {
        self.end = index.timeline.end.to_f64();
        let (low, high) = index.pitches.clone().unwrap_or(60..=72).into_inner();
        let (low, high) = (f64::from(low), f64::from(high) + 1.0);
        let spare = (low - self.pitches.start, self.pitches.end - high);
        if spare.0.min(spare.1) < 0.0 || spare.0 + spare.1 > 12.0 {
            self.pitches = low - HEADROOM..high + HEADROOM;
            self.top = self.pitches.end;
        }
    }

    pub fn row(&self) -> f64 {
        let fitted = f64::from(self.grid.height()) / (self.pitches.end - self.pitches.start);
        (clamp(fitted, &FITTED_ROW) * self.row_zoom).min(TALLEST_ROW)
    }

    pub fn times(&self) -> Range<f64> {
        self.left..self.left + self.quarters_across()
    }

    fn quarters_across(&self) -> f64 {
        f64::from(self.grid.width()) / self.zoom
    }

    pub fn pitch_view(&self) -> Range<f64> {
        self.top - f64::from(self.grid.height()) / self.row()..self.top
    }

    pub fn visible_pitches(&self) -> RangeInclusive<u8> {
        let view = self.pitch_view();
        view.start as u8..=(view.end as u8).min(127)
    }

    pub fn all_times(&self) -> Range<f64> {
        -MARGIN / self.zoom..self.end + MARGIN / self.zoom
    }

    pub fn all_pitches(&self) -> Range<f64> {
        self.pitches.clone()
    }

    pub fn scrolls_in_pitch(&self) -> bool {
        (self.pitches.end - self.pitches.start) * self.row() > f64::from(self.grid.height()) + 0.5
    }

    /// Brings the view back inside the music.
    pub fn settle(&mut self) {
        let all = self.all_times();
        self.left = self
            .left
            .min(all.end - self.quarters_across())
            .max(all.start);
        let rows = f64::from(self.grid.height()) / self.row();
        self.top = match self.scrolls_in_pitch() {
            true => self
                .top
                .min(self.pitches.end)
                .max(self.pitches.start + rows),
            false => (self.pitches.start + self.pitches.end + rows) / 2.0,
        };
    }

    /// Far off screen, positions are cut short to keep them exact.
    pub fn x(&self, time: f64) -> f32 {
        self.grid.left() + ((time - self.left) * self.zoom).clamp(-1e5, 1e5) as f32
    }

    pub fn time_at(&self, x: f32) -> f64 {
        self.left + f64::from(x - self.grid.left()) / self.zoom
    }

    pub fn y(&self, pitch: f64) -> f32 {
        self.grid.top() + ((self.top - pitch) * self.row()) as f32
    }

    pub fn row_of(&self, pitch: u8) -> Rangef {
        Rangef::new(self.y(f64::from(pitch) + 1.0), self.y(f64::from(pitch)))
    }

    pub fn pitch_at(&self, y: f32) -> u8 {
        ((self.top - f64::from(y - self.grid.top()) / self.row()) as u8).min(127)
    }

    pub fn rect_of(&self, note: &Note) -> Rect {
        let times = times(note);
        let left = self.x(times.start);
        Rect::from_x_y_ranges(
            left..=(self.x(times.end) - 1.0).max(left + 1.5),
            self.row_of(note.pitch),
        )
    }

    /// Zooms in time, holding still what is at `x`.
    pub fn zoom_by(&mut self, factor: f64, x: f32) {
        let held = self.time_at(x);
        self.zoom = clamp(self.zoom * factor, &ZOOM);
        self.left += held - self.time_at(x);
    }

    pub fn can_zoom_by(&self, factor: f64) -> bool {
        clamp(self.zoom * factor, &ZOOM) != self.zoom
    }

    pub fn zoom_rows_by(&mut self, factor: f64, y: f32) {
        let (depth, row) = (f64::from(y - self.grid.top()), self.row());
        self.row_zoom = (self.row_zoom * factor.min(TALLEST_ROW / row)).max(1.0);
        self.top += depth / self.row() - depth / row;
    }

    /// Shows the whole song, or as much of it as the furthest zoom holds.
    pub fn fit_song(&mut self) {
        self.zoom = clamp(
            (f64::from(self.grid.width()) - 2.0 * MARGIN) / self.end.max(4.0),
            &ZOOM,
        );
        self.row_zoom = 1.0;
    }

    pub fn reveal_time(&mut self, time: f64) {
        let view = self.times();
        if !(view.start..view.end - MARGIN / self.zoom).contains(&time) {
            self.left = time - ANCHOR * self.quarters_across();
        }
    }

    pub fn reveal(&mut self, note: &Note) {
        self.reveal_time(note.start.to_f64());
        let (view, pitch) = (self.pitch_view(), f64::from(note.pitch));
        self.top +=
            (pitch + 1.0 + HEADROOM - view.end).max(0.0) + (pitch - HEADROOM - view.start).min(0.0);
    }

    /// Scrolls along with a playhead that has just moved on by `advance`, catching up gently.
    pub fn follow(&mut self, playhead: f64, advance: f64) {
        self.reveal_time(playhead);
        let behind = playhead - ANCHOR * self.quarters_across() - self.left;
        self.left += behind.min(2.0 * advance).max(0.0);
    }
}

fn clamp(value: f64, range: &RangeInclusive<f64>) -> f64 {
    value.clamp(*range.start(), *range.end())
}
