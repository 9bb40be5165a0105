//! One staff of one line, and its notes where they have been set.

use crate::layout::staff::figures::{Figure, Figures};
use crate::layout::system;
use crate::written::{Note, NoteId, NoteKind};

pub(super) type Row<'a> = system::Row<'a, Figures>;

/// A note at its place in the line.
#[derive(Clone, Copy)]
pub(super) struct Set<'a> {
    pub(super) note: &'a Note,
    pub(super) figure: &'a Figure,
    /// What the figure is measured from.
    pub(super) x: f32,
}

impl<'a> Row<'a> {
    pub(super) fn notes(self) -> impl Iterator<Item = (NoteId, Set<'a>)> {
        let notes = self.line.among(&self.track.figures.notes, |note| note.0);
        notes.iter().map(move |&(_, id)| (id, self.set(id)))
    }

    pub(super) fn set(self, id: NoteId) -> Set<'a> {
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
    pub(super) fn find(self, id: NoteId) -> Option<Set<'a>> {
        self.line
            .has(self.track.figures[id].column)
            .then(|| self.set(id))
    }

    /// Those of a bar's notes that are in this line. They must be of one voice.
    pub(super) fn part_of(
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
    pub(super) fn inside(self, bar: usize) -> (f32, f32) {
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
    pub(super) fn centre(self) -> f32 {
        self.x + self.figure.centre()
    }

    pub(super) fn stem_x(self) -> f32 {
        self.x + self.figure.stem_x
    }
}
