//! The first pass: the shape of all that stands at one moment of one staff, around x = 0 and the middle line.
//!
//! The same ink gives the rods their lengths and is later copied into the line, so the two cannot disagree.

mod accidentals;
mod beside;
mod heads;
mod voices;

use super::beam::{BEAM_PITCH, Stalk};
use crate::layout::canvas::Ink;
use crate::layout::glyphs::way_of;
use crate::layout::grid::Grid;
use crate::layout::skyline::Way;
use crate::page::Rect;
use crate::score::Decoration;
use crate::written::{Note, NoteId, NoteKind, Staff};
use smallvec::SmallVec;
use std::ops::{Index, Range};

pub use voices::bar_rest;

const FLAG_ROOM: f32 = 0.5;

/// Where one note, chord or rest lies, from its column.
#[derive(Clone, Copy, Debug, Default)]
pub struct Figure {
    pub column: usize,
    /// The edges of a head on the usual side of the stem, or of the rest.
    pub left: f32,
    pub right: f32,
    /// Where a tie from the side may end and start: clear of all heads, and of the dots.
    pub before: f32,
    pub after: f32,
    /// The y of the highest and lowest head, or the edges of the rest.
    pub top: f32,
    pub bottom: f32,
    pub stem_x: f32,
    pub stem_root: f32,
    pub beamed: bool,
    /// Another head stands next to one of its own, so no tie can lie over that.
    pub crowded: bool,
    /// The box around its grace notes.
    pub graces: Rect,
}

/// All figures of one column.
pub struct Cluster {
    pub column: usize,
    pub ink: Range<usize>,
    /// Of its ink and flags, without ledger lines.
    pub left: f32,
    pub right: f32,
    pub has_ledger_lines: bool,
}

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

/// The notes of a cluster while it is shaped.
type Members<'a> = [(&'a Note, Figure)];

/// The ink of a cluster while it is shaped, and the boxes that more of it must avoid.
struct Shaping<'a> {
    ink: &'a mut Ink,
    taken: SmallVec<[Rect; 8]>,
    ledger_lines: SmallVec<[Rect; 4]>,
}

impl Shaping<'_> {
    fn bounds(&self) -> Rect {
        self.taken.iter().copied().fold(Rect::NOTHING, Rect::union)
    }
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

impl Figure {
    pub fn centre(&self) -> f32 {
        self.left.midpoint(self.right)
    }

    /// The y of its last head that way.
    pub fn end(&self, way: Way) -> f32 {
        if way == Way::Up {
            self.top
        } else {
            self.bottom
        }
    }

    /// Its stem, with its column at `x`.
    pub fn stalk(&self, note: &Note, x: f32) -> Stalk {
        let flags = note.value.flags();
        let strokes = f32::from(tremolo_strokes(note));
        // A flag must not hang onto a head across the stem.
        let for_flag = if self.crowded && flags > 0 && !self.beamed {
            FLAG_ROOM
        } else {
            0.0
        };
        Stalk {
            x: x + self.stem_x,
            root: self.stem_root,
            head: self.end(way_of(note.stem)),
            flags,
            extra: for_flag
                + BEAM_PITCH
                    * if flags > 0 {
                        strokes
                    } else {
                        (strokes - 2.0).max(0.0)
                    },
            is_rest: note.kind != NoteKind::Heads,
            stub_left: true,
            starts_beat: false,
            span: note.span,
        }
    }

    fn shift(&mut self, by: f32) {
        for x in [
            &mut self.left,
            &mut self.right,
            &mut self.before,
            &mut self.after,
            &mut self.stem_x,
        ] {
            *x += by;
        }
    }
}

pub fn tremolo_strokes(note: &Note) -> u8 {
    let strokes = note
        .marks()
        .decorations
        .iter()
        .find_map(|decoration| match decoration {
            Decoration::Tremolo(strokes) => Some(*strokes),
            _ => None,
        });
    strokes.unwrap_or(0).min(4)
}
