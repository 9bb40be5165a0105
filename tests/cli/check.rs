use crate::{BROKEN, Home, SCALE};

#[test]
fn an_error_is_shown_with_its_place_and_line() {
    let home = Home::new();
    home.write("broken.abc", BROKEN);
    let run = home.run(&["check", "broken.abc"]).exits(1);
    assert!(run.stdout.contains("broken.abc:6:5"), "{run:?}");
    assert!(run.stdout.contains("C D § E F|"), "{run:?}");
}

#[test]
fn a_warning_fails_only_a_strict_check() {
    let short_bar = "X:1\nM:4/4\nL:1/4\nK:C\nCDEF|GAB|cBAG|FEDC|\n";
    let run = Home::new().pipe(short_bar, &["check", "-"]).exits(0);
    assert!(run.stdout.contains("bar-length"), "{run:?}");
    Home::new()
        .pipe(short_bar, &["check", "--strict", "-"])
        .exits(1);
}

#[test]
fn a_missing_file_does_not_stop_the_others() {
    let home = Home::new();
    home.write("scale.abc", SCALE);
    let run = home.run(&["check", "missing.abc", "scale.abc"]).exits(2);
    assert!(run.stderr.contains("missing.abc"), "{run:?}");
    assert!(run.stdout.contains("scale.abc"), "{run:?}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let song = "X:1\nT:\x1b[2J\x07\u{9b}Title\nK:C\nC \x1b[31m ? D\n";
    for arguments in [
        &["check", "-"][..],
        &["dump", "-"],
        &["export", "-", "-o", "a.mid"],
    ] {
        let run = Home::new().pipe(song, arguments).exits(1);
        let printed = run.stdout + &run.stderr;
        assert!(!printed.is_empty());
        assert!(
            !printed.contains(|c: char| c.is_control() && c != '\n'),
            "{printed:?}"
        );
    }
}

#[test]
fn a_folder_stands_for_the_songs_in_it() {
    let home = Home::new();
    home.write("songs/scale.txt", SCALE);
    home.write("songs/more/broken.abc", BROKEN);
    home.write("songs/.hidden/scale.abc", SCALE);
    home.write("songs/scale.abc.bak", SCALE);
    home.write("songs/words/letter.txt", "Dear all,");
    let run = home.line("check songs").exits(1);
    let summaries = run.stdout.lines().filter(|line| line.contains(": 1 tune"));
    let names: Vec<_> = summaries
        .filter_map(|line| line.rsplit(['/', '\\']).next())
        .collect();
    assert_eq!(
        names,
        [
            "broken.abc: 1 tune, 1 error",
            "scale.txt: 1 tune, no problems"
        ]
    );
    home.line("check songs/words").exits(2).says("no songs");
}
