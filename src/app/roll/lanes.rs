//! The lines of writing around the notes: bar numbers, chord names, lyrics and the voices' names.

use egui::{Align2, Color32, FontId, Painter, Rect, pos2, vec2};

use super::grid;
use super::layout::LANE;
use super::paint::Scene;
use crate::app::kit::theme::{size, strong_font};
use crate::source::printable;
use crate::timeline::{Bar, Lyric};

/// The room, in points, that a bar number needs.
const NUMBER_WIDTH: f64 = 38.0;
/// With less room than this on average, too many syllables would be left out to make sense.
const NARROWEST_SYLLABLE: f32 = 18.0;
const LONGEST_LABEL: usize = 32;
/// Syllables looked at in one frame; many times what fits.
const MOST_SYLLABLES: usize = 4_000;

/// Writes labels from left to right, leaving out any that would run into the one before.
struct Lane {
    painter: Painter,
    middle: f32,
    free_from: f32,
}

impl Lane {
    fn write(&mut self, x: f32, text: &str, font: FontId, color: Color32) {
        if x >= self.free_from {
            let text = printable(&text.chars().take(LONGEST_LABEL).collect::<String>());
            self.free_from = self
                .painter
                .text(pos2(x, self.middle), Align2::LEFT_CENTER, text, font, color)
                .right()
                + size::GAP / 2.0;
        }
    }
}

impl Scene<'_> {
    pub fn lanes(&self) {
        self.bar_numbers();
        self.chord_names();
        self.lyrics();
        self.legend();
    }

    fn lane(&self, rect: Rect) -> Lane {
        Lane {
            painter: self.clipped(rect),
            middle: rect.center().y,
            free_from: f32::MIN,
        }
    }

    fn bar_numbers(&self) {
        let (ruler, color) = (self.layout.ruler, self.palette.roll.bar_line);
        let mut lane = self.lane(ruler);
        for bar in grid::bars(self.view.timeline, self.camera) {
            let x = self.camera.x(bar.start.to_f64());
            let numbered = bar.lead.is_zero() && self.has_number(bar);
            let tick = if numbered { ruler.height() - 6.0 } else { 5.0 };
            lane.painter
                .vline(x, ruler.bottom() - tick..=ruler.bottom(), (1.0, color));
            if numbered {
                let font = FontId::proportional(size::SMALL_TEXT);
                lane.write(
                    x + 6.0,
                    &bar.number.to_string(),
                    font,
                    self.palette.text_weak,
                );
            }
        }
    }

    /// Zoomed out, only every second, fourth or eighth bar is numbered, counting from bar 1.
    fn has_number(&self, bar: &Bar) -> bool {
        let width = bar
            .meter
            .map_or(bar.length, |meter| meter.bar_length())
            .to_f64()
            * self.camera.zoom;
        let every = u32::from((NUMBER_WIDTH / width).ceil() as u8).next_power_of_two();
        bar.number.wrapping_sub(1).is_multiple_of(every)
    }

    fn chord_names(&self) {
        let timeline = self.view.timeline;
        let mut lane = self.lane(self.layout.chords);
        let spacing = 4.0 / self.camera.zoom;
        for chord in grid::spaced(
            &timeline.chords,
            |chord| chord.start.to_f64(),
            self.camera.times(),
            spacing,
        ) {
            let name = chord
                .symbol
                .as_ref()
                .map_or_else(|| "N.C.".to_owned(), ToString::to_string);
            let x = self.camera.x(chord.start.to_f64()) + 1.0;
            lane.write(
                x,
                &name,
                strong_font(size::SMALL_TEXT + 1.0),
                self.palette.syntax.chord,
            );
        }
    }

    fn lyrics(&self) {
        let (area, lyrics, times) = (
            self.layout.lyrics,
            &self.view.timeline.lyrics,
            self.camera.times(),
        );
        // A syllable that starts just out of view still shows its end.
        let from = self.camera.time_at(area.left() - 100.0);
        let starts_before = |time| lyrics.partition_point(|lyric| lyric.start.to_f64() < time);
        let in_view = &lyrics[starts_before(from)..starts_before(times.end)];
        let lanes = (area.height() / LANE).round() as usize;
        for (row, &voice) in self.index.singers.iter().take(lanes).enumerate() {
            let rect = Rect::from_min_size(
                area.min + vec2(0.0, row as f32 * LANE),
                vec2(area.width(), LANE),
            );
            if self.view.timeline.tracks.len() > 1 {
                self.clipped(area.with_min_x(self.layout.keyboard.left()))
                    .circle_filled(
                        rect.left_center() - vec2(size::GAP + 2.0, 0.0),
                        3.0,
                        self.voice_color(voice),
                    );
            }
            let mut lane = self.lane(rect);
            let sung = || {
                in_view
                    .iter()
                    .take(MOST_SYLLABLES)
                    .filter(|lyric| lyric.voice == voice)
            };
            if sung().count() as f32 * NARROWEST_SYLLABLE > area.width() {
                let (text, font) = (
                    "Zoom in to read the words",
                    FontId::proportional(size::SMALL_TEXT),
                );
                lane.write(area.left(), text, font, self.palette.text_weak);
            } else {
                sung().for_each(|lyric| self.syllable(&mut lane, lyric));
            }
        }
    }

    fn syllable(&self, lane: &mut Lane, lyric: &Lyric) {
        let start = lyric.start.to_f64();
        let sung = self.is_now(&(start..start + lyric.length.to_f64()));
        let color = if sung {
            self.palette.roll.playhead
        } else {
            self.palette.text
        };
        let hyphen = if lyric.syllable.hyphen { "-" } else { "" };
        let font = FontId::proportional(size::SMALL_TEXT + 1.0);
        // Moved along rather than left out, where the one before is in its way.
        let x = self.camera.x(start).max(lane.free_from);
        lane.write(x, &format!("{}{hyphen}", lyric.syllable.text), font, color);
    }

    fn legend(&self) {
        let area = self.layout.legend.translate(vec2(0.0, -2.0));
        if !area.is_positive() {
            return;
        }
        let mut lane = self.lane(area);
        let mut x = area.left();
        for (voice, track) in (0..).zip(&self.view.timeline.tracks) {
            let color = self
                .voice_color(voice)
                .gamma_multiply(self.strength(track.added));
            lane.painter.rect_filled(
                Rect::from_min_size(pos2(x, lane.middle - 3.0), vec2(12.0, 6.0)),
                2,
                color,
            );
            lane.write(
                x + 17.0,
                &track.name,
                FontId::proportional(size::SMALL_TEXT),
                self.palette.text_weak,
            );
            x = lane.free_from + 12.0;
        }
    }
}
