//! Plainsong: an editor and player for music written as plain text.

mod app;
mod document;
mod playback;
mod library;
mod notation;
mod score;
mod song;
mod source;
mod timeline;
