//! Bars of one width, four to a line, with the bar lines and signposts of a staff.

use super::setter::Setter;
use crate::layout::across::grid::Grid;
use crate::layout::across::spacing::Line;
use crate::layout::canvas::{Canvas, Ink};
use crate::layout::flow::{BarPlace, System};
use crate::layout::signposts::Signposts;
use crate::layout::system::{Joint, Place};
use crate::page::metrics::THIN_BAR_LINE_THICKNESS;
use crate::page::{Face, Glyph, Point, Rect, Role, Text, TextStyle};
use crate::score::{BarCell, BarRow, Frac, SheetLine, SheetMark};
use crate::source::Span;
use crate::written::Written;

const CHORD: TextStyle = TextStyle::new(Face::Bold, 3.3);
const BARS_IN_LINE: usize = 4;
/// From the middle of a row to the ends of its bar lines.
const HALF: f32 = 2.4;
const ROW_GAP: f32 = 1.6;
/// Over a row's signposts.
const CLEARANCE: f32 = 1.3;
/// Between a chord and a bar line, or the next chord.
const PAD: f32 = 1.1;
/// What a bar's lines take of it, roughly.
const LINES_ROOM: f32 = 1.5;
/// Chords shrink this far before a line gets fewer bars.
const SMALLEST: f32 = 0.68;
/// A pickup's share of the width of a bar.
const PICKUP: f32 = 0.5;

pub struct BarGrid<'a> {
    written: &'a Written,
    grid: &'a Grid,
    signposts: Signposts<'a>,
}

impl<'a> BarGrid<'a> {
    pub fn of(written: &'a Written, grid: &'a Grid) -> Self {
        Self {
            written,
            grid,
            signposts: Signposts::of(written, grid),
        }
    }

    fn joint(&self, bar: usize, place: Place) -> Joint {
        Joint::new(self.written, self.grid.columns[self.grid.joint(bar)], place)
    }

    fn is_pickup(&self, cell: &BarCell) -> bool {
        !self.written.bars[cell.measure].lead.is_zero()
    }

    /// Each with its left edge: before every cell, and after the last.
    fn joints(&self, cells: &[BarCell], edges: &[f32]) -> Vec<(f32, Joint)> {
        let before = cells
            .iter()
            .zip(edges)
            .enumerate()
            .map(|(at, (cell, edge))| {
                let joint = self.joint(
                    cell.measure,
                    if at == 0 {
                        Place::Opening
                    } else {
                        Place::Middle
                    },
                );
                let has_meter = !self.written.staves[0].measures[cell.measure]
                    .changes
                    .is_empty();
                let x = if at == 0 && has_meter {
                    0.0
                } else {
                    edge - joint.divide
                };
                (x, joint)
            });
        let closing = self.joint(cells[cells.len() - 1].measure + 1, Place::Closing);
        before
            .chain([(edges[cells.len()] - closing.width, closing)])
            .collect()
    }
}

/// A written line of one or two bars is filled up from the next.
pub fn runs_on(above: &BarRow, below: &BarRow) -> bool {
    above.cells.len() <= BARS_IN_LINE / 2 && above.after.is_none() && below.before.is_none()
}

