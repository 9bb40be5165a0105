//! Rows of music that are read together: all that staves and rows of digits have in common.
//!
//! A view shapes the notes of each row as its [`Figures`]. `stops` then breaks the lines, the view draws each [`Row`],
//! with `decorations` and `directions` around it, and `stack` joins the rows with bar lines and `brackets`.

mod brackets;
pub mod decorations;
pub mod directions;
mod figures;
mod joints;
mod row;
mod stack;
mod stops;
mod track;
mod tune;

pub use figures::Figures;
pub use joints::{Joint, Place};
pub use row::{Draw, Row};
pub use track::Track;
pub use tune::Tune;

use super::across::grid::Grid;
use super::across::spacing::Line;
use super::flow::Flow;
use super::heading;
use super::signposts::Signposts;
use super::style::Style;
use crate::score::Break;
use crate::written::Written;
use brackets::Margin;

/// What a verse takes of a page's height, roughly.
const VERSE_ROOM: f32 = 2.6;
/// A large ensemble is set no smaller than this to get a whole system on a page.
const SMALLEST_SCALE: f32 = 0.55;

impl<F> Tune<'_, F> {
    /// For the line that starts with this column.
    fn margin(&self, column: usize) -> &Margin {
        &self.margins[usize::from(column > self.grid.inside(0).start)]
    }
}

impl<'a, F: Draw> Tune<'a, F> {
    pub fn new(
        written: &'a Written,
        grid: &'a Grid,
        tracks: Vec<Track<'a, F>>,
        width: f32,
    ) -> Self {
        Self {
            written,
            grid,
            tracks,
            signposts: Signposts::of(written, grid),
            margins: [true, false].map(|first| Margin::of(written, first, width)),
        }
    }

    pub fn add_lines(&self, flow: &mut Flow, lines: &[Line]) {
        let (written, grid) = (self.written, self.grid);
        for (index, line) in lines.iter().enumerate() {
            let bars = grid.bars_of(line);
            if line.has(grid.inside(bars.start).start) {
                heading::interlude(flow, &written.bars[bars.start].paragraphs);
            }
            stack::add(flow, self, line);
            if let Some(slab) = flow.slabs.last_mut() {
                let whole = line.columns.end == grid.joint(bars.end);
                slab.ends_page =
                    whole && written.bars[bars.end - 1].break_after == Some(Break::Page);
                // No page has only the last line of a long tune.
                slab.keep_with_next =
                    index + 2 == lines.len() && index > 1 && written.staves.len() == 1;
            }
        }
    }
}

/// The size that the tune asks for, or less if it has more rows than a page holds. Each takes about `row_room`.
pub fn scale(written: &Written, style: &Style, row_room: f32) -> f32 {
    let asked = written
        .scale
        .map_or(1.0, |percent| f32::from(percent) / 100.0);
    let rooms = written
        .staves
        .iter()
        .map(|staff| row_room + VERSE_ROOM * staff.verses as f32);
    asked.min((style.height / (rooms.sum::<f32>() + 2.0 * row_room)).max(SMALLEST_SCALE))
}
