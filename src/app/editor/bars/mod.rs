//! The bars above the text.

pub mod find;
pub mod frame;
pub mod go_to_line;
