use std::fs;
use std::path::PathBuf;

use midly::{Format, MetaMessage, Smf, TrackEventKind};

use crate::common::{midi_notes, midi_pitches};
use crate::{BOOK, BROKEN, Home, SCALE};

fn files_in(folder: PathBuf) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

#[test]
fn a_midi_file_holds_the_notes_title_tempo_key_and_lyrics() {
    let home = Home::new();
    home.pipe(SCALE, &["export", "-", "--as-written", "-o", "scale.mid"])
        .exits(0);
    let notes = [
        (0.0, 1.0, 62),
        (1.0, 1.0, 64),
        (2.0, 0.5, 66),
        (2.5, 0.5, 67),
        (3.0, 1.0, 69),
    ];
    assert_eq!(midi_notes(&home.path("scale.mid")), notes);

    let bytes = fs::read(home.path("scale.mid")).unwrap();
    let file = Smf::parse(&bytes).unwrap();
    assert_eq!(file.header.format, Format::Parallel);
    let conducts = |meta| {
        file.tracks[0]
            .iter()
            .any(|event| event.kind == TrackEventKind::Meta(meta))
    };
    assert!(conducts(MetaMessage::TrackName(b"Scale")));
    assert!(conducts(MetaMessage::Tempo(666_667.into())));
    assert!(conducts(MetaMessage::KeySignature(2, false)));
    let lyrics = file.tracks[1].iter().filter_map(|event| match event.kind {
        TrackEventKind::Meta(MetaMessage::Lyric(text)) => {
            Some(str::from_utf8(text).unwrap().trim())
        }
        _ => None,
    });
    assert_eq!(
        lyrics.collect::<Vec<_>>(),
        ["do", "re", "mi", "fa", "so", ""]
    );
}

#[test]
fn chord_symbols_are_played_unless_as_written() {
    let (home, song) = (Home::new(), "X:1\nM:4/4\nL:1/4\nK:C\n\"C\"c4|\n");
    home.pipe(song, &["export", "-", "-o", "band.mid"]).exits(0);
    home.pipe(song, &["export", "-", "-o", "solo.mid", "--as-written"])
        .exits(0);
    assert_eq!(midi_pitches(&home.path("solo.mid")), [72]);
    let mut classes: Vec<_> = midi_pitches(&home.path("band.mid"))
        .iter()
        .map(|pitch| pitch % 12)
        .collect();
    classes.sort_unstable();
    classes.dedup();
    assert_eq!(classes, [0, 4, 7]);
}

#[test]
fn a_song_with_errors_is_still_written() {
    let home = Home::new();
    home.pipe(BROKEN, &["export", "-", "-o", "broken.mid"])
        .exits(1);
    assert_eq!(midi_pitches(&home.path("broken.mid")), [60, 62, 64, 65]);
}

#[test]
fn the_files_of_a_book_sort_in_its_order() {
    let home = Home::new();
    let book = format!("{BOOK}\n").repeat(6);
    home.pipe(
        book,
        &[
            "export",
            "-",
            "--all",
            "-o",
            "new/folder",
            "--format",
            "mid",
        ],
    )
    .exits(0);
    let pitches: Vec<_> = files_in(home.path("new/folder"))
        .iter()
        .flat_map(|file| midi_pitches(file))
        .collect();
    assert_eq!(pitches, [60, 67].repeat(6));
}

#[test]
fn any_title_makes_one_plain_file_name() {
    let home = Home::new();
    let titles = [
        "../../up",
        "a/b\\\\c: d?",
        "bell\x07\x1b[0m",
        &"é".repeat(400),
    ];
    let book = titles
        .map(|title| format!("X:1\nT:{title}\nK:C\nC\n"))
        .join("\n");
    home.pipe(book, &["export", "-", "--all", "-o", "a/b/out"])
        .exits(0);
    let files = files_in(home.path("a/b/out"));
    assert_eq!(files.len(), titles.len());
    for file in files {
        let name = file.file_name().unwrap().to_str().unwrap();
        assert!(
            !name.contains(|c: char| c.is_control() || "\\:?".contains(c)),
            "{name:?}"
        );
        assert_eq!(midi_pitches(&file), [60]);
    }
}

#[test]
fn the_song_itself_is_never_overwritten() {
    let home = Home::new();
    home.write("scale.abc", SCALE);
    home.run(&[
        "export",
        "scale.abc",
        "-o",
        "./scale.abc",
        "--format",
        "mid",
    ])
    .exits(2);
    assert_eq!(fs::read_to_string(home.path("scale.abc")).unwrap(), SCALE);
}

#[test]
fn the_extension_picks_the_format_and_losses_are_listed() {
    let home = Home::new();
    for (name, start) in [
        ("scale.WAV", "RIFF"),
        ("scale.mp3", "ID3"),
        ("scale.flac", "fLaC"),
        ("scale.musicxml", "<?xml"),
        ("scale.abc", "X:1\nT:Scale\n"),
        ("scale.num", "Title: Scale\n"),
    ] {
        let run = home
            .pipe(
                SCALE,
                &["--soundfont", "builtin", "export", "-", "-o", name],
            )
            .exits(0);
        assert!(
            fs::read(home.path(name))
                .unwrap()
                .starts_with(start.as_bytes()),
            "{name}"
        );
        assert!(!run.stderr.contains("lyrics"), "{name}");
    }
    let arguments = ["export", "-", "--dialect", "jianpu", "-o", "soft.num"];
    let run = home.pipe("X:1\nK:C\n!p!C8|", &arguments).exits(0);
    assert!(run.stderr.contains("Left out: dynamics."));
    let text = fs::read_to_string(home.path("soft.num")).unwrap();
    assert!(text.contains("| 1 - - - |"), "{text}");
}
