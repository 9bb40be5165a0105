//! Where everything goes on the page. Pure: [`Written`] and a [`Style`] in, a [`Flow`] of blocks out, which
//! [`paginate`] stacks onto pages and [`strip`] into one picture.
//!
//! Sizes are in staff spaces, and y grows downwards. This folder has what all views share; `staff` draws staves
//! and `numbered` rows of digits, both as a `system`.

mod across;
mod arc;
pub mod book;
mod canvas;
mod chords;
mod columns;
mod flow;
mod glyphs;
mod heading;
mod lyrics;
mod numbered;
mod paginate;
mod signposts;
mod skyline;
mod staff;
mod style;
mod system;
#[cfg(test)]
mod tests;
mod text;
mod tune;
mod view;

pub use flow::{BarPlace, Flow, Slab};
pub use numbered::{OwnNotes, engrave as engrave_numbers};
pub use paginate::{Sheet, paginate, strip};
pub use style::Style;
pub use view::{Aids, View, dialect_of};
