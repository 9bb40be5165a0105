//! Spacing across the page, and breaking into lines.

pub mod breaks;
pub mod grid;
pub mod spacing;
pub mod springs;
