//! Drawing the rows, the notes, the keyboard and the playhead.

use std::ops::Range;

use egui::{
    Align2, Color32, FontId, Painter, Rangef, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2,
};

use super::camera::Camera;
use super::grid;
use super::index::{NoteIndex, times};
use super::layout::Layout;
use super::pointer::pitch_name;
use super::state::{Drag, Roll, RollView};
use crate::app::kit::theme::{Palette, size};
use crate::source::Span;
use crate::timeline::Note;

const NOTE_RADIUS: f32 = 2.5;
/// How much of its colour a note keeps.
const ADDED: f32 = 0.35;
const MUTED: f32 = 0.25;
const PITCHES: usize = 256;

/// Everything that one frame draws.
pub struct Scene<'a> {
    painter: &'a Painter,
    pub palette: &'a Palette,
    pub camera: &'a Camera,
    pub index: &'a NoteIndex,
    pub view: &'a RollView<'a>,
    pub layout: &'a Layout,
    visible: &'a [usize],
    cursor_span: Option<Span>,
    drag: Option<&'a Drag>,
    pointed: Option<Note>,
}

fn is_black(pitch: u8) -> bool {
    matches!(pitch % 12, 1 | 3 | 6 | 8 | 10)
}

impl<'a> Scene<'a> {
    pub fn new(
        ui: &'a Ui,
        roll: &'a Roll,
        view: &'a RollView,
        layout: &'a Layout,
        visible: &'a [usize],
        pointed: Option<Note>,
    ) -> Self {
        Self {
            painter: ui.painter(),
            palette: Palette::of(ui),
            camera: &roll.camera,
            index: &roll.index,
            view,
            layout,
            visible,
            cursor_span: roll.cursor_span,
            drag: roll.drag.as_ref(),
            pointed,
        }
    }

    pub fn paint(&self, pane: Rect) {
        self.painter.rect_filled(pane, 0, self.palette.roll.ruler);
        self.rows();
        self.lines();
        self.loop_range();
        self.notes();
        self.outlines();
        self.keyboard();
        self.lanes();
        let border = Stroke::new(1.0, self.palette.border);
        self.painter.rect_stroke(
            self.layout.keyboard.union(self.layout.grid),
            0,
            border,
            StrokeKind::Outside,
        );
        self.playhead();
        if self.view.timeline.notes.is_empty() {
            let (centre, font) = (self.layout.grid.center(), FontId::proportional(size::TEXT));
            let text = "Notes appear here as you type them";
            self.painter.text(
                centre,
                Align2::CENTER_CENTER,
                text,
                font,
                self.palette.text_weak,
            );
        }
    }

    pub fn clipped(&self, rect: Rect) -> Painter {
        self.painter.with_clip_rect(rect)
    }

    pub fn is_muted(&self, voice: u16) -> bool {
        self.view.muted.get(usize::from(voice)) == Some(&true)
    }

    pub fn voice_color(&self, voice: u16) -> Color32 {
        match self.is_muted(voice) {
            true => self.palette.text_weak.gamma_multiply(MUTED),
            false => self.palette.voice(voice.into()),
        }
    }

    pub fn is_now(&self, times: &Range<f64>) -> bool {
        self.view.playing && times.contains(&self.view.playhead)
    }

    fn is_sounding(&self, note: &Note) -> bool {
        self.is_now(&times(note)) && !self.is_muted(note.voice)
    }

    fn visible_notes(&self) -> impl Iterator<Item = &Note> {
        self.visible
            .iter()
            .map(|index| &self.view.timeline.notes[*index])
    }

    fn rows(&self) {
        let (grid, colors) = (self.layout.grid, &self.palette.roll);
        let painter = self.clipped(grid);
        painter.rect_filled(grid, 0, self.palette.surface);
        for pitch in self.camera.visible_pitches() {
            let row = self.camera.row_of(pitch);
            if is_black(pitch) {
                painter.rect_filled(
                    Rect::from_x_y_ranges(grid.x_range(), row),
                    0,
                    colors.black_row,
                );
            } else if !is_black(pitch + 11) {
                painter.hline(grid.x_range(), row.max, (1.0, colors.beat_line));
            }
        }
    }

