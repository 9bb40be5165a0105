//! Staff notation, in three passes, whose staves `system` then stacks:
//!
//! 1. `figures` shapes all that stands at one moment of one staff: heads, rests, accidentals, dots, grace notes.
//! 2. `lines` turns their widths into rods, and breaks the lines.
//! 3. `draw` fills one staff of one line, from the notes outwards.

mod beam;
mod draw;
mod figures;
mod lines;
mod tune;

use super::across::grid::Grid;
use super::flow::Flow;
use super::lyrics::Anchor;
use super::system;
use crate::written::{NoteId, Written};
use figures::Figures;
use tune::{Track, Tune};

/// What a staff takes of a page's height, roughly.
pub const STAFF_ROOM: f32 = 11.5;

impl system::Figures for Figures {
    const IS_JOINED: bool = true;
    const ROW_GAP: f32 = 6.0;
    const SYSTEM_GAP: (f32, f32) = (6.8, 9.0);

    fn notes(&self) -> &[(usize, NoteId)] {
        &self.notes
    }

    fn anchor(&self, id: NoteId) -> Anchor {
        Anchor {
            column: self[id].column,
            left: self[id].left,
            right: self[id].right,
        }
    }
}

pub fn systems(flow: &mut Flow, written: &Written) {
    if written.bars.is_empty() || written.staves.is_empty() {
        return;
    }
    let grid = &Grid::of(written);
    let track = |staff| Track::of(staff, grid, Figures::of(staff, grid));
    let tracks = written.staves.iter().map(track).collect();
    let tune = Tune::new(written, grid, tracks, flow.width);
    tune.add_lines(flow, &lines::of(&tune, flow.width));
}
