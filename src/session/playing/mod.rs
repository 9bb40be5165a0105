//! What plays, and how it is practised.

pub mod keyboard;
pub mod passage;
pub mod practice;
pub mod transport;
