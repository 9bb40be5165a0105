//! The first pass: the shape of all that stands at one moment of one staff, around x = 0 and the middle line.
//!
//! The same ink gives the rods their lengths and is later copied into the line, so the two cannot disagree.

mod accidentals;
mod beside;
mod figure;
mod heads;
mod voices;

use std::ops::Index;

use smallvec::SmallVec;

use crate::layout::across::grid::Grid;
use crate::layout::canvas::Ink;
use crate::written::{NoteId, Staff};
use figure::{Cluster, Shaping};

pub use figure::{Figure, tremolo_strokes};
pub use voices::bar_rest;

#[derive(Default)]
pub struct Figures {
    /// Bar by bar, and where each bar's begin.
    figures: Vec<Figure>,
    starts: Vec<usize>,
    /// In the order of their columns.
    pub notes: Vec<(usize, NoteId)>,
    pub clusters: Vec<Cluster>,
    pub ink: Ink,
}

impl Figures {
    pub fn of(staff: &Staff, grid: &Grid) -> Self {
        let mut all = Self::default();
        for (bar, measure) in staff.measures.iter().enumerate() {
            let (start, listed) = (all.figures.len(), all.notes.len());
            all.starts.push(start);
            for (index, note) in measure.notes.iter().enumerate() {
                let column = grid.at(bar, note.offset).min(grid.inside(bar).end - 1);
                all.figures.push(Figure {
                    column,
                    ..Figure::default()
                });
                all.notes.push((column, NoteId { bar, note: index }));
            }
            for index in measure.beams.iter().cloned().flatten() {
                all.figures[start + index].beamed = true;
            }
            all.notes[listed..].sort_unstable();
            for together in all.notes[listed..].chunk_by(|a, b| a.0 == b.0) {
                let indices = || together.iter().map(|(_, id)| id.note);
                let mut members: SmallVec<[_; 2]> = indices()
                    .map(|at| (&measure.notes[at], all.figures[start + at]))
                    .collect();
                let first_item = all.ink.0.len();
                let mut shaping = Shaping {
                    ink: &mut all.ink,
                    taken: SmallVec::new(),
                    ledger_lines: SmallVec::new(),
                };
                voices::place(&mut shaping, &mut members, staff.lines);
                heads::dots(&mut shaping, &mut members);
                accidentals::stack(&mut shaping, &mut members);
                beside::add(&mut shaping, &mut members, measure);
                let (bounds, has_ledger_lines) =
                    (shaping.bounds(), !shaping.ledger_lines.is_empty());
                drop(shaping);
                if !bounds.is_nothing() {
                    let ink = first_item..all.ink.0.len();
                    all.clusters.push(Cluster {
                        column: together[0].0,
                        ink,
                        left: bounds.left,
                        right: bounds.right,
                        has_ledger_lines,
                    });
                }
                for (index, (_, figure)) in indices().zip(members) {
                    all.figures[start + index] = figure;
                }
            }
        }
        all
    }
}

impl Index<NoteId> for Figures {
    type Output = Figure;

    fn index(&self, id: NoteId) -> &Figure {
        &self.figures[self.starts[id.bar] + id.note]
    }
}