    fn lines(&self) {
        let (grid, colors) = (self.layout.grid, &self.palette.roll);
        let painter = self.clipped(grid);
        let line = |time, color| painter.vline(self.camera.x(time), grid.y_range(), (1.0, color));
        for bar in grid::bars(self.view.timeline, self.camera) {
            for beat in grid::beats(bar, self.camera) {
                line(beat, colors.beat_line);
            }
            line(
                bar.start.to_f64(),
                if bar.lead.is_zero() {
                    colors.bar_line
                } else {
                    colors.beat_line
                },
            );
        }
        let end = self.view.timeline.end.to_f64();
        if end > 0.0 {
            painter.rect_filled(
                grid.with_min_x(self.camera.x(end)),
                0,
                colors.ruler.gamma_multiply(0.7),
            );
            line(end, colors.bar_line);
        }
    }

    fn loop_range(&self) {
        let Some(range) = self
            .drag
            .and_then(Drag::loop_range)
            .or(self.view.loop_range.clone())
        else {
            return;
        };
        let area = self.layout.ruler.union(self.layout.grid);
        let painter = self.clipped(area);
        let across = Rangef::new(self.camera.x(range.start), self.camera.x(range.end));
        painter.rect_filled(
            Rect::from_x_y_ranges(across, area.y_range()),
            0,
            self.palette.roll.loop_range,
        );
        painter.rect_filled(
            Rect::from_x_y_ranges(across, area.top()..=area.top() + 3.0),
            0,
            self.palette.accent,
        );
        for x in [across.min, across.max] {
            painter.vline(x, area.y_range(), (1.0, self.palette.accent));
        }
    }

    fn note_rect(&self, note: &Note) -> Rect {
        let rect = self.camera.rect_of(note);
        rect.shrink2(vec2(0.0, if rect.height() > 6.0 { 0.5 } else { 0.0 }))
    }

    fn note_color(&self, note: &Note) -> Color32 {
        let color = self.voice_color(note.voice);
        let lit = self.is_sounding(note) || self.pointed.as_ref() == Some(note);
        let color = if lit {
            color.lerp_to_gamma(self.palette.text, 0.4)
        } else {
            color
        };
        color.gamma_multiply(self.strength(note.added))
    }

    pub(super) fn strength(&self, added: bool) -> f32 {
        if added && self.index.has_written_notes {
            ADDED
        } else {
            1.0
        }
    }

    /// Added and muted notes go behind the others.
    fn notes(&self) {
        let pitches = self.camera.visible_pitches();
        let mut shapes = Vec::new();
        for behind in [true, false] {
            let mut last_in_row = [Rect::NOTHING; PITCHES];
            for note in self.visible_notes() {
                if (note.added || self.is_muted(note.voice)) != behind
                    || !pitches.contains(&note.pitch)
                {
                    continue;
                }
                let mut rect = self.note_rect(note);
                let last = &mut last_in_row[usize::from(note.pitch)];
                if rect.width() < 3.0 && rect.right() < last.right() + 1.0 {
                    continue;
                }
                // Two voices in unison share the row.
                if !behind && rect.center().x < last.right() {
                    rect.min.y = rect.center().y;
                }
                *last = last.union(rect);
                let radius = (rect.size().min_elem() / 3.0).floor().min(NOTE_RADIUS);
                shapes.push(Shape::rect_filled(rect, radius, self.note_color(note)));
            }
        }
        self.clipped(self.layout.grid).extend(shapes);
    }

