//! Music that is left out is mentioned, by every command.

use crate::{BOOK, Home, SCALE};

/// With no such port, `play` reads the song and stops before it makes a sound.
const ONE_TUNE: [&str; 3] = [
    "export song.abc -o song.mid",
    "assign song.abc",
    "play song.abc --port no-such-port",
];
const EVERY_TUNE: [&str; 2] = ["dump song.abc", "export song.abc --all -o out"];

#[test]
fn what_is_not_played_is_shown_and_other_warnings_are_counted() {
    let home = Home::new();
    for (music, mention) in [
        ("CDEF|\n\nGABc|\ncBAG|]", "[after-tune]"),
        ("CDEF|\n\nT:Next\nK:G\nGABc|", "[missing-number]"),
        ("", "[no-notes]"),
        ("CDEF|GAB|cBAG|FEDC|", "1 warning; run plainsong check"),
    ] {
        home.write("song.abc", format!("X:1\nT:t\nM:4/4\nL:1/4\nK:C\n{music}"));
        for command in ONE_TUNE.iter().chain(&EVERY_TUNE) {
            home.line(command).says(mention);
        }
        assert_eq!(home.line("dump song.abc").exits(0).json_lines().len(), 1);
    }
}

#[test]
fn a_whole_faultless_song_gets_no_remark() {
    let home = Home::new();
    home.write("song.abc", SCALE);
    for command in EVERY_TUNE.iter().chain(&ONE_TUNE[..2]) {
        assert_eq!(home.line(command).exits(0).stderr, "", "{command}");
    }
}

#[test]
fn the_other_tunes_of_a_book_are_mentioned_unless_one_was_chosen() {
    let home = Home::new();
    home.write("song.abc", BOOK);
    for command in ONE_TUNE {
        home.line(command).says("tune 1 of 2; use --tune");
        let run = home.line(&format!("{command} --tune 1"));
        assert!(!run.stderr.contains("note:"), "{run:?}");
    }
}

#[test]
fn drums_that_nobody_is_given_are_mentioned() {
    let song = format!("{SCALE}V:2\n%%MIDI channel 10\nC4|\n");
    Home::new()
        .pipe(song, &["assign", "-"])
        .exits(0)
        .says("drums");
}

#[test]
fn an_empty_file_is_warned_of_in_every_notation() {
    for notation in ["abc", "pitchscript", "chords", "numbered", "rethen"] {
        let run = Home::new().line(&format!("check --strict --notation {notation} -"));
        assert!(!run.exits(1).stdout.contains("no problems"), "{notation}");
    }
}

#[test]
fn soft_line_breaks_end_lines_in_every_bundled_song() {
    let home = Home::new();
    let dump = |text: &str| {
        let mut tunes = home.pipe(text, &["dump", "-"]).exits(0).json_lines();
        for tune in &mut tunes {
            for note in tune["notes"].as_array_mut().unwrap() {
                note["span"].take();
            }
        }
        tunes
    };
    for song in crate::songs::bundled() {
        let text = std::fs::read_to_string(&song).unwrap();
        let wanted = dump(&text);
        for end in ["\u{2028}", "\u{2029}", "\u{b}"] {
            assert!(dump(&text.replace('\n', end)) == wanted, "{song:?} {end:?}");
        }
    }
}

#[test]
fn a_song_that_is_cut_short_is_told_the_limit() {
    // The limits are shared among the voices, so many short ones keep this quick.
    // The uneven chord has the bars laid out afresh, which is what has a limit.
    let voices: String = (2..=100).map(|it| format!("V:{it}\nC4|\n")).collect();
    let song = format!(
        "X:1\nT:t\nM:4/4\nL:1/4\nK:C\nV:1\n[C4E]|{}\n{voices}",
        "CDEF|".repeat(600)
    );
    for (output, limit) in [("a.musicxml", "200000 notes"), ("a.num", "618 beats")] {
        let run = Home::new().pipe(&song, &["export", "-", "-o", output]);
        run.exits(0).says(&format!("limit of {limit}"));
    }
}
