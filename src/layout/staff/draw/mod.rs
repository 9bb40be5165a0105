//! The third pass: one staff of one line, drawn from the notes outwards. Each step clears all the steps before it.

mod curves;
pub mod fingering;
mod marks;
mod notes;
mod tuplets;

use super::figures::{Figure, Figures};
use crate::layout::canvas::Canvas;
use crate::layout::system::{self, directions};
use crate::page::metrics::STAFF_LINE_THICKNESS;
use crate::page::{Rect, Role};
use crate::source::Span;
use crate::written::{Note, NoteId, NoteKind};

type Row<'a> = system::Row<'a, Figures>;

/// A note at its place in the line.
#[derive(Clone, Copy)]
struct Set<'a> {
    note: &'a Note,
    figure: &'a Figure,
    /// What the figure is measured from.
    x: f32,
}

pub fn staff(row: Row, is_top: bool) -> Canvas {
    let mut canvas = Canvas::new(row.line.right);
    notes::draw(row, &mut canvas);
    curves::ties(row, &mut canvas);
    marks::by_the_heads(row, &mut canvas);
    tuplets::draw(row, &mut canvas);
    curves::slurs(row, &mut canvas);
    // All that follows stays outside the staff.
    frame(row, &mut canvas);
    marks::outside(row, &mut canvas);
    curves::glissandos(row, &mut canvas);
    directions::draw(row, &mut canvas);
    row.track.lyrics.draw(&mut canvas, row.line);
    fingering::draw(row, &mut canvas);
    row.draw_above(&mut canvas, is_top);
    canvas
}

/// The staff's lines, and its bar lines and signatures.
fn frame(row: Row, canvas: &mut Canvas) {
    let (staff, half) = (row.track.staff, row.track.half_height());
    for index in 0..staff.lines {
        let y = f32::from(index) - f32::from((staff.lines - 1) / 2);
        canvas.ink.level(
            row.left,
            row.line.right,
            y,
            STAFF_LINE_THICKNESS,
            Role::StaffLine,
            Span::default(),
        );
    }
    let past = STAFF_LINE_THICKNESS / 2.0;
    let shift = if staff.lines > 2 && staff.lines.is_multiple_of(2) {
        0.5
    } else {
        0.0
    };
    for (_, x, joint) in row.joints {
        joint.draw_signs(&mut canvas.ink, staff, *x);
        joint.draw_lines(
            &mut canvas.ink,
            *x,
            shift - half - past,
            shift + half + past,
        );
    }
    canvas.fix();
    canvas
        .skyline
        .add_box(Rect::new(row.left, -half, row.line.right, half));
}

impl<'a> Row<'a> {
    fn notes(self) -> impl Iterator<Item = (NoteId, Set<'a>)> {
        let notes = self.line.among(&self.track.figures.notes, |note| note.0);
        notes.iter().map(move |&(_, id)| (id, self.set(id)))
    }

    fn set(self, id: NoteId) -> Set<'a> {
        let (note, figure) = (self.track.staff.note(id), &self.track.figures[id]);
        let x = match note.kind {
            NoteKind::BarRest => {
                let (left, right) = self.inside(id.bar);
                left.midpoint(right) - figure.centre()
            }
            _ => self.line.x(figure.column),
        };
        Set { note, figure, x }
    }

    /// `None` if it is in another line.
    fn find(self, id: NoteId) -> Option<Set<'a>> {
        self.line
            .has(self.track.figures[id].column)
            .then(|| self.set(id))
    }

    /// Those of a bar's notes that are in this line. They must be of one voice.
    fn part_of(
        self,
        bar: usize,
        notes: &std::ops::Range<usize>,
    ) -> impl Iterator<Item = Set<'a>> + Clone {
        let all = &self.track.staff.measures[bar].notes[notes.clone()];
        let before = |limit| {
            notes.start + all.partition_point(|note| self.tune.grid.at(bar, note.offset) < limit)
        };
        (before(self.line.columns.start)..before(self.line.columns.end))
            .map(move |note| self.set(NoteId { bar, note }))
    }

    /// The free room of a bar: from the ink of one joint to that of the next.
    fn inside(self, bar: usize) -> (f32, f32) {
        let grid = self.tune.grid;
        let opening = self
            .joints
            .partition_point(|joint| joint.0 < grid.joint(bar));
        let left = self
            .joints
            .get(opening)
            .map_or(self.left, |(_, x, joint)| x + joint.width);
        (left, self.line.x(grid.joint(bar + 1)))
    }
}

impl Set<'_> {
    fn centre(self) -> f32 {
        self.x + self.figure.centre()
    }

    fn stem_x(self) -> f32 {
        self.x + self.figure.stem_x
    }
}
