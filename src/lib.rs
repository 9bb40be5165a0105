//! Plainsong: an editor and player for music written as plain text.

mod app;
mod playback;
mod score;
mod source;
mod timeline;
