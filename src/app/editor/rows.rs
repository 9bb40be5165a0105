//! The lines on screen: where they are, and which place in the text is where.

use std::ops::Range;
use std::sync::Arc;

use egui::text::CCursor;
use egui::{FontId, Galley, Pos2, Rect, Ui, Vec2, pos2, vec2};

use super::highlight::Highlighter;
use crate::app::theme::size;
use crate::document::{Document, Text};

/// Of a line with more characters than this, only the part in view is laid out.
const LONG_LINE: usize = 1000;
const LINE_SPACING: f32 = 1.55;
/// Between the pane's edges and the text.
pub const PADDING: Vec2 = Vec2::splat(size::GAP);

#[derive(Clone)]
pub struct Metrics {
    pub font: FontId,
    /// The size of one character.
    pub cell: Vec2,
}

impl Metrics {
    pub fn new(ui: &Ui, font_size: f32) -> Self {
        let font = FontId::monospace(font_size);
        let width = ui.ctx().fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
        Self {
            font,
            cell: vec2(width, (font_size * LINE_SPACING).round()),
        }
    }

    pub fn gutter_width(&self, text: &Text) -> f32 {
        let digits = (text.line_count().ilog10() + 1).max(3);
        (digits as f32 * self.cell.x + 2.0 * size::GAP).round()
    }

    /// With a spare line at the end, clear of the scroll bar.
    pub fn height_of(&self, text: &Text) -> f32 {
        (text.line_count() + 1) as f32 * self.cell.y + 2.0 * PADDING.y
    }

    /// The cell after `at`, measured from the corner of the whole text.
    pub fn cell_at(&self, ui: &Ui, text: &Text, at: usize) -> Rect {
        let line = text.line_around(at);
        let x = if line.len() > LONG_LINE {
            text.column_of(at) as f32 * self.cell.x
        } else {
            let before = text.slice(line.start..at).into_owned();
            ui.painter()
                .layout_no_wrap(before, self.font.clone(), ui.visuals().text_color())
                .size()
                .x
        };
        Rect::from_min_size(
            pos2(x, text.line_of(at) as f32 * self.cell.y) + PADDING,
            self.cell,
        )
    }
}

pub struct Row {
    pub line: usize,
    /// The bytes that `galley` shows.
    pub range: Range<usize>,
    pub galley: Arc<Galley>,
    /// As wide as `galley` and as high as a line.
    pub rect: Rect,
}

impl Row {
    pub fn x_of(&self, at: usize) -> f32 {
        let bytes = at.saturating_sub(self.range.start);
        let column = self
            .galley
            .text()
            .char_indices()
            .take_while(|&(index, _)| index < bytes)
            .count();
        self.rect.left() + self.galley.pos_from_cursor(CCursor::new(column)).left()
    }

    fn place_at(&self, x: f32) -> usize {
        let cursor = self
            .galley
            .cursor_from_pos(vec2(x - self.rect.left(), self.galley.size().y / 2.0));
        let before = self.galley.text().chars().take(cursor.index.0);
        self.range.start + before.map(char::len_utf8).sum::<usize>()
    }
}

pub struct Rows {
    /// Never empty.
    pub rows: Vec<Row>,
    pub metrics: Metrics,
    /// The part of the screen that shows text.
    pub view: Rect,
    /// The width of the widest of these lines, whole.
    pub widest: f32,
}

impl Rows {
    pub fn lay_out(
        ui: &Ui,
        document: &Document,
        highlighter: &mut Highlighter,
        metrics: Metrics,
        view: Rect,
        scroll: Vec2,
    ) -> Self {
        let (text, cell) = (document.text(), metrics.cell);
        let scroll = scroll - PADDING;
        // Far down a big file, `f32` cannot tell neighbouring pixels apart.
        let offset = |count: usize, size: f32, scroll: f32| {
            (count as f64 * f64::from(size) - f64::from(scroll)) as f32
        };
        let first = ((scroll.y / cell.y) as usize).min(text.line_count() - 1);
        let end = (first + (view.height() / cell.y) as usize + 2).min(text.line_count());
        let mut widest = 0.0_f32;
        highlighter.begin_frame(document.notation());
        let lay_out_line = |line| {
            let mut range = text.line_range(line);
            let mut skipped = 0;
            if range.len() > LONG_LINE {
                let columns = text.column_of(range.end);
                widest = widest.max(columns as f32 * cell.x);
                skipped = ((scroll.x / cell.x) as usize).min(columns);
                range = text.at_column(line, skipped)..text.at_column(line, skipped + LONG_LINE);
            }
            let galley = highlighter.lay_out(
                ui,
                &text.slice(range.clone()),
                document.is_prose(range.start),
                &metrics.font,
            );
            widest = widest.max(galley.size().x);
            let corner = view.min
                + vec2(
                    offset(skipped, cell.x, scroll.x),
                    offset(line, cell.y, scroll.y),
                );
            let rect = Rect::from_min_size(corner.round(), vec2(galley.size().x, cell.y));
            Row {
                line,
                range,
                galley,
                rect,
            }
        };
        let rows = (first..end).map(lay_out_line).collect();
        Self {
            rows,
            metrics,
            view,
            widest,
        }
    }

    /// From the first byte on screen to the last.
    pub fn range(&self) -> Range<usize> {
        self.rows[0].range.start..self.rows[self.rows.len() - 1].range.end
    }

    /// The place for a cursor that is nearest to `point`.
    pub fn place_at(&self, point: Pos2) -> usize {
        let row = self.rows.iter().find(|row| point.y < row.rect.bottom());
        row.map_or(self.range().end, |row| row.place_at(point.x))
    }

    /// The character that `point` is on.
    pub fn character_at(&self, point: Pos2) -> Option<usize> {
        let row = self.rows.iter().find(|row| row.rect.contains(point))?;
        Some(row.place_at(point.x - self.metrics.cell.x / 2.0))
    }

    /// A rectangle of no width at `at`, if that is on screen.
    pub fn caret(&self, at: usize) -> Option<Rect> {
        self.rects(at..at).next()
    }

    /// What `range` covers of each row. A line end counts as half a character.
    pub fn rects(&self, range: Range<usize>) -> impl Iterator<Item = Rect> {
        let Range { start, end } = range;
        let first = self.rows.partition_point(|row| row.range.end < start);
        let rows = self.rows[first..]
            .iter()
            .take_while(move |row| row.range.start < end.max(start + 1));
        rows.map(move |row| {
            let line_end = if end > row.range.end {
                self.metrics.cell.x / 2.0
            } else {
                0.0
            };
            Rect::from_x_y_ranges(
                row.x_of(start)..=row.x_of(end) + line_end,
                row.rect.y_range(),
            )
        })
    }
}
