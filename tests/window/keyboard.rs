//! Notes played on a MIDI keyboard.

use std::fs;
use std::process::{Command, Stdio};

use crate::common::Home;
use crate::support::{Desk, Process, Window, skip, wait_for};

#[test]
fn played_keys_are_written_in_the_key_of_the_tune() {
    if !cfg!(feature = "jack") {
        return skip("the virtual desk's MIDI ports need --features jack");
    }
    let Some(desk) = Desk::start() else { return };
    let mut sequencer = desk.seat(Command::new("jack_midiseq"));
    // B flat, twice a second.
    sequencer
        .args(["Keys", "24000", "0", "70", "8000"])
        .stdout(Stdio::null());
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
    home.write("air.abc", "X:1\nT:Air\nK:F\n");

    let window = Window::open(&desk, &home, &["air.abc"]);
    window.press("ctrl+End");
    let save = || {
        window.press("ctrl+s");
        fs::read_to_string(home.path("air.abc")).unwrap()
    };
    let saved = wait_for("three notes", save, |text| text.ends_with("BBB"));
    assert_eq!(saved.trim_end_matches('B'), "X:1\nT:Air\nK:F\n");

    // JACK waits a long time for clients that were killed.
    window.press("Escape");
    keys.interrupt();
    keys.exit_code();
    window.save();
    window.quit();
}
