//! The lines on screen: where they are, and which place in the text is where.

use std::ops::Range;
use std::sync::Arc;

use egui::text::CCursor;
use egui::{Galley, Pos2, Rangef, Rect, Ui, Vec2, vec2};
use unicode_segmentation::UnicodeSegmentation;

use super::highlight::Highlighter;
use super::metrics::{LONG_LINE, Metrics, PADDING};
use crate::app::kit::bidi;
use crate::document::Document;

/// A line, or as much of a wrapped one as fits across.
pub struct Row {
    pub line: usize,
    /// Whether the line goes on in the next row.
    pub is_broken: bool,
    pub range: Range<usize>,
    /// From left to right. Never empty.
    pub runs: Vec<Run>,
    /// As wide as the runs and as high as a line.
    pub rect: Rect,
}

/// Text that goes one way.
pub struct Run {
    range: Range<usize>,
    is_reversed: bool,
    pub galley: Arc<Galley>,
    pub left: f32,
}

impl Run {
    /// Each place for a cursor in a run that goes from right to left, with its letters taken as equally wide.
    fn places_from_the_right(&self) -> impl Iterator<Item = (usize, f32)> {
        let (text, width) = (self.galley.text(), self.galley.size().x);
        let step = width / text.graphemes(true).count().max(1) as f32;
        let starts = text
            .grapheme_indices(true)
            .map(|(at, _)| self.range.start + at);
        let places = starts.chain([self.range.end]).zip(0u16..);
        places.map(move |(at, letters)| (at, self.left + width - step * f32::from(letters)))
    }

    fn x_of(&self, at: usize) -> f32 {
        if self.is_reversed {
            let mut places = self.places_from_the_right();
            return places
                .find(|place| place.0 >= at)
                .map_or(self.left, |place| place.1);
        }
        let bytes = at.saturating_sub(self.range.start);
        let before = self
            .galley
            .text()
            .char_indices()
            .take_while(|&(index, _)| index < bytes);
        self.left
            + self
                .galley
                .pos_from_cursor(CCursor::new(before.count()))
                .left()
    }

    fn place_at(&self, x: f32) -> usize {
        if self.is_reversed {
            let nearest = self
                .places_from_the_right()
                .min_by(|a, b| (a.1 - x).abs().total_cmp(&(b.1 - x).abs()));
            return nearest.map_or(self.range.start, |place| place.0);
        }
        let cursor = self
            .galley
            .cursor_from_pos(vec2(x - self.left, self.galley.size().y / 2.0));
        let before = self.galley.text().chars().take(cursor.index.0);
        self.range.start + before.map(char::len_utf8).sum::<usize>()
    }
}

impl Row {
    /// After the letter before it, which is where the next one typed will stand.
    fn x_of(&self, at: usize) -> f32 {
        let behind = |run: &&Run| run.range.start < at && at <= run.range.end;
        let ahead = |run: &&Run| run.range.start == at;
        let run = self
            .runs
            .iter()
            .find(behind)
            .or_else(|| self.runs.iter().find(ahead));
        run.map_or(self.rect.right(), |run| run.x_of(at))
    }

    fn place_at(&self, x: f32) -> usize {
        let run = self
            .runs
            .iter()
            .rfind(|run| run.left <= x)
            .unwrap_or(&self.runs[0]);
        // The end of a broken row is the start of the next.
        let at = run.place_at(x);
        let last = run
            .galley
            .text()
            .chars()
            .next_back()
            .filter(|_| self.is_broken && at == self.range.end);
        at - last.map_or(0, char::len_utf8)
    }

    /// What `range` covers of each run.
    fn stretches(&self, range: Range<usize>) -> impl Iterator<Item = Rangef> {
        self.runs.iter().filter_map(move |run| {
            let (start, end) = (
                range.start.max(run.range.start),
                range.end.min(run.range.end),
            );
            (start < end).then(|| Rangef::new(run.x_of(start), run.x_of(end)).as_positive())
        })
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
        let (first, mut top) = metrics.top_line(text, scroll.y);
        let scrolled_x = scroll.x - PADDING.x;
        let (mut rows, mut widest) = (Vec::new(), 0.0_f32);
        highlighter.begin_frame(document.notation());
        for line in first..text.line_count() {
            if top > view.height() && !rows.is_empty() {
                break;
            }
            let (mut whole, mut parts, mut skipped) =
                (text.line_range(line), metrics.rows_of(text, line), 0);
            if whole.len() > LONG_LINE {
                let columns = text.column_of(whole.end);
                widest = widest.max(columns as f32 * cell.x);
                skipped = ((scrolled_x / cell.x) as usize).min(columns);
                whole = text.at_column(line, skipped)..text.at_column(line, skipped + LONG_LINE);
                parts = vec![whole.clone()];
            }
            let (content, prose) = (text.slice(whole.clone()), document.is_prose(whole.start));
            for range in parts {
                let corner = (view.min + vec2(skipped as f32 * cell.x - scrolled_x, top)).round();
                let (inside, mut left) = (range.start - whole.start, corner.x);
                let run = |mut piece: bidi::Piece| {
                    piece.range = piece.range.start + inside..piece.range.end + inside;
                    let galley = highlighter.lay_out(ui, &content, &piece, prose, &metrics.font);
                    left += galley.size().x;
                    Run {
                        range: whole.start + piece.range.start..whole.start + piece.range.end,
                        is_reversed: piece.is_reversed,
                        left: left - galley.size().x,
                        galley,
                    }
                };
                let runs = bidi::pieces(&content[inside..inside + range.len()])
                    .into_iter()
                    .map(run)
                    .collect();
                let rect = Rect::from_min_size(corner, vec2(left - corner.x, cell.y));
                (widest, top) = (widest.max(rect.width()), top + cell.y);
                rows.push(Row {
                    line,
                    is_broken: range.end < whole.end,
                    range,
                    runs,
                    rect,
                });
            }
        }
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
        let row = self
            .rows
            .iter()
            .rfind(|row| row.range.start <= at)
            .filter(|row| at <= row.range.end)?;
        Some(Rect::from_x_y_ranges(
            Rangef::point(row.x_of(at)),
            row.rect.y_range(),
        ))
    }

    /// What `range` covers of each row. A line end counts as half a character.
    pub fn rects(&self, range: Range<usize>) -> impl Iterator<Item = Rect> {
        let Range { start, end } = range;
        let first = self.rows.partition_point(|row| row.range.end < start);
        let rows = self.rows[first..]
            .iter()
            .take_while(move |row| row.range.start < end && start < end);
        let covered = rows.flat_map(move |row| {
            let line_end = Rangef::new(
                row.rect.right(),
                row.rect.right() + self.metrics.cell.x / 2.0,
            );
            let line_end = (end > row.range.end && !row.is_broken).then_some(line_end);
            let stretches = row.stretches(start..end).chain(line_end);
            stretches.map(|across| Rect::from_x_y_ranges(across, row.rect.y_range()))
        });
        covered.chain(self.caret(start).filter(|_| start == end))
    }
}
