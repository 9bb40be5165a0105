//! The real program on a virtual desk: keys go in; sound, MIDI bytes and files come out.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
mod desktop;
mod keyboard;
mod midi_port;
mod play;
mod recovery;
mod studio;
mod support;
