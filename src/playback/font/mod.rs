//! SoundFonts, plain (`.sf2`) or compressed (`.sf3`). A sample is read from the file only once a note needs it.

mod bank;
mod choice;
mod fetcher;
mod file;
mod loaded;
mod modulator;
mod samples;
#[cfg(test)]
mod tests;

pub use bank::{Generator, Layer};
pub use choice::SoundFont;
pub use fetcher::Fetcher;
pub use loaded::LoadedFont;
pub use samples::Sample;
