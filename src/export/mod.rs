//! Songs in other programs' formats, one file a format.

mod engraving;
pub mod midi;
pub mod musicxml;
mod names;

pub use names::{file_stem, numbered_file_name};
