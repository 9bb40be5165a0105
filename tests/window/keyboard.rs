//! Notes played on a MIDI keyboard.

use std::fs;
use std::process::{Command, Stdio};

use crate::common::Home;
use crate::support::{Desk, Process, Window, wait_for};

/// Runs `play` in a window on `air.abc`, with a keyboard that goes round `notes`: the length of the round, then each
/// note's start, pitch and length, in samples. `play` can save the song and read it back.
fn with_keyboard(text: &str, notes: &[&str], play: impl FnOnce(&Window, &dyn Fn() -> String)) {
    let Some(desk) = Desk::start() else { return };
    let mut sequencer = desk.seat(Command::new("jack_midiseq"));
    sequencer.arg("Keys").args(notes).stdout(Stdio::null());
    let mut keys = Process::spawn(&mut sequencer);
    let home = Home::new();
    let inputs = || {
        desk.seat(home.plainsong(&["ports"]))
            .output()
            .unwrap()
            .stdout
    };
    wait_for("the keyboard", inputs, |listed| {
        String::from_utf8_lossy(listed).contains("Keys")
    });
    home.write(
        ".config/plainsong/settings.json",
        r#"{"sound": {"keyboard": "Keys"}}"#,
    );
    home.write("air.abc", text);

    let window = Window::open(&desk, &home, &["air.abc"]);
    window.press("ctrl+End");
    let save = || {
        window.press("ctrl+s");
        fs::read_to_string(home.path("air.abc")).unwrap()
    };
    play(&window, &save);

    // Unplugged, and back with another note.
    keys.interrupt();
    keys.exit_code();
    std::thread::sleep(std::time::Duration::from_secs(3));
    let mut sequencer = desk.seat(Command::new("jack_midiseq"));
    sequencer.args(["Keys", "24000", "0", "74", "8000"]);
    keys = Process::spawn(sequencer.stdout(Stdio::null()));
    wait_for("the keyboard to come back", save, |text| text.contains('d'));

    // JACK waits a long time for clients that were killed.
    window.press("Escape");
    keys.interrupt();
    keys.exit_code();
    window.save();
    window.quit();
}

#[test]
fn played_keys_are_written_in_the_key_of_the_tune() {
    const AIR: &str = "X:1\nT:Air\nK:F\n";
    // B flat, twice a second.
    with_keyboard(AIR, &["24000", "0", "70", "8000"], |_, save| {
        let saved = wait_for("three notes", save, |text| text.ends_with("BBB"));
        assert_eq!(saved.trim_end_matches('B'), AIR);
    });
}

#[test]
fn a_recording_is_written_in_bars() {
    const AIR: &str = "X:1\nT:Air\nM:2/4\nL:1/4\nQ:1/4=120\nK:F\n";
    // B flat on every beat, though not in step with the metronome.
    with_keyboard(AIR, &["24000", "0", "70", "20000"], |window, save| {
        wait_for("the keyboard", save, |text| text.ends_with('B'));
        window.press("shift+F6");
        std::thread::sleep(std::time::Duration::from_secs(8));
        window.press("shift+F6");
        let saved = wait_for("the take", save, |text| text.contains('|'));
        assert!(saved.starts_with(AIR) && !saved.contains('_'), "{saved}");
    });
}
