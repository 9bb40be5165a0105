//! One row of one line, while it is drawn.

use super::figures::Figures;
use super::joints::Joint;
use super::track::Track;
use super::tune::Tune;
use crate::layout::across::spacing::Line;
use crate::layout::canvas::Canvas;
use crate::layout::flow::BarPlace;
use crate::score::Placed;
use crate::written::{Mark, Note};

pub struct Row<'a, F> {
    pub tune: &'a Tune<'a, F>,
    pub track: &'a Track<'a, F>,
    pub line: &'a Line,
    pub bars: &'a [BarPlace],
    /// Each with its column and its left edge.
    pub joints: &'a [(usize, f32, Joint)],
    /// Where the staff's lines begin.
    pub left: f32,
}

impl<F> Clone for Row<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Row<'_, F> {}

impl<'a, F: Figures> Row<'a, F> {
    /// Each with the x of its column.
    pub fn notes_at(self) -> impl Iterator<Item = (f32, &'a Note)> {
        let notes = self.line.among(self.track.figures.notes(), |note| note.0);
        (notes.iter()).map(move |&(column, id)| (self.line.x(column), self.track.staff.note(id)))
    }

    /// With their columns. Those at the closing bar line are in this line, not the next.
    pub fn marks(self) -> &'a [(usize, &'a Placed<Mark>)] {
        let grid = self.tune.grid;
        self.line.among(&self.track.marks, |mark| {
            mark.0 - usize::from(grid.is_joint(mark.0))
        })
    }

    pub fn has_note_at(self, column: usize) -> bool {
        self.track
            .figures
            .notes()
            .binary_search_by_key(&column, |note| note.0)
            .is_ok()
    }

    /// Where something that comes from the line before begins.
    pub fn start(self) -> f32 {
        self.joints[0].1 + self.joints[0].2.width
    }

    /// Where something that goes on in the next line ends.
    pub fn end(self) -> f32 {
        self.line.x(self.line.columns.end)
    }
}

/// Figures that can be drawn, once their line is spaced.
pub trait Draw: Figures {
    fn draw(row: Row<Self>, is_top: bool) -> Canvas;
}