impl Setter<'_> {
    pub(super) fn bars(&mut self, lines: &[SheetLine], grid: &BarGrid) {
        let rows = lines.iter().filter_map(|line| match line {
            SheetLine::Bars(row) => Some(row),
            _ => None,
        });
        let cells: Vec<_> = rows.clone().flat_map(|row| row.cells.clone()).collect();
        rows.clone()
            .flat_map(|it| &it.before)
            .for_each(|it| self.comment(it));
        let mut rest = &cells[..];
        while !rest.is_empty() {
            let mut across = BARS_IN_LINE;
            let (count, edges) = loop {
                let edges = edges(rest, across, self.flow.width, grid);
                let fits = |(cell, edges): (&BarCell, &[f32])| {
                    width(&self.names(cell)) * SMALLEST <= edges[1] - edges[0] - LINES_ROOM - PAD
                };
                if across == 1 || rest.iter().zip(edges.windows(2)).all(fits) {
                    break (edges.len() - 1, edges);
                }
                across /= 2;
            };
            self.row(&rest[..count], &edges, grid);
            rest = &rest[count..];
        }
        // The repeat signs say what a bare count does.
        let is_count = |words: &str| {
            words
                .chars()
                .all(|it| it.is_ascii_digit() || "xX×() ".contains(it))
        };
        let repeats = cells
            .last()
            .is_some_and(|it| grid.written.bars[it.measure].repeat_end.is_some());
        for after in rows.flat_map(|it| &it.after) {
            if !(repeats && is_count(&after.text)) {
                self.comment(after);
            }
        }
    }

    fn names(&self, cell: &BarCell) -> Vec<(Text, Role)> {
        cell.slots
            .iter()
            .map(|it| self.mark(&it.what, CHORD))
            .collect()
    }

    fn row(&mut self, cells: &[BarCell], edges: &[f32], bars: &BarGrid) {
        let (written, grid) = (bars.written, bars.grid);
        let mut canvas = Canvas::new(self.flow.width);
        let (joints, mut system) = (bars.joints(cells, edges), System::default());
        let (thin, none) = (THIN_BAR_LINE_THICKNESS, Span::default());
        canvas
            .ink
            .upright(thin / 2.0, -HALF, HALF, thin, Role::BarLine, none);
        for (x, joint) in &joints {
            joint.draw_lines(&mut canvas.ink, *x, -HALF, HALF);
            joint.draw_signs(&mut canvas.ink, &written.staves[0], *x);
        }
        let columns =
            grid.joint(cells[0].measure) + 1..grid.joint(cells[cells.len() - 1].measure + 1);
        let mut places = Vec::new();
        for (at, cell) in cells.iter().enumerate() {
            let left = (joints[at].0 + joints[at].1.width).max(edges[at]) + PAD;
            let room = (joints[at + 1].0 - left).max(PAD);
            let length = written.bars[cell.measure].length;
            let starts = self.cell(&mut canvas.ink, cell, length, (left, room));
            let onsets = cell.slots.iter().zip(starts);
            system
                .onsets
                .extend(onsets.map(|(slot, x)| (cell.measure, slot.offset, x)));
            system.bars.push(BarPlace {
                index: cell.measure,
                left: edges[at],
                right: edges[at + 1],
                span: cell.span,
            });
            places.resize(
                grid.joint(cell.measure + 1).saturating_sub(columns.start),
                left,
            );
        }
        let right = edges[cells.len()];
        places.push(right);
        canvas.fix();
        canvas.skyline.add_box(Rect::new(0.0, -HALF, right, HALF));
        bars.signposts.draw(
            &mut canvas,
            &Line::new(columns, places, right),
            &system.bars,
        );
        let overhang = -canvas.skyline.extent().0 - HALF;
        self.gap = self.gap.max(overhang + CLEARANCE);
        self.push(canvas.ink, (-HALF, HALF)).system = Some(system);
        self.gap = ROW_GAP;
    }

    /// Each chord stands where its beat is, as far as the others let it. Returns where they start.
    fn cell(
        &self,
        ink: &mut Ink,
        cell: &BarCell,
        length: Frac,
        (left, room): (f32, f32),
    ) -> Vec<f32> {
        if let [only] = &cell.slots[..]
            && only.what == SheetMark::Again
        {
            let middle = Point::new(left + (room - PAD) / 2.0, 0.0);
            let size = Glyph::Repeat1Bar.width().min(room / 2.0);
            ink.sized(
                Glyph::Repeat1Bar,
                middle,
                size,
                Role::ChordSymbol,
                only.span,
            );
            return vec![left];
        }
        let names = self.names(cell);
        let (mut to_come, mut free) = (width(&names), left);
        let factor = (room / to_come).min(1.0);
        let starts = cell.slots.iter().zip(names).map(|(slot, (name, role))| {
            let on_beat = left + room * (slot.offset / length).to_f64() as f32;
            let x = on_beat.min(left + room - to_come * factor).max(free);
            to_come -= name.width() + PAD;
            let at = Point::new(x, CHORD.cap_height() * factor / 2.0);
            free = ink.text(name.scaled(factor), at, role, slot.span) + PAD * factor;
            x
        });
        starts.collect()
    }
}

/// With a gap after each.
fn width(names: &[(Text, Role)]) -> f32 {
    names.iter().map(|(name, _)| name.width() + PAD).sum()
}

/// Of the cells that make the next line, if that has room for `across` bars. A pickup that opens it is one more.
fn edges(cells: &[BarCell], across: usize, width: f32, grid: &BarGrid) -> Vec<f32> {
    let has_pickup = across > 1 && grid.is_pickup(&cells[0]);
    let lead = if has_pickup { PICKUP } else { 0.0 };
    let unit = width / (across as f32 + lead);
    let later = (usize::from(!has_pickup)..=across).map(|bar| (bar as f32 + lead) * unit);
    std::iter::once(0.0)
        .chain(later.take(cells.len()))
        .collect()
}
