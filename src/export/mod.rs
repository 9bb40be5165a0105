//! Songs in other programs' formats, one file a format.

pub mod midi;
mod names;

pub use names::{file_stem, numbered_file_name};
