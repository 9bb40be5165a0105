//! The one reader of bars, for charts and song sheets.

pub mod bars;
pub mod form;
pub mod lengths;
pub mod measure;
pub mod repeats;