    /// Marked notes, the note at the text cursor, and a note being dragged.
    fn outlines(&self) {
        let painter = self.clipped(self.layout.grid);
        let outline = |note: &Note, color| {
            painter.rect_stroke(
                self.note_rect(note),
                NOTE_RADIUS,
                (1.5, color),
                StrokeKind::Outside,
            );
        };
        for (index, note) in self.visible.iter().zip(self.visible_notes()) {
            if self.view.marked.binary_search(index).is_ok() {
                outline(note, self.palette.text);
            } else if Some(note.span) == self.cursor_span {
                outline(
                    note,
                    self.palette.text.gamma_multiply(self.strength(note.added)),
                );
            }
        }
        if let Some(Drag::Note { note, pitch, .. }) = self.drag {
            let moved = Note {
                pitch: *pitch,
                ..*note
            };
            let rect = self.note_rect(&moved);
            painter.rect_filled(
                self.note_rect(note),
                NOTE_RADIUS,
                self.palette.surface.gamma_multiply(0.7),
            );
            painter.rect_filled(rect, NOTE_RADIUS, self.voice_color(note.voice));
            outline(&moved, self.palette.text);
            let (at, name) = (
                rect.right_center() + vec2(6.0, 0.0),
                pitch_name(self.view.timeline, note, *pitch),
            );
            painter.text(
                at,
                Align2::LEFT_CENTER,
                name,
                FontId::proportional(size::TEXT),
                self.palette.text,
            );
        }
    }

    fn lit_keys(&self) -> [Option<Color32>; PITCHES] {
        let mut lit = [None; PITCHES];
        for note in self.visible_notes().filter(|note| self.is_sounding(note)) {
            lit[usize::from(note.pitch)] = Some(self.voice_color(note.voice));
        }
        if let Some(Drag::Keys { pitch } | Drag::Note { pitch, .. }) = self.drag {
            lit[usize::from(*pitch)] = Some(self.palette.accent);
        }
        lit
    }

    fn keyboard(&self) {
        let (area, colors) = (self.layout.keyboard, &self.palette.roll);
        let painter = self.clipped(area);
        let lit = self.lit_keys();
        let (low, high) = self.camera.visible_pitches().into_inner();
        let pitches = low.saturating_sub(1)..=(high + 1).min(127);
        for pitch in pitches.clone().filter(|pitch| !is_black(*pitch)) {
            // A white key reaches half way under each black key beside it.
            let reach = |neighbour| {
                if is_black(neighbour) {
                    self.camera.row() as f32 / 2.0
                } else {
                    0.0
                }
            };
            let row = self.camera.row_of(pitch);
            let key = Rect::from_x_y_ranges(
                area.x_range(),
                row.min - reach(pitch + 1)..=row.max + reach(pitch + 11),
            );
            painter.rect_filled(key, 0, lit[usize::from(pitch)].unwrap_or(colors.white_key));
            painter.hline(
                area.x_range(),
                key.bottom() - 0.5,
                (1.0, colors.key_label.gamma_multiply(0.35)),
            );
        }
        for pitch in pitches {
            let row = self.camera.row_of(pitch);
            if is_black(pitch) {
                let key = Rect::from_x_y_ranges(area.left() - 2.0..=area.center().x + 2.0, row);
                painter.rect_filled(
                    key,
                    1.5,
                    lit[usize::from(pitch)].unwrap_or(colors.black_key),
                );
            } else if pitch % 12 == 0 {
                let at = pos2(area.right() - 3.0, row.max - (row.span() * 0.75).max(5.0));
                let name = format!("C{}", i32::from(pitch) / 12 - 1);
                painter.text(
                    at,
                    Align2::RIGHT_CENTER,
                    name,
                    FontId::proportional(size::SMALL_TEXT - 1.5),
                    colors.key_label,
                );
            }
        }
        painter.vline(area.right() - 0.5, area.y_range(), (1.0, colors.bar_line));
    }

    fn playhead(&self) {
        if self.view.timeline.end.is_zero() {
            return;
        }
        let painter = self.clipped(self.layout.ruler.union(self.layout.grid));
        let (x, top, color) = (
            self.camera.x(self.view.playhead),
            self.layout.ruler.bottom(),
            self.palette.roll.playhead,
        );
        painter.vline(x, top - 1.0..=self.layout.grid.bottom(), (1.5, color));
        let head = vec![
            pos2(x - 5.0, top - 7.0),
            pos2(x + 5.0, top - 7.0),
            pos2(x, top),
        ];
        painter.add(Shape::convex_polygon(head, color, Stroke::NONE));
    }
}
