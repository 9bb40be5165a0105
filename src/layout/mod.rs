//! Where everything goes on the page. Pure: [`Written`] and a [`Style`] in, a [`Flow`] of blocks out, which
//! [`paginate`] stacks onto pages and [`strip`] into one picture.
//!
//! Sizes are in staff spaces, and y grows downwards. This folder has what all views share; `staff` draws staves
//! and `numbered` rows of digits, both as a `system`.

mod arc;
pub mod book;
mod breaks;
mod canvas;
mod chords;
mod columns;
mod flow;
mod glyphs;
mod grid;
mod heading;
mod lyrics;
mod numbered;
mod paginate;
mod signposts;
mod skyline;
mod spacing;
mod springs;
mod staff;
mod system;
#[cfg(test)]
mod tests;
mod text;
mod view;

pub use flow::{BarPlace, Flow, Slab, StaffPlace, System};
pub use numbered::{OwnNotes, engrave as engrave_numbers};
pub use paginate::{Pagination, Sheet, paginate, strip};
pub use view::{Aids, View, dialect_of};

use crate::written::Written;

/// What a tune is laid out for.
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub width: f32,
    /// A taller system is set smaller, or cut between its staves.
    pub height: f32,
}

impl Style {
    /// For a strip that no page cuts.
    pub fn endless(width: f32) -> Self {
        Self {
            width,
            height: f32::INFINITY,
        }
    }
}

/// The tune on staves, or as the chord sheet that it was written as, with its heading and words.
pub fn engrave(written: &Written, style: &Style) -> Flow {
    if let Some(chords) = &written.chords {
        return chords::lay_out(written, chords, style);
    }
    let mut flow = Flow::new(style, system::scale(written, style, staff::STAFF_ROOM));
    heading::open(&mut flow, &written.heading);
    staff::systems(&mut flow, written);
    heading::close(&mut flow, written);
    flow
}
