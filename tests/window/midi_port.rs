//! The bytes that arrive at a real MIDI port.

use std::process::{Command, Stdio};

use crate::common::Home;
use crate::support::{Desk, Process, Window, wait_for};

const PORT: &str = "midi-monitor:input";
const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const PROGRAM_CHANGE: u8 = 0xC0;
const FLUTE: u8 = 73;
/// The last note lasts for minutes, so only the program can end it.
const SONG: &str = "X:1\nL:1/4\nQ:1/4=60\nK:C\n%%MIDI program 73\nC/ E/ G256\n";
const UP_TO_THE_LAST_NOTE: [(u8, u8); 5] = [
    (NOTE_ON, 60),
    (NOTE_OFF, 60),
    (NOTE_ON, 64),
    (NOTE_OFF, 64),
    (NOTE_ON, 67),
];
const LAST_NOTE_ENDS: (u8, u8) = (NOTE_OFF, 67);

fn desk_and_home() -> Option<(Desk, Home)> {
    let home = Home::new();
    home.write("song.abc", SONG);
    Some((Desk::start()?, home))
}

/// Waits for as many note messages as expected, and compares their status and pitch.
#[track_caller]
fn expect_notes(desk: &Desk, expected: &[(u8, u8)]) {
    let note = |message: Vec<u8>| match message[..] {
        [NOTE_ON, pitch, 0] => Some((NOTE_OFF, pitch)),
        [status @ (NOTE_ON | NOTE_OFF), pitch, _] => Some((status, pitch)),
        _ => None,
    };
    let notes = || {
        desk.midi_messages()
            .into_iter()
            .filter_map(note)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        wait_for("notes at the port", notes, |notes| notes.len()
            >= expected.len()),
        expected
    );
}

#[test]
fn the_window_plays_to_a_port_and_ends_its_notes_on_stop_and_exit() {
    let Some((desk, home)) = desk_and_home() else {
        return;
    };
    let settings = serde_json::json!({"version": 1, "sound": {"midi_port": PORT}});
    home.write(".config/plainsong/settings.json", settings.to_string());
    let window = Window::open(&desk, &home, &["song.abc"]);
    let connections = || {
        desk.seat(Command::new("jack_lsp"))
            .args(["-c", PORT])
            .output()
            .unwrap()
    };
    wait_for(
        "the connection",
        || String::from_utf8(connections().stdout).unwrap(),
        |ports| ports.lines().count() > 1,
    );

    window.press("F5");
    expect_notes(&desk, &UP_TO_THE_LAST_NOTE);
    let messages = desk.midi_messages();
    let mut set_up = messages.iter().take_while(|message| message[0] != NOTE_ON);
    assert!(
        set_up.any(|message| *message == [PROGRAM_CHANGE, FLUTE]),
        "{messages:02x?}"
    );

    window.press("shift+F5");
    let whole_song = [&UP_TO_THE_LAST_NOTE[..], &[LAST_NOTE_ENDS]].concat();
    expect_notes(&desk, &whole_song);

    window.press("F5");
    expect_notes(&desk, &[&whole_song[..], &UP_TO_THE_LAST_NOTE].concat());
    window.interrupt();
    expect_notes(&desk, &whole_song.repeat(2));
}

#[test]
fn play_reaches_a_listed_port_and_ends_its_note_on_ctrl_c() {
    let Some((desk, home)) = desk_and_home() else {
        return;
    };
    let listed = desk.seat(home.plainsong(&["ports"])).output().unwrap();
    assert!(
        String::from_utf8_lossy(&listed.stdout).contains(PORT),
        "{listed:?}"
    );

    let mut play = desk.seat(home.plainsong(&["play", "song.abc", "--port", "monitor"]));
    let mut player = Process::spawn(play.stdout(Stdio::null()));
    expect_notes(&desk, &UP_TO_THE_LAST_NOTE);
    player.interrupt();
    assert_eq!(player.exit_code(), Some(0));
    expect_notes(
        &desk,
        &[&UP_TO_THE_LAST_NOTE[..], &[LAST_NOTE_ENDS]].concat(),
    );
}
