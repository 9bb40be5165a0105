//! Songs in other programs' formats. An [`Export`] writes a tune or a book in any [`Format`].

mod abc;
pub mod audio;
mod format;
mod guard;
mod job;
pub mod midi;
pub mod musicxml;
mod names;
mod numbered;
mod parts;
mod players;
mod print;
mod progress;
mod rehearsal;
mod sheet;
mod songbook;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod transpose;

pub use abc::passage as abc_passage;
pub use format::Format;
pub use guard::{Guard, named_twice};
pub use job::{Error, Export, ExportedTune};
pub use names::{file_stem, numbered_file_name};
pub use parts::{Parts, Transposing, voice_names};
pub use players::PlayersParts;
pub use print::{PageSetup, PaperSize};
pub use progress::Progress;
pub use rehearsal::PAGE_NAME;
pub use songbook::{Binding, Excerpt, Section, Songbook};
