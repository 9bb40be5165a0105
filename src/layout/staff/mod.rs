//! Staff notation, in four passes:
//!
//! 1. `figures` shapes all that stands at one moment of one staff: heads, rests, accidentals, dots, grace notes.
//! 2. `lines` turns their widths, and those of the `joints` between bars, into rods, and breaks the lines.
//! 3. `draw` fills one staff of one line, from the notes outwards.
//! 4. `system` stacks those staves, and joins them with bar lines and `brackets`.

mod beam;
mod brackets;
mod draw;
mod figures;
mod glyphs;
mod joints;
mod lines;
mod system;
mod track;

use super::grid::Grid;
use super::signposts::Signposts;
use super::{Flow, Style, heading};
use crate::score::Break;
use crate::written::Written;
use brackets::Margin;
use track::Track;

/// What a staff and a verse take of a page's height, roughly.
const STAFF_ROOM: f32 = 11.5;
const VERSE_ROOM: f32 = 2.6;
/// A large ensemble is set no smaller than this to get a whole system on a page.
const SMALLEST_SCALE: f32 = 0.55;

/// What the passes know about the whole tune.
struct Tune<'a> {
    written: &'a Written,
    grid: &'a Grid,
    tracks: Vec<Track<'a>>,
    signposts: Signposts<'a>,
    /// Before the first line, and before the others.
    margins: [Margin; 2],
}

impl Tune<'_> {
    /// For the line that starts with this column.
    fn margin(&self, column: usize) -> &Margin {
        &self.margins[usize::from(column > self.grid.inside(0).start)]
    }
}

/// The size that the tune asks for, or less if it has more staves than a page holds.
pub fn scale(written: &Written, style: &Style) -> f32 {
    let asked = written
        .scale
        .map_or(1.0, |percent| f32::from(percent) / 100.0);
    let rooms = written
        .staves
        .iter()
        .map(|staff| STAFF_ROOM + VERSE_ROOM * staff.verses as f32);
    asked.min((style.height / (rooms.sum::<f32>() + 2.0 * STAFF_ROOM)).max(SMALLEST_SCALE))
}

pub fn systems(flow: &mut Flow, written: &Written) {
    if written.bars.is_empty() || written.staves.is_empty() {
        return;
    }
    let grid = &Grid::of(written);
    let tune = Tune {
        written,
        grid,
        tracks: written
            .staves
            .iter()
            .map(|staff| Track::of(staff, grid))
            .collect(),
        signposts: Signposts::of(written, grid),
        margins: [true, false].map(|first| Margin::of(written, first, flow.width)),
    };
    let lines = lines::of(&tune, flow.width);
    for (index, line) in lines.iter().enumerate() {
        let bars = grid.bars_of(line);
        if line.has(grid.inside(bars.start).start) {
            heading::interlude(flow, &written.bars[bars.start].paragraphs);
        }
        system::add(flow, &tune, line);
        if let Some(slab) = flow.slabs.last_mut() {
            let whole = line.columns.end == grid.joint(bars.end);
            slab.ends_page = whole && written.bars[bars.end - 1].break_after == Some(Break::Page);
            // No page has only the last line of a long tune.
            slab.keep_with_next =
                index + 2 == lines.len() && index > 1 && written.staves.len() == 1;
        }
    }
}
