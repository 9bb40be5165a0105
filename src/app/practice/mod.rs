//! The controls for practising.

pub mod bar;
pub mod mixer;
pub mod verses;
