//! The size of the text, and how its lines wrap.
//!
//! Scrolling counts every line as one row high, and a wrapped line just passes faster. So nothing
//! has to be known about the lines that are out of view, however long the book.

use std::ops::Range;

use egui::{FontId, Ui, Vec2, vec2};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::app::kit::theme::size;
use crate::document::Text;

/// Of a line with more characters than this, only the part in view is laid out.
pub const LONG_LINE: usize = 1000;
const LINE_SPACING: f32 = 1.55;
const FEWEST_COLUMNS: usize = 16;
/// Between the pane's edges and the text.
pub const PADDING: Vec2 = Vec2::splat(size::GAP);

#[derive(Clone, Default)]
pub struct Metrics {
    pub font: FontId,
    /// The size of one character.
    pub cell: Vec2,
    /// After how many characters a line wraps, if it does.
    pub columns: Option<usize>,
}

impl Metrics {
    pub fn new(ui: &Ui, font_size: f32) -> Self {
        let font = FontId::monospace(font_size);
        let width = ui.ctx().fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
        Self {
            font,
            cell: vec2(width, (font_size * LINE_SPACING).round()),
            columns: None,
        }
    }

    pub fn wrap_at(&mut self, width: f32) {
        let columns = ((width - 3.0 * PADDING.x) / self.cell.x) as usize;
        self.columns = Some(columns.max(FEWEST_COLUMNS));
    }

    pub fn gutter_width(&self, text: &Text) -> f32 {
        let digits = (text.line_count().ilog10() + 1).max(3);
        (digits as f32 * self.cell.x + 2.0 * size::GAP).round()
    }

    /// The bytes of each row of a line. A row ends after a bar line if it can, or else after a space.
    pub fn rows_of(&self, text: &Text, line: usize) -> Vec<Range<usize>> {
        let Range { mut start, end } = text.line_range(line);
        let mut rows = Vec::new();
        if let Some(columns) = self.columns.filter(|_| end - start <= LONG_LINE) {
            let content = text.slice(start..end);
            let mut rest = &*content;
            while let Some(fits) = overflow(rest, columns) {
                let after = |sign| {
                    rest[..fits]
                        .rfind(sign)
                        .map(|at| at + 1)
                        .filter(|&at| at > fits / 2)
                };
                let length = after('|').or_else(|| after(' ')).unwrap_or(fits);
                rows.push(start..start + length);
                (start, rest) = (start + length, &rest[length..]);
            }
        }
        rows.push(start..end);
        rows
    }

    /// The rows of the line that holds `at`, and which of them does.
    pub fn row_at(&self, text: &Text, at: usize) -> (Vec<Range<usize>>, usize) {
        let rows = self.rows_of(text, text.line_of(at));
        let index = rows.iter().rposition(|row| row.start <= at).unwrap_or(0);
        (rows, index)
    }

    /// The first line in view when the text is scrolled this far, and how far below the top it starts.
    pub fn top_line(&self, text: &Text, scroll: f32) -> (usize, f32) {
        // Far down a big file, `f32` cannot tell neighbouring pixels apart.
        let lines = f64::from(scroll - PADDING.y) / f64::from(self.cell.y);
        let line = (lines as usize).min(text.line_count() - 1);
        let rows = if lines < 0.0 {
            1
        } else {
            self.rows_of(text, line).len()
        };
        (
            line,
            (line as f64 - lines) as f32 * rows as f32 * self.cell.y,
        )
    }

    /// How far to scroll for the row that holds `at` to start this far below the top.
    pub fn scroll_for(&self, text: &Text, at: usize, below_top: f32) -> f32 {
        let (own, index) = self.row_at(text, at);
        let (mut line, mut count) = (text.line_of(at), own.len());
        let mut rows_down = index as f32 - below_top / self.cell.y;
        while rows_down < 0.0 && line > 0 {
            line -= 1;
            count = self.rows_of(text, line).len();
            rows_down += count as f32;
        }
        let share = if rows_down < 0.0 {
            rows_down
        } else {
            rows_down / count as f32
        };
        ((line as f64 + f64::from(share)) * f64::from(self.cell.y)) as f32 + PADDING.y
    }

    /// With a spare line at the end, clear of the scroll bar.
    pub fn farthest_scroll(&self, text: &Text, view_height: f32) -> f32 {
        let last_row = (view_height - 2.0 * self.cell.y - PADDING.y).max(0.0);
        self.scroll_for(text, text.len(), last_row).max(0.0)
    }

    /// From the left edge of the whole text.
    pub fn x_of(&self, ui: &Ui, text: &Text, at: usize) -> f32 {
        let line = text.line_around(at);
        if line.len() > LONG_LINE {
            PADDING.x + text.column_of(at) as f32 * self.cell.x
        } else if self.columns.is_some() {
            // A wrapped line is in view from the left edge.
            PADDING.x
        } else {
            let before = text.slice(line.start..at).into_owned();
            let galley =
                ui.painter()
                    .layout_no_wrap(before, self.font.clone(), ui.visuals().text_color());
            PADDING.x + galley.size().x
        }
    }
}

/// Where the first letter starts that does not fit.
fn overflow(text: &str, columns: usize) -> Option<usize> {
    let mut used = 0;
    let mut letters = text.grapheme_indices(true).filter(|_| text.len() > columns);
    let too_far = letters.find(|&(at, letter)| {
        used += letter.width().max(1);
        used > columns && at > 0
    });
    too_far.map(|(at, _)| at)
}
