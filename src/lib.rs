//! Plainsong: an editor and player for music written as plain text.

#![cfg_attr(fuzzing, allow(unused))]

#[cfg(not(fuzzing))]
mod app;
#[cfg(feature = "bench")]
mod bench;
#[cfg(not(fuzzing))]
mod cli;
#[cfg(not(fuzzing))]
mod desktop;
mod disk;
#[cfg(not(fuzzing))]
mod document;
mod ensemble;
mod export;
mod fingering;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod import;
mod layout;
#[cfg(not(fuzzing))]
mod library;
mod notation;
mod page;
mod playback;
#[cfg(test)]
mod proofread;
mod score;
#[cfg(not(fuzzing))]
mod session;
mod song;
mod source;
mod timeline;
mod written;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub use bench::run as benchmark;
#[cfg(not(fuzzing))]
pub use cli::run;
#[cfg(fuzzing)]
pub use fuzz::{exercise, exercise_import};
