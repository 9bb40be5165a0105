//! The main job, from picking a song to exporting it.

use std::fs;

use crate::common::{Home, midi_pitches};
use crate::support::{Desk, Recording, Window};

/// Three notes, then the last line 200 times over: time enough to edit it on any machine.
const VAMP: &str = "% vamp\nX:1\nT:Vamp\nL:1/4\nQ:1/4=60\nP:AB200\nK:C\nP:A\nc e g\nP:B\nA";

#[test]
fn pick_play_edit_while_playing_and_export() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    home.write("library/sample/other.abc", "X:1\nT:Other\nK:C\nF8\n");
    home.write("library/songs/vamp.abc", VAMP);
    let window = Window::open(&desk, &home, &["--soundfont", "builtin"]);
    window.pick_song("vamp");

    let mut speakers = Recording::start(&desk);
    window.press("F5");
    speakers.wait_to_hear(69, 0.5);
    assert_eq!(speakers.melody(), [72, 76, 79, 69]);

    window.replace_last_line("d");
    speakers.wait_to_hear(74, 2.0);
    assert_eq!(
        speakers.melody(),
        [72, 76, 79, 69, 74],
        "the song must not restart"
    );

    window.press("ctrl+e");
    window.wait_for_dialog();
    // The music goes on while the dialog is open.
    speakers.wait_to_hear(74, 1.0);
    let exported = home.path("exported.mid");
    window.answer_save_dialog(&exported);
    assert_eq!(
        midi_pitches(&exported),
        [&[72, 76, 79][..], &[74; 200]].concat()
    );

    window.press("shift+F5");
    speakers.wait_for_silence();
    window.save();
    let saved = fs::read_to_string(home.path("library/songs/vamp.abc")).unwrap();
    let edited = VAMP.replace("P:B\nA", "P:B\nd");
    assert_eq!(
        saved.trim_start_matches('%'),
        edited.trim_start_matches('%')
    );
    window.quit();
}

#[test]
fn a_first_run_creates_the_library_and_plays_the_tour() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    let window = Window::open(&desk, &home, &[]);
    assert!(window.title().contains("tour"), "{}", window.title());
    assert!(home.path("library/songs/greensleeves.abc").is_file());

    let mut speakers = Recording::start(&desk);
    window.press("F5");
    speakers.wait_to_hear(67, 0.3);
    window.quit();
    speakers.wait_for_silence();
}
