//! What a tune can be found by, and how well it matches what is sought.

mod folded;
mod melody;
mod words;

pub use folded::Folded;
pub use melody::{Likeness, Melody, Phrase};
pub use words::{Strictness, Traits, Words};
