use serde_json::{Value, json};

use crate::{BOOK, BROKEN, Home, SCALE};

fn column(tune: &Value, field: &str) -> Value {
    let notes = tune["notes"].as_array().unwrap();
    notes.iter().map(|note| note[field].clone()).collect()
}

fn dump(song: impl AsRef<[u8]>, options: &[&str]) -> Vec<Value> {
    let arguments = [&["dump", "-"], options].concat();
    Home::new().pipe(song, &arguments).exits(0).json_lines()
}

#[test]
fn notes_have_exact_times_lyrics_and_spans() {
    let tune = &dump(SCALE, &[])[0];
    assert_eq!(tune["title"], "Scale");
    assert_eq!(tune["notation"], "abc");
    assert_eq!(tune["tempos"], json!([{"start": "0", "qpm": 90.0}]));
    assert_eq!(column(tune, "pitch"), json!([62, 64, 66, 67, 69]));
    assert_eq!(column(tune, "start"), json!(["0", "1", "2", "5/2", "3"]));
    assert_eq!(column(tune, "length"), json!(["1", "1", "1/2", "1/2", "1"]));
    assert_eq!(column(tune, "lyric"), json!(["do", "re", "mi", "fa", "so"]));
    let at = SCALE.find("F/").unwrap();
    assert_eq!(tune["notes"][2]["span"], json!([at, at + 2]));
}

#[test]
fn a_book_gives_a_line_for_each_tune_or_the_one_asked_for() {
    let titles = |options| {
        dump(BOOK, options)
            .iter()
            .map(|tune| tune["title"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(titles(&[]), ["Zebra", "Aardvark"]);
    assert_eq!(titles(&["--tune", "2"]), ["Aardvark"]);
}

#[test]
fn transposing_moves_every_note() {
    let tune = &dump(SCALE, &["--transpose", "-2"])[0];
    assert_eq!(column(tune, "pitch"), json!([60, 62, 64, 65, 67]));
}

#[test]
fn grace_notes_are_heard_only_when_performed() {
    let song = "X:1\nL:1/4\nK:C\n{d}c\n";
    assert_eq!(column(&dump(song, &[])[0], "pitch"), json!([72]));
    assert_eq!(
        column(&dump(song, &["--performed"])[0], "pitch"),
        json!([74, 72])
    );
}

#[test]
fn the_notes_around_an_error_are_kept() {
    let tune = &Home::new()
        .pipe(BROKEN, &["dump", "-"])
        .exits(1)
        .json_lines()[0];
    assert_eq!(column(tune, "pitch"), json!([60, 62, 64, 65]));
    let error = &tune["diagnostics"][0];
    assert_eq!(
        json!([error["severity"], error["line"], error["column"]]),
        json!(["error", 6, 5])
    );
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let song = "X:1\nT:Café\nL:1/4\nK:C\nCE\n";
    let utf16 = format!("\u{feff}{song}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let windows_1252 = song
        .replace('\n', "\r\n")
        .chars()
        .map(|c| c as u8)
        .collect();
    let marked = format!("\u{feff}{}", song.replace('\n', "\r")).into_bytes();
    for bytes in [utf16, windows_1252, marked] {
        let tune = &dump(bytes, &[])[0];
        assert_eq!(tune["title"], "Café");
        assert_eq!(column(tune, "pitch"), json!([60, 64]));
    }
}

#[test]
fn a_title_stays_text_in_json() {
    let title = "\x1b[2J\x07 \"}, {";
    let run = Home::new()
        .pipe(format!("X:1\nT:{title}\nK:C\nC\n"), &["dump", "-"])
        .exits(0);
    assert!(!run.stdout.trim_end().contains(char::is_control), "{run:?}");
    assert_eq!(run.json_lines()[0]["title"], title);
}

#[test]
fn verses_are_sung_only_when_asked_for() {
    let hymn = "X:1\nL:1/4\nK:C\nCD|\nw:a b\nw:c d\n";
    let words = |options| column(&dump(hymn, options)[0], "lyric");
    assert_eq!(words(&[]), json!(["a", "b"]));
    assert_eq!(words(&["--verse", "2"]), json!(["c", "d"]));
    assert_eq!(words(&["--verse", "all"]), json!(["a", "b", "c", "d"]));
    for wrong in ["0", "3", "some"] {
        Home::new()
            .pipe(hymn, &["dump", "-", "--verse", wrong])
            .exits(2);
    }
}
