use std::fs;

use crate::Home;

#[test]
fn every_tune_moves_and_all_else_keeps_its_bytes() {
    let home = Home::new();
    let book = |first: &str, second: &str| {
        let tunes = format!("\r\nK:{first}|\r\n\r\nX:2\r\nK:{second}|\r\n");
        [
            b"X:1\r\nT:Caf\xe9 au lait, s'il vous pla\xeet",
            tunes.as_bytes(),
        ]
        .concat()
    };
    fs::write(home.path("book.abc"), book("C\r\n\"G7\"C8", "Am\r\nA8")).unwrap();
    home.run(&["transpose", "book.abc", "--by", "2", "-o", "up.abc"])
        .exits(0);
    assert_eq!(
        fs::read(home.path("up.abc")).unwrap(),
        book("D\r\n\"A7\"D8", "Bm\r\nB8")
    );
}

#[test]
fn a_song_written_over_itself_is_kept_in_a_backup() {
    let home = Home::new();
    fs::write(home.path("song.txt"), "G    C\nA day in Ely\n").unwrap();
    home.run(&["transpose", "song.txt", "--by", "-2", "-o", "song.txt"])
        .exits(0);
    let read = |name| fs::read_to_string(home.path(name)).unwrap();
    assert_eq!(read("song.txt"), "F    Bb\nA day in Ely\n");
    assert_eq!(read("song.txt.bak"), "G    C\nA day in Ely\n");
}

#[test]
fn a_tune_that_cannot_move_so_far_writes_nothing() {
    let home = Home::new();
    fs::write(home.path("high.abc"), "X:1\nK:C\nc''''\n").unwrap();
    home.run(&["transpose", "high.abc", "--by", "24", "-o", "out.abc"])
        .exits(2);
    assert!(!home.path("out.abc").exists());
}
