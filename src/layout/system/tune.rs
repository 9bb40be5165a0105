//! All the rows of a tune, before it is cut into lines.

use super::brackets::Margin;
use super::track::Track;
use crate::layout::across::grid::Grid;
use crate::layout::signposts::Signposts;
use crate::written::Written;

/// What the passes know about the whole tune.
pub struct Tune<'a, F> {
    pub written: &'a Written,
    pub grid: &'a Grid,
    pub tracks: Vec<Track<'a, F>>,
    pub(super) signposts: Signposts<'a>,
    /// Before the first line, and before the others.
    pub(super) margins: [Margin; 2],
}
