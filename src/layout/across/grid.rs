//! The moments of a tune as columns that all its staves share.

use std::ops::Range;

use super::spacing::Line;
use super::springs::{Spring, room_for};
use crate::score::Frac;
use crate::written::{Mark, Moment, NoteKind, Written};

/// Music in longer notes is spaced as if it had eighths.
const LONGEST_SHORTEST: f32 = 0.5;
/// A bar of rest takes the room of a note this long, at most.
const BAR_REST_LENGTH: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column {
    pub bar: usize,
    pub offset: Frac,
    pub kind: ColumnKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ColumnKind {
    /// What stands between notes: a bar line, or a change of clef, key or meter.
    Joint,
    Notes,
}

/// Every bar starts with a joint and a column of notes. One more joint closes the last bar.
pub struct Grid {
    pub columns: Vec<Column>,
    /// The joint before each bar, and the closing one.
    joints: Vec<usize>,
}

impl Grid {
    pub fn of(written: &Written) -> Self {
        let (mut columns, mut joints) = (Vec::new(), Vec::with_capacity(written.bars.len() + 1));
        let mut moments = Vec::new();
        for (bar, whole) in written.bars.iter().enumerate() {
            moments.extend([ColumnKind::Joint, ColumnKind::Notes].map(|kind| (Frac::ZERO, kind)));
            for measure in written.staves.iter().map(|staff| &staff.measures[bar]) {
                let marks = measure
                    .marks
                    .iter()
                    .filter(|mark| !matches!(mark.what, Mark::OnBarLine(_)));
                let changes = measure.changes.iter().map(|change| change.offset);
                let changes = changes.filter(|&offset| offset < whole.length);
                let others = marks
                    .map(|mark| mark.offset)
                    .filter(|&offset| offset < whole.length);
                let offsets = measure
                    .notes
                    .iter()
                    .map(|note| note.offset)
                    .chain(others)
                    .chain(changes.clone());
                moments.extend(offsets.map(|offset| (offset, ColumnKind::Notes)));
                moments.extend(changes.map(|offset| (offset, ColumnKind::Joint)));
            }
            moments.sort();
            moments.dedup();
            joints.push(columns.len());
            columns.extend(
                moments
                    .drain(..)
                    .map(|(offset, kind)| Column { bar, offset, kind }),
            );
        }
        joints.push(columns.len());
        columns.push(Column {
            bar: written.bars.len(),
            offset: Frac::ZERO,
            kind: ColumnKind::Joint,
        });
        Self { columns, joints }
    }

    /// The joint before a bar.
    pub fn joint(&self, bar: usize) -> usize {
        self.joints[bar.min(self.joints.len() - 1)]
    }

    /// The columns between a bar's two bar lines.
    pub fn inside(&self, bar: usize) -> Range<usize> {
        self.joint(bar) + 1..self.joint(bar + 1)
    }

    /// The notes at or after this offset, or else the closing bar line.
    pub fn at(&self, bar: usize, offset: Frac) -> usize {
        let inside = self.inside(bar);
        let columns = self.columns.get(inside.clone()).unwrap_or_default();
        let before =
            columns.partition_point(|it| (it.offset, it.kind) < (offset, ColumnKind::Notes));
        inside.end.min(inside.start + before)
    }

    pub fn at_moment(&self, moment: Moment) -> usize {
        self.at(moment.bar, moment.offset)
    }

    pub fn is_joint(&self, column: usize) -> bool {
        self.columns[column].kind == ColumnKind::Joint
    }

    /// The bars that a line has all or some of.
    pub fn bars_of(&self, line: &Line) -> Range<usize> {
        self.columns[line.columns.start].bar..self.columns[line.columns.end - 1].bar + 1
    }

    /// Whether something at this column is drawn in this line: a bar line goes with the bar that it closes.
    pub fn shows(&self, line: &Line, column: usize) -> bool {
        line.has(column) || column == line.columns.end && self.is_joint(column)
    }

    /// The spring after each column. It takes its share of the room of the shortest note that sounds there.
    pub fn springs(&self, written: &Written) -> Vec<Spring> {
        let quarters = |length: Frac| length.to_f64() as f32;
        let mut sounding = vec![f32::INFINITY; self.columns.len() - 1];
        for staff in &written.staves {
            for (bar, measure) in staff.measures.iter().enumerate() {
                for note in measure
                    .notes
                    .iter()
                    .filter(|note| note.kind != NoteKind::BarRest)
                {
                    let columns =
                        self.at(bar, note.offset)..self.at(bar, note.offset + note.length);
                    for shortest in sounding.get_mut(columns).unwrap_or_default() {
                        *shortest = shortest.min(quarters(note.length));
                    }
                }
            }
        }
        let unit = self.common_shortest(&sounding);
        let springs = self
            .columns
            .windows(2)
            .zip(sounding)
            .map(|(pair, shortest)| {
                let (column, next) = (pair[0], pair[1]);
                if column.kind == ColumnKind::Joint {
                    return Spring::default();
                }
                let whole = written.bars[column.bar].length;
                let end = if next.bar == column.bar {
                    next.offset
                } else {
                    whole
                };
                let (length, room) = match shortest {
                    f32::INFINITY => (
                        quarters(whole),
                        room_for(quarters(whole).min(BAR_REST_LENGTH), unit),
                    ),
                    _ => (shortest, room_for(shortest, unit)),
                };
                let share = quarters(end - column.offset) / length.max(f32::EPSILON);
                Spring::new(room * share.clamp(0.05, 1.0))
            });
        springs.collect()
    }

    /// The shortest note of a typical bar, as a plain value: one quick run does not spread the whole tune.
    fn common_shortest(&self, sounding: &[f32]) -> f32 {
        let of_bar = |joints: &[usize]| {
            sounding[joints[0]..joints[1]]
                .iter()
                .copied()
                .fold(LONGEST_SHORTEST, f32::min)
        };
        let mut shortest: Vec<_> = self.joints.windows(2).map(of_bar).collect();
        shortest.sort_by(f32::total_cmp);
        let typical = shortest
            .get(shortest.len() / 2)
            .copied()
            .unwrap_or(LONGEST_SHORTEST);
        typical.max(1.0 / 64.0).log2().ceil().exp2()
    }
}
