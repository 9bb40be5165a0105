//! Finished pages: what is printed where, and which text it came from. Nothing here knows music theory or egui.
//!
//! A [`Block`] (a system, a heading) is a flat list of [`Item`]s, measured in staff spaces. A [`Page`] is measured in
//! points, and has blocks placed on it. Everywhere, y grows downwards.

mod block;
mod font;
mod geometry;
mod item;
mod navigation;
pub mod paint;
mod paper;
mod text;

pub use block::Block;
pub use font::{Face, Font, Glyph, metrics};
pub use geometry::{Path, Point, Rect, Segment};
pub use item::{Item, Role, Shape, Stroke, Symbol};
pub use navigation::{Bookmark, Destination, Link, Navigation};
pub use paper::{POINTS_PER_MM, Page, missing_characters};
pub use text::{Text, TextStyle, with_accidental_signs};
