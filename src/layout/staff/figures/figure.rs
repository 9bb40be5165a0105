//! One note, chord or rest, shaped.

use std::ops::Range;

use smallvec::SmallVec;

use crate::layout::canvas::Ink;
use crate::layout::glyphs::way_of;
use crate::layout::skyline::Way;
use crate::layout::staff::beam::{BEAM_PITCH, Stalk};
use crate::page::Rect;
use crate::score::Decoration;
use crate::written::{Note, NoteKind};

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

/// The notes of a cluster while it is shaped.
pub(super) type Members<'a> = [(&'a Note, Figure)];

/// The ink of a cluster while it is shaped, and the boxes that more of it must avoid.
pub(super) struct Shaping<'a> {
    pub(super) ink: &'a mut Ink,
    pub(super) taken: SmallVec<[Rect; 8]>,
    pub(super) ledger_lines: SmallVec<[Rect; 4]>,
}

impl Shaping<'_> {
    pub(super) fn bounds(&self) -> Rect {
        self.taken.iter().copied().fold(Rect::NOTHING, Rect::union)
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

    pub(super) fn shift(&mut self, by: f32) {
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
