//! Text to [`Score`]. Each notation is one folder and one row of [`Notation::definition`].

pub mod abc;
mod bar_length;
mod chords;
mod completion;
mod definition;
mod landmarks;
mod numbered;
mod pitchscript;
mod reading;
mod reception;
mod recognition;
mod rethen;
pub mod rewrite;
mod sheet;
mod songsheet;
mod syntax;
mod table;
mod tempo;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod transpose;
mod typography;

pub use abc::Tidying;
pub use completion::Completions;
pub use reading::Preamble;
pub use syntax::Highlight;
pub use table::Notation;
