//! What a view must tell the system about its notes.

use std::ops::Range;

use crate::layout::lyrics::Anchor;
use crate::written::NoteId;

/// The notes of one row, from the first bar to the last, as a view shapes them.
pub trait Figures: Sized {
    /// A line joins the left ends of the rows.
    const IS_JOINED: bool;
    /// The least gap between the bar lines of two rows.
    const ROW_GAP: f32;
    /// What a line of one row, and of several, would like between itself and the line before.
    const SYSTEM_GAP: (f32, f32);

    /// With their columns, in the order of those.
    fn notes(&self) -> &[(usize, NoteId)];

    fn anchor(&self, id: NoteId) -> Anchor;

    /// Whether a line of these bars shows the row. It always shows the top one.
    fn is_in(&self, _bars: Range<usize>) -> bool {
        true
    }
}
