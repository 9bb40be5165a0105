//! Songs in other programs' formats. An [`Export`] writes a tune or a book in any [`Format`].

mod destination;
mod engraving;
mod format;
mod job;
pub mod midi;
pub mod musicxml;
mod names;
mod progress;
mod transpose;
mod wav;

pub use format::Format;
pub use job::{Error, Export, ExportedTune};
pub use names::file_stem;
pub use progress::Progress;
