//! Drawing the text and what lies under and over it.

use std::ops::Range;

use egui::{Align2, Color32, Painter, Rect, Shape, Stroke, Ui, pos2, vec2};

use super::rows::Rows;
use crate::app::kit::theme::{Palette, size};
use crate::document::Document;
use crate::source::Severity;

const MARK_RADIUS: f32 = 3.0;
const WAVE_STEP: f32 = 2.5;
const WAVE_HEIGHT: f32 = 2.5;

pub fn severity_color(palette: &Palette, severity: Severity) -> Color32 {
    match severity {
        Severity::Error => palette.error,
        Severity::Warning => palette.warning,
        Severity::Hint => palette.hint,
    }
}

/// Where the squiggle under `range` runs: at least a character wide, so that it can be seen and hovered.
pub fn squiggle_rects(rows: &Rows, range: Range<usize>) -> impl Iterator<Item = Rect> {
    let widened = |rect: Rect| rect.with_max_x(rect.right().max(rect.left() + rows.metrics.cell.x));
    rows.rects(range)
        .map(move |rect| widened(rect).intersect(rows.view))
        .filter(Rect::is_positive)
}

pub struct Canvas<'a> {
    painter: Painter,
    palette: &'static Palette,
    rows: &'a Rows,
}

impl<'a> Canvas<'a> {
    pub fn new(ui: &Ui, rows: &'a Rows) -> Self {
        Self {
            painter: ui.painter_at(rows.view),
            palette: Palette::of(ui),
            rows,
        }
    }

    pub fn current_line(&self, cursor: usize) {
        if let Some(caret) = self.rows.caret(cursor) {
            let band = Rect::from_x_y_ranges(self.rows.view.x_range(), caret.y_range());
            self.painter
                .rect_filled(band, 0.0, self.palette.current_line);
        }
    }

    pub fn selection(&self, range: Range<usize>) {
        for rect in self.rows.rects(range) {
            self.painter.rect_filled(rect, 0.0, self.palette.selection);
        }
    }

    pub fn marks(&self, ranges: impl Iterator<Item = Range<usize>>, color: Color32) {
        for rect in ranges
            .filter(|range| !range.is_empty())
            .flat_map(|range| self.rows.rects(range))
        {
            self.painter
                .rect_filled(rect.expand2(vec2(1.0, -1.0)), MARK_RADIUS, color);
        }
    }

    pub fn text(&self) {
        for row in &self.rows.rows {
            for run in &row.runs {
                let corner = pos2(run.left, row.rect.center().y - run.galley.size().y / 2.0);
                self.painter
                    .galley(corner, run.galley.clone(), self.palette.text);
            }
        }
    }

    pub fn squiggles(&self, document: &Document) {
        for problem in document.problems_near(self.rows.range()) {
            let stroke = Stroke::new(
                1.2,
                severity_color(self.palette, problem.diagnostic.severity),
            );
            for rect in squiggle_rects(self.rows, problem.range()) {
                let steps = (rect.width() / WAVE_STEP).round() as usize;
                let point = |step: usize| {
                    let rise = 1.0 + WAVE_HEIGHT * (step % 2) as f32;
                    rect.left_bottom() + vec2(step as f32 * WAVE_STEP, -rise)
                };
                self.painter
                    .add(Shape::line((0..=steps).map(point).collect(), stroke));
            }
        }
    }

    /// Draws what an input method is still composing at `place`, then the caret, and returns where that is.
    /// It does not blink, so an idle window is never repainted.
    pub fn caret(&self, place: Rect, composition: &str) -> Rect {
        let (font, ink) = (self.rows.metrics.font.clone(), self.palette.text);
        let galley = self
            .painter
            .layout_no_wrap(composition.to_owned(), font, ink);
        let rect = Align2::LEFT_CENTER.anchor_size(place.left_center(), galley.size());
        if !composition.is_empty() {
            self.painter.rect_filled(rect, 0.0, self.palette.raised);
            self.painter
                .hline(rect.x_range(), rect.bottom(), (1.0, ink));
            self.painter.galley(rect.min, galley, ink);
        }
        self.painter.vline(
            rect.right(),
            place.y_range().shrink(1.0),
            (2.0, self.palette.accent),
        );
        place.translate(vec2(rect.width(), 0.0))
    }
}

/// Line numbers. That of a line with a problem takes its colour, as the squiggle may be out of view.
pub fn gutter(ui: &Ui, rect: Rect, rows: &Rows, document: &Document) {
    let (painter, palette) = (ui.painter_at(rect), Palette::of(ui));
    let text = document.text();
    let current = text.line_of(document.cursor());
    let problems: Vec<(usize, Severity)> = document
        .problems_near(rows.range())
        .map(|problem| {
            (
                text.line_of(problem.range().start),
                problem.diagnostic.severity,
            )
        })
        .collect();
    for row in rows
        .rows
        .chunk_by(|a, b| a.line == b.line)
        .map(|line| &line[0])
    {
        let gravest = problems
            .iter()
            .filter(|(line, _)| *line == row.line)
            .map(|&(_, severity)| severity)
            .min();
        let color = match gravest {
            Some(severity) => severity_color(palette, severity),
            None if row.line == current => palette.text,
            None => palette.gutter,
        };
        let anchor = pos2(rect.right() - size::GAP, row.rect.center().y);
        painter.text(
            anchor,
            Align2::RIGHT_CENTER,
            row.line + 1,
            rows.metrics.font.clone(),
            color,
        );
    }
}
