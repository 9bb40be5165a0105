//! The text on screen: its size, lines, colours and scrolling.

pub mod highlight;
pub mod marks;
pub mod metrics;
pub mod paint;
pub mod rows;
pub mod viewport;
