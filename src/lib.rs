//! Plainsong: an editor and player for music written as plain text.

mod app;
mod cli;
mod document;
mod ensemble;
mod export;
mod library;
mod notation;
mod playback;
mod score;
mod song;
mod source;
mod timeline;

pub use cli::run;
