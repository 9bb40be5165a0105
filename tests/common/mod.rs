//! What both test programs need.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

use midly::{MidiMessage, Smf, TrackEventKind};
use tempfile::TempDir;

/// A new user's home folder, with a song library in it.
pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// The program as this user runs it, with no screen. The library is the folder `library`.
    pub fn plainsong(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_plainsong"));
        command.args(arguments).current_dir(self.0.path());
        command.env("HOME", self.0.path());
        command.env("PLAINSONG_SONGS", self.path("library"));
        for kind in ["CONFIG", "DATA", "STATE", "CACHE"] {
            command.env_remove(format!("XDG_{kind}_HOME"));
        }
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }
}

/// Says that this test cannot run, which in CI is a failure.
pub fn skip(reason: &str) {
    assert!(env::var_os("CI").is_none(), "cannot run in CI: {reason}");
    let test = thread::current();
    let notice = format!("SKIPPED {}: {reason}\n", test.name().unwrap_or("a test"));
    // Unlike `eprintln!`, this gets past the test runner's capture.
    io::stderr().write_all(notice.as_bytes()).unwrap();
}

/// The notes of a MIDI file, track by track, as start and length in quarter notes, and pitch.
/// Panics unless every note ends.
pub fn midi_notes(path: &Path) -> Vec<(f64, f64, u8)> {
    let bytes = fs::read(path).unwrap();
    let file = Smf::parse(&bytes).unwrap();
    let midly::Timing::Metrical(quarter) = file.header.timing else {
        panic!("the file is not timed in beats");
    };
    let quarters = |ticks: u32| f64::from(ticks) / f64::from(quarter.as_int());
    let mut notes = Vec::new();
    for track in &file.tracks {
        let (mut now, mut held) = (0, Vec::new());
        for event in track {
            now += event.delta.as_int();
            let TrackEventKind::Midi { message, .. } = event.kind else {
                continue;
            };
            match message {
                MidiMessage::NoteOn { key, vel } if vel > 0 => held.push((key, now)),
                MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                    let index = held.iter().position(|&(down, _)| down == key);
                    let (_, start) = held.remove(index.expect("a note ends that never began"));
                    notes.push((quarters(start), quarters(now - start), key.as_int()));
                }
                _ => {}
            }
        }
        assert_eq!(held, [], "notes that never end");
    }
    notes
}

pub fn midi_pitches(path: &Path) -> Vec<u8> {
    midi_notes(path).iter().map(|note| note.2).collect()
}
