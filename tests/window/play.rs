//! `plainsong play` through the speakers.

use std::fs::{self, File};

use crate::common::Home;
use crate::support::{Desk, Process, Recording};

#[test]
fn play_sounds_the_song_and_prints_its_words() {
    let Some(desk) = Desk::start() else { return };
    let home = Home::new();
    home.write(
        "song.abc",
        "X:1\nT:Greeting\nL:1/4\nQ:1/4=60\nK:C\nc e g\nw:Good mor-ning\n",
    );
    let mut speakers = Recording::start(&desk);
    let arguments = [
        "play",
        "song.abc",
        "--transpose",
        "-1",
        "--soundfont",
        "builtin",
    ];
    let words = File::create(home.path("words.txt")).unwrap();
    let mut player = Process::spawn(desk.seat(home.plainsong(&arguments)).stdout(words));
    assert_eq!(player.exit_code(), Some(0));
    assert_eq!(speakers.melody(), [71, 75, 78]);
    assert_eq!(
        fs::read_to_string(home.path("words.txt")).unwrap(),
        "Greeting\nGood morning\n"
    );
}
